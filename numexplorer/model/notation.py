"""Writing numbers of any arithmetic: in full, rounded for a sentence, as LaTeX and as JSON."""

import decimal
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import Number, is_finite
from numexplorer.model.arithmetic.base import raw_of
from numexplorer.model.arithmetic.binary import Binary
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.table import Cell
from numexplorer.model.formula.names import LETTERS

_SUBSCRIPTS = str.maketrans("0123456789-+n", "₀₁₂₃₄₅₆₇₈₉₋₊ₙ")
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def subscript(index: int | str) -> str:
    return str(index).translate(_SUBSCRIPTS)


def superscript(exponent: int) -> str:
    return str(exponent).translate(_SUPERSCRIPTS)


def display_name(name: str) -> str:
    """sigma as σ, x1 as x₁, x' as x′."""
    stem, index, primes = re.fullmatch(r"(.*?)_?(\d*)('*)", name, re.DOTALL).groups()  # type: ignore[union-attr]
    return LETTERS.get(stem, stem) + subscript(index) + primes.replace("''", "″").replace("'", "′")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def fraction_of(x: Real | complex) -> Fraction | None:
    """The fraction, if this is a number of exact arithmetic."""
    raw = raw_of(x)
    return raw if isinstance(raw, Fraction) else None


def to_decimal(x: Real, digits: int | None = None) -> Decimal:
    """Rounded to so many digits, or else the fewest digits that identify the number."""
    context = decimal.Context(digits or 17, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    raw = raw_of(x)
    if isinstance(raw, Fraction):
        return context.divide(raw.numerator, raw.denominator)
    if hasattr(raw, "context"):  # mpmath's
        in_range = is_finite(raw) and abs(raw.context.mag(raw)) < 10**15
        short = raw.context.fadd(raw, 0, dps=context.prec + 20)  # Python will not print thousands of digits
        return Decimal(raw.context.nstr(short, context.prec) if in_range else float(raw))
    if isinstance(x, Number) and isinstance(x.arithmetic, Binary) and is_finite(x):
        tries = (Decimal(f"{raw:.{count}e}") for count in range(17))
        raw = next(short for short in tries if x.arithmetic.round(short) == raw)
    elif not isinstance(raw, Decimal | int):
        raw = Decimal(repr(float(raw)).removesuffix(".0"))
    return context.create_decimal(raw) if digits else Decimal(raw)


def parts(x: Real, digits: int | None = None) -> tuple[str, int]:
    """Digits and a power of ten, which is 0 for a number of ordinary size."""
    value = to_decimal(x, digits)
    if not value.is_finite():
        return ("nan" if value.is_nan() else "inf" if value > 0 else "-inf"), 0
    exponent = value.adjusted() if value else 0
    if -5 < exponent < max(6, digits or 16) and not (digits and digits <= 3 and exponent < -3):
        text, exponent = f"{value:f}", 0
    else:
        text = f"{value:e}".partition("e")[0]
    return (text.rstrip("0").rstrip(".") if "." in text and (digits or not value) else text), exponent


def plain(x: Cell, digits: int | None = None) -> str:
    """ASCII that reads back as the same number, unless `digits` rounds it."""
    if x is None or isinstance(x, str):
        return x or ""
    if isinstance(x, complex):
        return complex_text(x, digits).replace("−", "-") if digits else _plain_complex(x)
    if digits is None and (fraction := fraction_of(x)) is not None:
        return str(fraction)
    text, exponent = parts(x, digits)
    return f"{text}e{exponent}" if exponent else text


def _plain_complex(z: complex) -> str:
    return f"{plain(z.real)}{'-' if z.imag < 0 else '+'}{plain(abs(z.imag))}i"


def pretty(x: Real | complex, digits: int | None = 6) -> str:
    """For a sentence or a label: −1.5×10⁻⁷. A short fraction stays one."""
    if isinstance(x, complex):
        return complex_text(x, digits)
    fraction = fraction_of(x)
    if fraction is not None and (digits is None or _is_short(fraction, max(digits, 4))):
        return str(fraction).replace("-", "−")
    text, exponent = parts(x, digits)
    text = text.replace("-", "−").replace("inf", "∞").replace("nan", "NaN")
    return f"{text}×10{superscript(exponent)}" if exponent else text


def _visible(z: complex, digits: int | None) -> complex:
    """Both parts to the same decimal place, which is that of the larger."""
    size = max(abs(z.real), abs(z.imag))
    if not (digits and 0 < size < 1e300):
        return z
    places = digits - 1 - math.floor(math.log10(size))
    return complex(round(z.real, places), round(z.imag, places))


def complex_text(z: complex, digits: int | None = 6) -> str:
    z = _visible(complex(z), digits)
    real, imaginary = pretty(z.real + 0.0, digits), pretty(abs(z.imag), digits)
    imaginary = "i" if imaginary == "1" else imaginary + ("i" if imaginary[-1] in "0123456789" else " i")
    if z.imag == 0:
        return real
    if z.real == 0:
        return ("−" if z.imag < 0 else "") + imaginary
    return f"{real} {'−' if z.imag < 0 else '+'} {imaginary}"


def _is_short(fraction: Fraction, digits: int) -> bool:
    return max(abs(fraction.numerator), fraction.denominator) < 10**digits


def tex(x: Real | complex, digits: int | None = 7, *, operand: bool = False) -> str:
    """LaTeX. An `operand` follows an operator, so a negative one gets brackets."""
    if isinstance(x, complex):
        x = _visible(complex(x), digits)
        real, imaginary = tex(x.real + 0.0, digits), tex(abs(x.imag), digits)
        imaginary = "i" if imaginary == "1" else rf"{imaginary}\,i"
        sign = "-" if x.imag < 0 else "+" * bool(x.real)
        text = real if x.imag == 0 else f"{real if x.real else ''}{sign}{imaginary}"
        return f"({text})" if operand and (x.imag or x.real < 0) else text
    fraction = fraction_of(x)
    if fraction is not None and _is_short(fraction, 13):
        top, bottom = abs(fraction).as_integer_ratio()
        text = ("-" if fraction < 0 else "") + (rf"\frac{{{top}}}{{{bottom}}}" if bottom > 1 else str(top))
    else:
        text, exponent = parts(x, digits)
        text = text.replace("inf", r"\infty ").replace("nan", r"\mathrm{NaN}")
        text += rf"\times 10^{{{exponent}}}" if exponent else ""
    if not text.startswith("-"):
        return text
    return rf"\left({{{text}}}\right)" if operand else f"{{{text}}}"


def correct_length(text: str, error: Real | None) -> int:
    """How many characters of a written decimal are right, given its absolute error."""
    digits, _, exponent = text.partition("e")
    if error is None or not is_finite(error) or not digits[-1:].isdigit():
        return 0
    if error == 0:
        return len(digits)
    # A digit is right if the error is under half a unit in its place.
    last_place = to_decimal(2 * error, 3).adjusted() + 1 - int(exponent or 0)
    whole = len(digits.partition(".")[0])
    length = min(len(digits), whole - last_place + (last_place < 0))
    return length if length > 0 and digits[:length].strip("-0.") else 0


def rounded_to(value: float, resolution: float) -> str:
    """A dragged value, with no more digits than a pixel can tell."""
    return plain(round(value, -math.floor(math.log10(resolution))) + 0.0)


def to_json(value: Any) -> Any:
    """Binary floats as numbers; infinities, NaN, decimals and fractions as strings."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, np.ndarray) and value.dtype == float and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, np.ndarray | np.integer | np.bool_):
        return to_json(value.tolist())
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, complex):
        return [to_json(value.real), to_json(value.imag)]
    if isinstance(value, Fraction) or (isinstance(value, Number) and not isinstance(value.raw, float)):
        return plain(value)
    return float(value) if math.isfinite(float(value)) else str(float(value))
