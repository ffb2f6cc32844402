"""A value of an interpolant has two errors, which are kept apart.

Round-off is its distance from the true interpolant of the points as typed, and decides the warning.
Its distance from f is the method's ordinary error, which is stated.
"""

from dataclasses import dataclass
from functools import cached_property

from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.notation import pretty
from numexplorer.model.truth.judgement import Part, Truth


@dataclass(frozen=True)
class Value:
    number: Real
    arithmetic: Arithmetic
    at: tuple[Real, ...]
    interpolant: Truth | None = None
    f: Truth | None = None
    is_asked: bool = True  # else it only stands for the curve, and is judged against the size of that

    @property
    def name(self) -> str:
        return f"g({', '.join(pretty(t, 6 if self.is_asked else 4) for t in self.at)})"

    @cached_property
    def rounding(self) -> Part:
        """Round-off that is small beside f itself spoils nothing."""
        if (true := self.interpolant) is None:
            return Part(self.number, None, self.arithmetic, self.name)
        swing = max(self._swing(true), min(abs(self.f.value), true.size) if self.f else 0)
        return Part(self.number, true, self.arithmetic, self.name, unrounded=true.value, swing=swing)

    @cached_property
    def error(self) -> Part:
        return Part(self.number, self.f, self.arithmetic, self.name, swing=self._swing(self.f) if self.f else 0)

    def _swing(self, true: Truth) -> Real:
        has_died_away = max(abs(float(self.number)), abs(true.value)) < true.size * self.arithmetic.epsilon**2
        return true.size if has_died_away or not self.is_asked else 0

    def shown(self) -> str:
        """However far it is from f, enough digits to check a calculation by hand."""
        digits = self.error.correct_digits if self.f else None
        return f"{self.name} = {self.rounding.shown(10 if digits is None else min(max(digits + 2, 4), 10))}"
