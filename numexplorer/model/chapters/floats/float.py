"""The topic `float`: how one number is stored."""

import math
import re
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.binary import FORMATS, Format, binary_exponent
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.floats.bits import Bits
from numexplorer.model.chapters.floats.rounding import exact_constant, is_far, rounding_text, rounding_verdict
from numexplorer.model.core.field import Field
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Remedy, Verdict, blaming
from numexplorer.model.formula.program import constant_value
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty, superscript

_WORDS = {"inf": math.inf, "infinity": math.inf, "∞": math.inf, "nan": math.nan}
_HEX_FLOAT = re.compile(r"([-+]?)0x([0-9a-f]+)\.?([0-9a-f]*)p([-+]?[0-9]{1,4})")


@dataclass(frozen=True)
class Problem:
    typed: Fraction | float  # a float for a signed zero, an infinity and NaN
    bits: Bits
    arithmetic: Arithmetic

    @property
    def rounding_error(self) -> Fraction | None:
        """Stored minus typed."""
        finite = isinstance(self.typed, Fraction) and not is_far(self.typed) and math.isfinite(self.bits.value)
        return Fraction(self.bits.value) - Fraction(self.typed) if finite else None


def read(inputs: Inputs) -> Problem:
    if not (format := FORMATS.get(inputs.arithmetic.name)):
        cause = "Only the binary formats have bits: half, bfloat16, single and double."
        raise InputError(cause, "arithmetic", remedy=Remedy("Use single", arithmetic="single"))
    text = inputs.text("value")
    word = re.sub(r"[\s_]", "", text.lower())
    with blaming("value"):
        if word.startswith(("0x", "0b")) and not _HEX_FLOAT.fullmatch(word):
            bits = _pattern(word, format)
            typed = Fraction(bits.value) if bits.kind in ("normal", "subnormal") else bits.value
        else:
            typed = _true_value(inputs, text, word.replace("−", "-"))
            bits = Bits.of(format.round(typed), format)
    return Problem(typed, bits, inputs.arithmetic)


def _pattern(text: str, format: Format) -> Bits:
    base, digits = (16, "0-9a-f") if text[1] == "x" else (2, "01")
    if not re.fullmatch(f"[{digits}]+", text[2:]):
        raise InputError(f"After {text[:2]} come only the digits {digits}.")
    bits = len(text[2:]) * (4 if base == 16 else 1)
    if int(text[2:], base) >> format.width or bits > 64:
        wider = next((name for name in ("single", "double") if FORMATS[name].width >= bits), None)
        remedy = Remedy(f"Use {wider}", arithmetic=wider) if wider else None
        raise InputError(f"This pattern has {bits} bits, and {format.name} has {format.width}.", remedy=remedy)
    return Bits(format, int(text[2:], base))


def _true_value(inputs: Inputs, text: str, word: str) -> Fraction | float:
    if word.lstrip("+-") in _WORDS:
        return _WORDS[word.lstrip("+-")] * (-1 if word[0] == "-" else 1)
    if match := _HEX_FLOAT.fullmatch(word):
        size = int(match[2] + match[3], 16) * Fraction(2) ** (int(match[4]) - 4 * len(match[3]))
        return (size or 0.0) * (-1 if match[1] == "-" else 1)
    try:
        node = inputs.constant(text)
    except InputError:
        if re.fullmatch(r"[0-9a-f]{4,16}", word):
            remedy = Remedy(f"Read it as 0x{word}", {"value": f"0x{word}"})
            raise InputError("A bit pattern begins with 0x.", remedy=remedy) from None
        raise
    if value := exact_constant(node, inputs.cautions):
        return value
    rounded = float(constant_value(node, DOUBLE))
    return rounded if rounded == 0 else 0.0  # fractions have no −0


@dataclass(frozen=True)
class Step:
    """A step towards the bits. `rest` is what has still to be written, as a share of the last place."""

    kind: Literal["scale", "double", "round"]
    before: Fraction
    bit: int  # for "round", 1 if it goes up
    rest: Fraction
    digits: str  # the significand so far


def exponent_for(size: Fraction, format: Format) -> int:
    return max(binary_exponent(size), format.p_min)


def doublings(size: Fraction, format: Format) -> Iterator[Step]:
    """Scale into [1, 2), double once for each bit of f, and round what is left to even."""
    bit, rest = divmod(size / Fraction(2) ** exponent_for(size, format), 1)
    digits = f"{bit}."
    yield Step("scale", size, bit, rest, digits)
    for _ in range(format.fraction_bits):
        before = rest
        bit, rest = divmod(2 * rest, 1)
        digits += str(bit)
        yield Step("double", before, bit, rest, digits)
    up = 2 * rest > 1 or (2 * rest == 1 and bit == 1)
    rounded = f"{int(digits.replace('.', ''), 2) + up:0{format.fraction_bits + 1}b}"
    point = len(rounded) - format.fraction_bits
    yield Step("round", rest, int(up), Fraction(0), f"{rounded[:point]}.{rounded[point:]}")


def judge(problem: Problem, steps: Sequence[Step]) -> Verdict:
    bits = problem.bits
    return rounding_verdict(problem.typed, bits.value, bits.format, _stored(problem, steps), _special(problem))


def _stored(problem: Problem, steps: Sequence[Step]) -> str:
    bits, typed = problem.bits, problem.typed
    if bits.kind == "nan":
        return f"Stored as {bits.hex}."
    # Every digit of a short number, and else enough to show where it leaves the typed one.
    digits = problem.arithmetic.digits + 1
    value = pretty(precise(20).number(bits.value), digits) if bits.value else pretty(bits.value)
    about = "about " * (len(bits.exact.replace(".", "").strip("-0")) > digits)
    if isinstance(typed, float) or typed == bits.value:
        return f"Stored exactly, as {bits.hex}, which is {about}{value}."
    if bits.kind in ("zero", "infinity"):
        return f"Stored as {bits.hex}, which is {value}."
    rounding = rounding_text(typed, bits.value, is_tie=2 * steps[-1].before == 1)
    return f"Stored as {bits.hex}, which is {about}{value}, {rounding}"


def _special(problem: Problem) -> str:
    bits, format, was_rounded = problem.bits, problem.bits.format, isinstance(problem.typed, Fraction)
    if bits.kind == "subnormal":
        return (
            f"It is subnormal: below 2{superscript(format.p_min)} the leading 1 becomes 0, so only "
            f"{bits.f.bit_length()} of the {format.fraction_bits + 1} bits are significant."
        )
    if bits.kind == "zero":
        cause = "Underflow: this is nearer to 0 than to any other number. " * was_rounded
        return cause + "Zero has e = 0 and f = 0, and keeps its sign: −0 equals 0, but 1/−0 is −∞."
    if bits.kind == "infinity":
        cause = f"Overflow: the largest number is {pretty(format.largest, 5)}. " * was_rounded
        return cause + "An exponent of all ones with f = 0 stands for infinity."
    if bits.kind == "nan":
        return (
            "An exponent of all ones with f ≠ 0 is NaN, the result of 0/0 or ∞ − ∞. It equals nothing, not even itself."
        )
    return ""


TOPIC = Topic(
    "float",
    "how a number is stored in half, bfloat16, single or double",
    {"inspect": "Inspect"},
    (Field("value", "Number", "a decimal, a fraction, inf, nan, or a bit pattern such as 0x3f800000"),),
    binary_only=True,
)


class FloatRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))

    def generate(self) -> Generator[Step | None, None, Verdict]:
        if isinstance(self.problem.typed, Fraction) and not is_far(self.problem.typed):
            yield from doublings(abs(self.problem.typed), self.problem.bits.format)
        return judge(self.problem, self.steps)

    def columns(self) -> list[Column]:
        return [Column("k", "k"), Column("step", "step"), Column("bit", "bit"), Column("rest", "left over", digits=9)]

    def row(self, k: int) -> Row:
        step = self.steps[k]
        if step.kind == "round":
            return {"k": k, "step": "round up" if step.bit else "leave as it is", "bit": None, "rest": None}
        rest = step.rest if step.rest.denominator < 10**9 else float(step.rest)
        return {"k": k, "step": step.kind, "bit": step.bit, "rest": rest}

    def summary(self) -> list[str]:
        return [f"{key}: {value}" for key, value in self.result().items()]

    def result(self) -> Result:
        bits = self.problem.bits
        around = {"next": bits.neighbour(1).value, "previous": bits.neighbour(-1).value}
        return {"hex": bits.hex, "exact": bits.exact, **around, "kind": bits.kind}


RUN = FloatRun
