"""A bit pattern of an IEEE format."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from numexplorer.model.arithmetic.binary import Format


@dataclass(frozen=True)
class Bits:
    format: Format
    pattern: int

    @staticmethod
    def of(value: float, format: Format) -> "Bits":
        """The pattern of a value that the format holds."""
        size, top = abs(value), 2**format.exponent_bits - 1
        if not math.isfinite(value):
            e, f = top, (1 << format.fraction_bits - 1 if math.isnan(value) else 0)
        else:
            p = max(math.frexp(size)[1] - 1, format.p_min) if size else format.p_min
            leading, f = divmod(int(math.ldexp(size, format.fraction_bits - p)), 2**format.fraction_bits)
            e = p + format.p_max if leading else 0
        s = math.copysign(1, value) < 0 and not math.isnan(value)
        return Bits(format, (s << format.exponent_bits | e) << format.fraction_bits | f)

    @property
    def s(self) -> int:
        return self.pattern >> self.format.width - 1

    @property
    def e(self) -> int:
        return self.pattern >> self.format.fraction_bits & 2**self.format.exponent_bits - 1

    @property
    def f(self) -> int:
        return self.pattern & 2**self.format.fraction_bits - 1

    @property
    def p(self) -> int:
        return max(self.e, 1) - self.format.p_max

    @property
    def kind(self) -> Literal["zero", "subnormal", "normal", "infinity", "nan"]:
        if self.e == 2**self.format.exponent_bits - 1:
            return "nan" if self.f else "infinity"
        return "normal" if self.e else "subnormal" if self.f else "zero"

    @property
    def value(self) -> float:
        if self.kind in ("nan", "infinity"):
            size = math.nan if self.f else math.inf
        else:
            whole = self.f + (2**self.format.fraction_bits if self.e else 0)
            size = math.ldexp(whole, self.p - self.format.fraction_bits)
        return -size if self.s else size

    @property
    def hex(self) -> str:
        return f"{self.pattern:0{self.format.width // 4}x}"

    @property
    def binary(self) -> str:
        return f"{self.pattern:0{self.format.width}b}"

    @property
    def exact(self) -> str:
        """Every decimal digit."""
        return f"{Decimal(self.value):f}" if math.isfinite(self.value) else str(self.value)

    def neighbour(self, direction: int) -> "Bits":
        """The next number up (1) or down (−1). Patterns count up as sizes do."""
        if self.kind == "nan" or self.value == direction * math.inf:
            return self
        if self.kind == "zero":
            return Bits(self.format, 1 | (direction < 0) << self.format.width - 1)
        return Bits(self.format, self.pattern + (-direction if self.s else direction))

    def integers(self, size: int, signed: bool) -> list[int]:
        """The same bits cut into integers of `size` bytes. A larger one has zeros in front."""
        data = self.pattern.to_bytes(max(size, self.format.width // 8), "big")
        return [int.from_bytes(data[k : k + size], "big", signed=signed) for k in range(0, len(data), size)]
