"""The entries of A and b as they were typed: 0.1 and 1/3, not the doubles nearest to them."""

from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.core.numbers import Array, Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.tables.numbers import Numbers

IRRATIONAL_DIGITS = 125  # an entry such as √2 is known to so many

_MOST_DISTINCT = 90_000


def _distinct_fractions(problem: Problem, distinct: Numbers) -> Work[Array]:
    values = np.empty(len(distinct.doubles), object)
    for part in slices(0, len(values), 40):
        values[part] = problem.fractions_of(distinct[part])
        yield
    # Round-off that shrinks as the digits grow is all there is to cos(π/2).
    values[abs(DOUBLE.array(values)) < abs(distinct.doubles) * 1e-80] = Fraction(0)
    return values


def _distinct(numbers: Numbers) -> Work[tuple[Numbers, Array]]:
    """Each entry once, and for every place which of them is there."""
    if numbers.texts is None:
        values = yield from in_thread(np.unique, numbers.doubles)
        return Numbers(values), (
            yield from in_thread(lambda entries: np.asarray(values.searchsorted(entries)), numbers.doubles)
        )
    seen: dict[str, int] = {}
    places = np.empty(numbers.doubles.shape, int)
    for i, row in enumerate(numbers.texts):
        places[i] = [seen.setdefault(text, len(seen)) for text in row]
        yield
    values = np.empty(len(seen))
    values[places] = numbers.doubles
    return Numbers(values, np.array(list(seen), object)), places


def as_fractions(problem: Problem, numbers: Numbers) -> Work[Array]:
    distinct, places = yield from _distinct(numbers)
    return (yield from _distinct_fractions(problem, distinct))[places]


def may_be_irrational(fractions: Array) -> bool:
    return any(value.numerator.bit_length() + value.denominator.bit_length() > 400 for value in fractions.flat)


def tails_of(problem: Problem, numbers: Numbers) -> Work[tuple[Doubles, float]]:
    """What rounding to doubles took from each entry, and the share of an entry that is still in doubt with that."""
    distinct, places = yield from _distinct(numbers)
    count = len(distinct.doubles)
    if count > _MOST_DISTINCT:
        return np.zeros(places.shape), DOUBLE.epsilon / 2
    tails, doubt = np.empty(count), DOUBLE.epsilon**2
    for part in slices(0, count, 400):
        true, near = (yield from _distinct_fractions(problem, distinct[part])), distinct.doubles[part]
        tails[part] = [float(value - Fraction(double)) for value, double in zip(true, near, strict=True)]
        # Where no text was kept, a double tells what was typed only if that was short.
        if numbers.texts is None and any(float(f"{double:.15g}") != double for double in near):
            doubt = DOUBLE.epsilon
    return (yield from in_thread(np.take, tails, places)), doubt
