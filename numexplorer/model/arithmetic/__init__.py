"""The arithmetics that a scene can choose."""

import re
from functools import lru_cache

from numexplorer.model.arithmetic.base import Number, all_finite, doubles, exact_value, is_finite, is_nan, sign
from numexplorer.model.arithmetic.binary import FORMATS, Binary
from numexplorer.model.arithmetic.decimals import MAX_DECIMAL_DIGITS, Decimals
from numexplorer.model.arithmetic.double import DOUBLE
from numexplorer.model.arithmetic.exact import Exact, TooManyDigits
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.verdict import InputError

__all__ = [
    "DOUBLE",
    "Number",
    "TooManyDigits",
    "all_finite",
    "arithmetic_named",
    "doubles",
    "exact_value",
    "is_finite",
    "is_nan",
    "sign",
]


@lru_cache(maxsize=64)
def arithmetic_named(name: str) -> Arithmetic:
    key = name.strip().lower()
    if key == "double":
        return DOUBLE
    if key == "exact":
        return Exact()
    if key in FORMATS:
        return Binary(FORMATS[key])
    if match := re.fullmatch(r"(decimal|chop):\s*([0-9]{1,9})", key):
        if not 1 <= int(match[2]) <= MAX_DECIMAL_DIGITS:
            raise InputError(f"The number of digits must be from 1 to the limit of {MAX_DECIMAL_DIGITS}.")
        return Decimals(int(match[2]), chop=match[1] == "chop")
    raise InputError(f"There is no “{name}”. Choose from double, single, half, bfloat16, decimal:K, chop:K and exact.")
