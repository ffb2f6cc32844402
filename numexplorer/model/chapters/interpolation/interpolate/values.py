"""A value of an interpolant has two errors, which are kept apart.

Round-off is its distance from the true interpolant of the points as typed, and decides the warning.
Its distance from f is the method's ordinary error, which is stated.
"""

from dataclasses import dataclass
from functools import cached_property

from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.notation import pretty
from numexplorer.model.truth.judgement import Part, Truth

ONLY_ROUND_OFF = "How near this is to the truth between the points cannot be known."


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
        digits = (15 if pretty(t, 15) == pretty(t, 17) and self.is_asked else 6 for t in self.at)  # as typed, if short
        return f"g({', '.join(map(pretty, self.at, digits))})"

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

    @property
    def is_of_f(self) -> bool:
        """Is it f's value, but for round-off? With few digits, a small error alone does not show that."""
        if self.interpolant is None or self.f is None or self.error.grade != "right":
            return False
        doubt = self.interpolant.uncertainty + self.f.uncertainty + self.error.scale * self.arithmetic.epsilon / 2
        return bool(abs(self.interpolant.value - self.f.value) <= doubt)

    @property
    def is_far_from_f(self) -> bool:
        """By as much as f's value there, and by half of its greatest size."""
        return self.f is not None and self.error.grade == "no-digit" and bool(2 * self.error.error > self.f.size)

    @property
    def misleads(self) -> bool:
        """A curve through the zeros of f is 0, and plainly says nothing of f. Other values could be believed."""
        true = self.interpolant
        return self.is_far_from_f and true is not None and bool(abs(true.value) > 4 * true.uncertainty)

    def _swing(self, true: Truth) -> Real:
        has_died_away = max(abs(float(self.number)), abs(true.value)) < true.size * self.arithmetic.epsilon**2
        return true.size if has_died_away or not self.is_asked else 0

    def shown(self) -> str:
        """However far it is from f, enough digits to check a calculation by hand."""
        digits = self.error.correct_digits if self.f else None
        return f"{self.name} = {self.rounding.shown(10 if digits is None else min(max(digits + 2, 4), 10))}"
