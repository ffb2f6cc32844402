"""The topic `float`: how one number is stored."""

import math
import re
from collections.abc import Generator
from fractions import Fraction
from typing import Any

from numexplorer.model.arithmetic import DOUBLE, arithmetic_named, exact_value, is_finite
from numexplorer.model.arithmetic.binary import FORMATS, Format
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.floats.float.bits import Bits, Doubling, doublings
from numexplorer.model.core.field import Field
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Remedy, Verdict, blaming
from numexplorer.model.formula.program import constant_value
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty, superscript

_WORDS = {"inf": math.inf, "infinity": math.inf, "∞": math.inf, "nan": math.nan}
_HEX_FLOAT = re.compile(r"([-+]?)0x([0-9a-f]+)\.?([0-9a-f]*)p([-+]?[0-9]{1,4})")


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


def _true_value(inputs: Inputs, text: str) -> Fraction | float:
    """A fraction; or a float for a signed zero, an infinity, NaN, and what is far out of every range."""
    word = re.sub(r"[\s_]", "", text.lower()).replace("−", "-")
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
    try:
        value = constant_value(node, arithmetic_named("exact"))
    except InputError:
        value = constant_value(node, precise(400 + len(text)))
        if value and is_finite(value) and abs(value.context.mag(value)) > 5000:
            return math.copysign(abs(float(value)), -1 if value < 0 else 1)
    if value == 0:  # fractions have no −0
        return math.copysign(0.0, constant_value(node, DOUBLE))
    return exact_value(value) if is_finite(value) else float(value)


class FloatRun(Run[None, Doubling]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        if self.arithmetic.name not in FORMATS:
            cause = "Only the binary formats have bits: half, bfloat16, single and double."
            raise InputError(cause, "arithmetic", remedy=Remedy("Use single", arithmetic="single"))
        self.format = FORMATS[self.arithmetic.name]
        text = inputs.text("value")
        word = re.sub(r"[\s_]", "", text.lower())
        self.is_pattern = word.startswith(("0x", "0b")) and not _HEX_FLOAT.fullmatch(word)
        with blaming("value"):
            if self.is_pattern:
                self.bits = _pattern(word, self.format)
                value = self.bits.value
                self.typed = Fraction(value) if value and math.isfinite(value) else value
            else:
                self.typed = _true_value(inputs, text)
                self.bits = Bits.of(self.format.round(self.typed), self.format)

    @property
    def rounding_error(self) -> Fraction | None:
        """Stored minus typed."""
        finite = isinstance(self.typed, Fraction) and math.isfinite(self.bits.value)
        return Fraction(self.bits.value) - Fraction(self.typed) if finite else None

    def generate(self) -> Generator[Doubling | None, None, Verdict]:
        if isinstance(self.typed, Fraction):
            yield from doublings(abs(self.typed), self.format)
        return Verdict("ok", " ".join(filter(None, [self._rounding(), self._special()])))

    def _rounding(self) -> str:
        error = self.rounding_error
        if error is None or self.bits.kind == "zero":
            return ""
        stored = pretty(self.arithmetic.number(self.bits.value), None)
        if error == 0:
            return f"{stored} is stored exactly, as {self.bits.hex}."
        tie = ", from exactly halfway, to the neighbour whose last bit is 0" * (2 * self.steps[-1].before == 1)
        relative = pretty(abs(error / Fraction(self.typed)), 2)
        return (
            f"Rounded {'up' if error > 0 else 'down'}{tie}. It is stored as {self.bits.hex}, with a "
            f"relative error of {relative}."
        )

    def _special(self) -> str:
        kind, format = self.bits.kind, self.format
        if kind == "subnormal":
            return (
                f"It is subnormal: below 2{superscript(format.p_min)} the leading 1 becomes 0, so only "
                f"{self.bits.f.bit_length()} of the {format.fraction_bits + 1} bits are significant."
            )
        if kind == "zero":
            cause = "Underflow: this is nearer to 0 than to any other number. " * isinstance(self.typed, Fraction)
            return cause + "Zero has e = 0 and f = 0, and keeps its sign: −0 equals 0, but 1/−0 is −∞."
        if kind == "infinity":
            cause = f"Overflow: the largest number is {pretty(format.largest, 5)}. " * isinstance(self.typed, Fraction)
            return cause + "An exponent of all ones with f = 0 stands for infinity."
        if kind == "nan":
            return (
                "An exponent of all ones with f ≠ 0 is NaN, the result of 0/0 or ∞ − ∞. It equals "
                "nothing, not even itself."
            )
        return ""

    def columns(self) -> list[Column]:
        return [Column("k", "k"), Column("step", "step"), Column("bit", "bit"), Column("rest", "left over", digits=9)]

    def row(self, k: int) -> dict[str, Any]:
        step = self.steps[k]
        name = ("round up" if step.bit else "leave as it is") if step.kind == "round" else step.kind
        done = step.kind == "round"
        rest = step.rest if step.rest.denominator < 10**9 else float(step.rest)
        return {"k": k, "step": name, "bit": None if done else step.bit, "rest": None if done else rest}

    def summary(self) -> list[str]:
        return [f"{key}: {value}" for key, value in self.result().items()]

    def result(self) -> dict[str, Any]:
        bits = self.bits
        around = {"next": bits.neighbour(1).value, "previous": bits.neighbour(-1).value}
        return {"hex": bits.hex, "exact": bits.exact, **around, "kind": bits.kind}


TOPIC = Topic(
    "float",
    "how a number is stored in half, bfloat16, single or double",
    {"inspect": "Inspect"},
    (Field("value", "Number", "a decimal, a fraction, inf, nan, or a bit pattern such as 0x3f800000"),),
    binary_only=True,
)
RUN = FloatRun
