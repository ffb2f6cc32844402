"""How near an elimination came: its few worst unknowns or, with no b, the worst entries of LU."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles, exact_value
from numexplorer.model.chapters.systems.linear.entries import as_fractions
from numexplorer.model.chapters.systems.linear.methods import Answer, Factors
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.chapters.systems.linear.reference import EXACT_UP_TO, Reference, Solution
from numexplorer.model.core.numbers import Array, ArrayFunction, Doubles, Real
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.notation import subscript
from numexplorer.model.truth.judgement import Part, Truth
from numexplorer.model.truth.matrices import residual_of

NAMED = 4  # up to so many unknowns are all judged, and all written out

_exact: ArrayFunction = np.vectorize(exact_value, [object])


@dataclass(frozen=True)
class Accuracy:
    residual: float = math.nan  # each is NaN where it is not known
    error: float = math.nan
    growth: float = math.nan
    multiplier: float = math.nan  # the largest
    parts: tuple[Part, ...] = ()


def measure(problem: Problem, answer: Answer, reference: Reference | None) -> Work[Accuracy]:
    if answer.ending != "done":
        return Accuracy()
    n, x, solution = problem.n, answer.x, reference.solution if reference else None
    growth, multiplier = yield from in_thread(_growth, answer.factors.matrix[:, :n], problem.given[:, :n])
    accuracy = Accuracy(growth=growth, multiplier=multiplier)
    if not (yield from in_thread(all_finite, answer.factors.matrix if x is None else x)):
        return accuracy
    if x is None:
        return replace(accuracy, parts=(yield from _entries_of_product(problem, answer.factors)))
    is_exact = problem.arithmetic.epsilon == 0  # then a check in anything but fractions is the worse of the two
    accuracy = replace(accuracy, residual=0.0 if is_exact else (yield from _residual(problem, x, solution)))
    if solution is None:
        return accuracy
    errors = yield from _errors(x, solution)
    parts = yield from _unknowns(problem, x, solution, errors)
    return replace(accuracy, error=0.0 if is_exact else _relative(errors, solution.x), parts=parts)


def _growth(packed: Array, a: Array) -> tuple[float, float]:
    sizes = abs(doubles(packed))
    return float(np.triu(sizes).max() / abs(doubles(a)).max()), float(np.tril(sizes, -1).max())


def _relative(difference: Array, size: Array) -> float:
    """In the ∞-norm, for the worst right-hand side."""
    norms = zip(abs(difference).max(axis=0), abs(size).max(axis=0), strict=True)
    return float(min(max(top / (bottom or 1) for top, bottom in norms), 1e308))


def _residual(problem: Problem, x: Array, solution: Solution | None) -> Work[float]:
    a, b = problem.typed
    if problem.n > EXACT_UP_TO or (solution and solution.x.dtype != object):
        residual, _ = yield from in_thread(
            lambda a, x: residual_of(a, x, b.doubles, abs(a) @ abs(x)), a.doubles, doubles(x)
        )
        return _relative(residual, b.doubles)
    left, right = (yield from as_fractions(problem, a)), (yield from as_fractions(problem, b))
    exact = right.copy()
    for side in range(problem.sides):
        exact[:, side] -= left @ _exact(x[:, side])
        yield
    return _relative(exact, right)


def _errors(x: Array, solution: Solution) -> Work[Array]:
    if x.dtype != object and solution.x.dtype != object:
        return (yield from in_thread(lambda x: abs(x - solution.x - solution.tail), x))
    errors = np.empty_like(solution.x)
    for side in range(x.shape[1]):
        errors[:, side] = abs(_exact(x[:, side]) - _exact(solution.x[:, side]) - _exact(solution.tail[:, side]))
        yield
    return errors


def _worst_places(errors: Array, uncertainty: Array, scales: Array) -> list[tuple[int, int]]:
    """Where the error is surely largest on its own scale, and where it may be."""
    if errors.size <= NAMED:
        return [(i, j) for i, j in np.ndindex(errors.shape)]
    scales = np.where(scales > 0, scales, 1)
    worst = (int(np.argmax(bound / scales)) for bound in (errors - uncertainty, errors, errors + uncertainty))
    return [divmod(place, errors.shape[1]) for place in dict.fromkeys(worst)]


def _unknowns(problem: Problem, x: Array, solution: Solution, errors: Array) -> Work[tuple[Part, ...]]:
    is_zero, size = abs(solution.x) <= 4 * solution.uncertainty, solution.size.copy()
    sides, a = np.flatnonzero((is_zero & (errors > 0)).any(axis=0)), problem.typed[0].doubles
    if len(sides) and solution.x.dtype == object:  # an entry such as cos(π/2) is the round-off of something larger
        a = np.where((yield from as_fractions(problem, problem.typed[0])) == 0, a / DOUBLE.epsilon, a)
    for side in sides:
        known = np.where(is_zero[:, side], 0, abs(DOUBLE.array(solution.x[:, side])))
        felt = yield from in_thread(_felt_sizes, a, known)
        size[:, side] = np.maximum(size[:, side], _exact(felt) if size.dtype == object else felt)
        yield
    places = yield from in_thread(_worst_places, errors, solution.uncertainty, np.where(is_zero, size, abs(solution.x)))
    parts = []
    for place in places:
        true = exact_value(solution.x[place]) + exact_value(solution.tail[place])
        name = f"x{subscript(place[0] + 1)}" + f" of right-hand side {place[1] + 1}" * (problem.sides > 1)
        truth = Truth(true, solution.uncertainty[place], size[place])
        parts.append(Part(x[place], truth, problem.arithmetic, name, unrounded=true))
    return tuple(parts)


def _felt_sizes(a: Doubles, sizes: Doubles) -> Doubles:
    """For each unknown that is 0, the least size at which it would matter in an equation.

    Nothing is added up for one that the pattern of A makes 0, and yet a swap of rows can leave round-off in it.
    """
    sizes, terms, new = sizes.copy(), np.zeros(len(a)), sizes > 0
    while new.any() and not sizes.all():
        added = abs(a[:, new]) @ sizes[new]
        reached, terms = (terms == 0) & (added > 0), terms + added
        least = (terms[reached, None] / abs(a[reached])).min(axis=0, initial=np.inf)
        new = (sizes == 0) & (least > 0) & (least < np.inf)
        sizes[new] = least[new]
    return np.nan_to_num(sizes, posinf=0)


def _entries_of_product(problem: Problem, factors: Factors) -> Work[tuple[Part, ...]]:
    """LU against PAQ. A small entry may lose digits as long as that is small for both its row and its column."""
    lower, upper = yield from in_thread(lambda _: factors.triangles(problem.arithmetic), factors.matrix)
    order = np.ix_(factors.rows, factors.columns)
    if problem.n <= EXACT_UP_TO:
        a, lower, upper = (yield from as_fractions(problem, problem.typed[0]))[order], _exact(lower), _exact(upper)
        missing, terms, doubt = a.copy(), a.copy(), 0 * a
        for i, row in enumerate(lower):
            products = row[: i + 1, None] * upper[: i + 1]
            missing[i], terms[i] = a[i] - products.sum(axis=0), abs(products).sum(axis=0)
            yield
    else:
        a = yield from in_thread(lambda typed: typed[order], problem.typed[0].doubles)
        missing, doubt, terms = yield from in_thread(_multiplied_back, a, lower, upper)
        if not (yield from in_thread(all_finite, doubt)):
            return ()
    scales = yield from in_thread(_scales_of_entries, a, terms)
    parts = []
    for i, j in (yield from in_thread(lambda e: _worst_places(abs(e), doubt, scales), missing)):
        true: Real = exact_value(a[i, j])
        name = "a" + ("," * (problem.n > 9)).join(subscript(k + 1) for k in (factors.rows[i], factors.columns[j]))
        truth, value = Truth(true, doubt[i, j], scales[i, j]), true - Fraction(missing[i, j])
        parts.append(Part(value, truth, problem.arithmetic, name, unrounded=true, swing=scales[i, j]))
    return tuple(parts)


def _multiplied_back(a: Doubles, lower: Array, upper: Array) -> tuple[Doubles, Doubles, Doubles]:
    """A − LU, its uncertainty, and |L||U|. What was rounded to doubles for this counts in the uncertainty."""
    terms = abs(doubles(lower)) @ abs(doubles(upper))
    missing, doubt = residual_of(doubles(lower), doubles(upper), a, terms)
    return missing, doubt + DOUBLE.epsilon * (terms if lower.dtype == object else abs(a) / 2), terms


def _scales_of_entries(a: Array, terms: Array) -> Array:
    around = np.minimum(abs(a).max(axis=1, keepdims=True), abs(a).max(axis=0, keepdims=True))
    return np.where(a == 0, np.maximum(terms, around), around)
