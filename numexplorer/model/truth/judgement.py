"""The judgement that every topic shares: measure an answer against the truth, and word the verdict.

Nothing here is absolute. Each part of an answer is judged on its own scale, so units change no verdict.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Arithmetic, Real, Wide
from numexplorer.model.core.verdict import Remedy, Verdict
from numexplorer.model.notation import fraction_of, pretty

# From best to worst.
Grade = Literal["right", "as-asked", "unchecked", "missed", "round-off", "no-digit"]
_GRADES: tuple[Grade, ...] = ("right", "as-asked", "unchecked", "missed", "round-off", "no-digit")
_WARNINGS = {"unchecked": "unchecked", "missed": "inaccurate", "round-off": "inaccurate", "no-digit": "inaccurate"}

MISS = 100  # an error of so many tolerances is a warning
UNCHECKED = "No reference could be had, so the error is not known."


def _wide(x: Real) -> Wide:
    """Enough for the difference of two numbers of any arithmetic, at any size."""
    return precise(150).number(x)


def unit_of(size: float, arithmetic: Arithmetic) -> float:
    """What stands for 1 in a default tolerance: 1 itself for a problem of ordinary size, else the size's power of ten.

    With few digits, fewer sizes are ordinary, since the tolerance must be reachable and must leave some digit right.
    """
    least, most = (1e-3, 1e5) if arithmetic.epsilon < 1e-12 else (0.1, 100)
    return 1.0 if least <= size < most or not 1e-290 < size < 1e290 else 10.0 ** math.floor(math.log10(size))


@dataclass(frozen=True)
class Truth:
    """A reference, which lies within `uncertainty` of the true value."""

    value: Real
    uncertainty: Real = 0
    size: Real = 0  # of what was added up; a true value of zero is judged against it


@dataclass(frozen=True)
class Part:
    """One number of an answer, with what is known of it and what was asked."""

    value: Real
    truth: Truth | None
    arithmetic: Arithmetic
    name: str = ""
    allowed: Real | None = None  # the absolute error that a tolerance allows; None for a fixed amount of work
    typed: bool = False  # the tolerance is the user's own
    unrounded: Real | None = None  # what the same method gives in wider arithmetic: the evidence of round-off
    swing: Real = 0  # of a quantity that passes through 0 or dies away, the largest size on its way

    @cached_property
    def error(self) -> Wide:
        """As far as the reference can tell."""
        return abs(_wide(self.value) - _wide(self.truth.value)) if self.truth else _wide(math.nan)

    @cached_property
    def uncertainty(self) -> Wide:
        return _wide(self.truth.uncertainty if self.truth else math.inf)

    @property
    def is_measured(self) -> bool:
        """Is the error known to within a quarter of itself?"""
        return bool(self.error >= 4 * self.uncertainty)

    @cached_property
    def own_size(self) -> Wide:
        if self.truth is None:
            return abs(_wide(self.value))
        size = abs(_wide(self.truth.value))
        return size if size > 4 * self.uncertainty else max(size, _wide(self.truth.size), _wide(self.swing))

    @cached_property
    def scale(self) -> Wide:
        return max(self.own_size, _wide(self.swing))

    @property
    def round_off(self) -> Wide:
        return _wide(0) if self.unrounded is None else abs(_wide(self.value) - _wide(self.unrounded))

    @cached_property
    def correct_digits(self) -> int | None:
        """Significant digits, as far as the reference can confirm them."""
        bound = self.error if self.is_measured else self.error + self.uncertainty
        if not is_finite(bound) or (not self.is_measured and bound > self.own_size / 10 > 0):
            return None
        digits = math.floor(precise(150).mp.log10(self.own_size / bound)) if bound and self.own_size else 0
        return min(max(digits, 0), self.arithmetic.digits) if bound else self.arithmetic.digits

    @cached_property
    def grade(self) -> Grade:
        if self.truth is None or not is_finite(self.error + self.uncertainty):
            return "unchecked" if is_finite(self.value) else "no-digit"
        epsilon, scale = self.arithmetic.epsilon, self.scale
        least, most = self.error - self.uncertainty, self.error + self.uncertainty
        # Exact fractions are held to the digits of a double where the reference is no better.
        rounding = scale * min((epsilon or 1e-16) ** 0.75, max(2 * epsilon, 1e-3))
        allowed = limit = None if self.allowed is None else _wide(self.allowed)
        if allowed is not None:
            limit = MISS * allowed
            if not self.typed:  # our own tolerance excuses no loss of digits, and demands none that cannot be had
                limit = max(min(limit, scale * max(math.sqrt(epsilon), 1e-2)), rounding)
                allowed = min(allowed, scale * max(2 * epsilon, 1e-3))
        # The error is as large as the answer, whether that means the true one or the one found.
        is_own = scale == abs(_wide(self.truth.value))
        answer = min(scale, max(abs(_wide(self.value)), scale / 2)) if is_own else scale / 2
        if least > 0.99 * answer:
            return "no-digit"
        if epsilon and least > math.sqrt(epsilon) * scale and least > (allowed or 0) and self._is_rounded_away():
            return "round-off"
        if limit is not None and least > limit:
            return "missed"
        is_met = allowed is not None and most <= allowed
        is_unmet = allowed is not None and self.typed and least > allowed
        if is_met or (most <= rounding and not is_unmet):
            return "right" if 10 * most <= scale else "as-asked"  # a tick promises one digit at least
        is_bounded = most <= (scale / 100 if limit is None else max(limit, rounding))
        return "as-asked" if self.is_measured or is_bounded else "unchecked"

    @property
    def is_rounding(self) -> bool:
        """Is the arithmetic to blame for most of the error, or for a tolerance that lies below its last digit?"""
        is_beyond = self.allowed is not None and self.allowed < self.arithmetic.epsilon * self.own_size / 2
        return bool(
            2 * self.round_off > self.error or (is_beyond and self.error < MISS * self.arithmetic.epsilon * self.scale)
        )

    def _is_rounded_away(self) -> bool:
        """Round-off has taken half the digits, and is no small share of the error."""
        return bool(
            self.round_off > math.sqrt(self.arithmetic.epsilon) * self.scale and 4 * self.round_off > self.error
        )

    def shown(self, most: int = 40) -> str:
        """The digits that mean something, and two more."""
        digits = 6 if self.correct_digits is None else self.correct_digits + 2
        if self.correct_digits is not None and self.own_size and self.value:  # count from its own first digit
            digits += min(0, math.floor(precise(150).mp.log10(abs(_wide(self.value)) / self.own_size) + 0.5))
        fraction = fraction_of(self.value)
        if fraction is not None and len(str(fraction)) <= 16:
            return pretty(self.value, None)
        digits = min(max(digits, 2), self.arithmetic.digits, most)
        in_full = fraction is None and digits == self.arithmetic.digits  # then the fewest digits that identify it
        return pretty(self.value if in_full else _wide(self.value), digits)

    def error_text(self, is_round_off: bool = False) -> str:
        """To follow the answer, and no more exact than the uncertainty allows."""
        kind = "round-off error" if is_round_off else "error"
        an_error = f"{'a' if is_round_off else 'an'} {kind}"
        if not is_finite(self.error + self.uncertainty):
            return "with an unknown error"
        if self.is_measured and self.error:
            return f"with {an_error} of {pretty(self.error, 2 if self.error > 40 * self.uncertainty else 1)}"
        if self.is_measured:
            return f"with no {kind}"
        bound = self.error + self.uncertainty
        if bound <= self.own_size * (self.arithmetic.epsilon or 1e-16) / 1000:
            return f"with no measurable {kind}"
        return f"with {an_error} below {pretty(_rounded_up(bound), 1)}"

    def truth_text(self) -> str:
        """The true value, with the digits that tell it from the answer."""
        return known_digits(self.truth, max(6, (self.correct_digits or 0) + 2)) if self.truth else "unknown"


def _rounded_up(x: Wide) -> Wide:
    mp = precise(150).mp
    unit = mp.mpf(10) ** mp.floor(mp.log10(x))
    return mp.ceil(x / unit) * unit


def known_digits(truth: Truth, most: int = 8) -> str:
    """A reference, to no more digits than it is sure of."""
    value, uncertainty = _wide(truth.value), _wide(truth.uncertainty)
    if abs(value) <= uncertainty:
        return (
            "0"
            if uncertainty <= _wide(truth.size) / 10**most
            else f"within {pretty(_rounded_up(2 * uncertainty), 1)} of 0"
        )
    sure = math.floor(precise(150).mp.log10(abs(value) / uncertainty)) if uncertainty else most
    return pretty(value, most) if sure >= most else f"about {pretty(value, max(sure, 1))}"


def worst(parts: Sequence[Part]) -> Part:
    """By its grade, and then by its error on its own scale."""

    def badness(part: Part) -> tuple[int, Wide]:
        share = part.error / part.scale if part.scale else part.error
        return _GRADES.index(part.grade), share if is_finite(share) else math.inf

    return max(parts, key=badness)


def cause_of(part: Part) -> str:
    """What can be said of a poor grade without knowing the method. It names round-off only on evidence."""
    where = part.arithmetic.title
    if part.grade == "no-digit":
        cause = f"Round-off in {where} has left no digit right" if part.is_rounding else "No digit is right"
        return f"{cause}: the true {part.name or 'value'} is {part.truth_text()}."
    if part.grade == "round-off":
        return f"Round-off in {where} has taken half the digits or more."
    if part.grade == "missed":
        return (
            f"{where.capitalize()} cannot reach this tolerance."
            if part.is_rounding
            else "That is far outside the tolerance."
        )
    if part.grade == "unchecked":
        return "The reference is too uncertain to confirm it." if part.truth else UNCHECKED
    return ""


def verdict_on(
    parts: Sequence[Part], *sentences: str, warnings: Sequence[str] = (), remedy: Remedy | None = None
) -> Verdict:
    """The badge, the warning and the correct digits all follow from the worst part. The words are the topic's."""
    grade = worst(parts).grade
    digits = [part.correct_digits for part in parts if part.correct_digits is not None]
    return Verdict(
        "ok",
        " ".join(filter(None, sentences)),
        warnings=tuple(dict.fromkeys([*warnings, *filter(None, [_WARNINGS.get(grade)])])),
        remedy=remedy,
        is_right=grade == "right",
        correct_digits=min(digits) if digits and (len(digits) == len(parts) or min(digits) == 0) else None,
    )
