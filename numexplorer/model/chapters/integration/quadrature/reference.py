"""The true integral, from tens of thousands of points that no method shares."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.integration.quadrature.methods import Answer, Rule
from numexplorer.model.chapters.integration.quadrature.problem import Problem
from numexplorer.model.core.numbers import ArrayFunction, Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import function_of, on_arrays
from numexplorer.model.formula.tree import Node

_PANELS = 2000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_SPLIT = 0.4739  # off centre, so that an odd singularity cannot cancel itself


@dataclass(frozen=True)
class Reference:
    kind: Literal["finite", "diverges", "undefined"]
    value: float = math.nan
    uncertainty: float = math.inf
    size: float = math.nan  # the integral of |f|
    trouble_at: float | None = None  # where f is unbounded or undefined

    @property
    def known(self) -> float | None:
        return self.value if self.kind == "finite" else None


def gauss_panels(f: ArrayFunction, left: Doubles, right: Doubles) -> Doubles:
    half = (right - left) / 2
    return f((left + half)[:, None] + half[:, None] * _NODES) @ _WEIGHTS * half


@dataclass(frozen=True)
class Repeat:
    """What came of applying a fixed rule again."""

    estimate: float | None = None  # Richardson's, from twice the n
    round_off: float = 0.0  # relative, from more digits


def repeat(problem: Problem, rule: Rule, answer: Answer) -> Work[Repeat]:
    if answer.value is None:
        return Repeat()
    a, b, n, arithmetic = DOUBLE.number(problem.a), DOUBLE.number(problem.b), problem.n, problem.arithmetic
    same = yield from rule.integrate(problem.curve, a, b, n, DOUBLE)
    finer = yield from rule.integrate(problem.curve, a, b, 2 * n, DOUBLE)
    estimate = abs(finer - same) / (1 - 2.0 ** -(rule.order or 50))
    if arithmetic.epsilon and n <= 200 and rule.order:
        wide = precise(arithmetic.digits + 40)
        f = on_arrays(problem.formula, ["x"], wide)
        same = yield from rule.integrate(f, wide.number(problem.a), wide.number(problem.b), n, wide)
    size = max(abs(doubles(answer.values)).mean() * abs(b - a), abs(float(same))) or 1
    round_off = abs(float(same) - float(answer.value)) / size if arithmetic.epsilon else 0.0
    return Repeat(float(estimate) if is_finite(estimate) else None, round_off)


def find_reference(problem: Problem) -> Work[Reference]:
    formula, a, b = problem.formula, float(problem.a), float(problem.b)
    if a == b:
        return Reference("finite", 0.0, 0.0, 0.0)
    f, low, high = problem.curve, min(a, b), max(a, b)
    shares = (np.arange(1, _PANELS) + 0.3 * np.sin(np.arange(1, _PANELS))) / _PANELS
    # A feature is likeliest to hide beside an end or beside 0, so the panels shrink towards those.
    near = (high - low) * 0.3 ** np.arange(6, 30)
    edges = np.unique(
        np.clip(
            np.concatenate([[low, high], low + (high - low) * shares, low + near[:8], high - near[:8], near, -near]),
            low,
            high,
        )
    )
    left, right = edges[:-1], edges[1:]
    whole = gauss_panels(f, left, right)
    if not np.isfinite(whole).all():
        k = int(np.argmax(~np.isfinite(whole)))
        return Reference("undefined" if np.isnan(whole[k]) else "diverges", trouble_at=float(left[k] + right[k]) / 2)
    size, parts, uncertainty, stuck = float(abs(whole).sum()), [], 0.0, []
    for level in range(70):
        yield
        middle = left + _SPLIT * (right - left)
        first, second = gauss_panels(f, left, middle), gauss_panels(f, middle, right)
        errors = np.nan_to_num(abs(first + second - whole), nan=np.inf)
        rough = errors > 1e-17 * size + 1e-14 * abs(whole)
        smallest = (right - left < 1e-13 * abs(middle)) | (level == 69) | ~np.isfinite(errors)
        stuck += [(errors[k], middle[k]) for k in np.flatnonzero(rough & smallest)]
        most = 20_000 if level < 4 else 600
        rough &= ~smallest & (errors >= (np.partition(errors, -most)[-most] if len(errors) > most else 0))
        known = np.isfinite(errors)
        parts += np.where(known, first + second, whole)[~rough].tolist()
        uncertainty += float(np.where(known, errors, abs(whole))[~rough].sum())
        left, right = np.concatenate([left[rough], middle[rough]]), np.concatenate([middle[rough], right[rough]])
        whole = np.concatenate([first[rough], second[rough]])
        if not len(whole):
            break
    unbounded_at = None
    for error, x in sorted(stuck, reverse=True)[:12]:
        power = _blow_up(formula, float(x), low, high)
        x = min((low, high, 0.0, float(x)), key=lambda place: abs(place - x) > 1e-10 * (high - low))
        if power > 0.995:
            return Reference("diverges", trouble_at=x)
        if power > 0.02:  # what lies beyond the last panel is then many times that panel's error
            unbounded_at, uncertainty = x, uncertainty + float(min(error, size)) * 20 / (1 - power)
        yield
    total = math.fsum(parts) if math.isfinite(sum(parts)) else math.nan
    kind: Literal["finite", "diverges"] = "finite" if math.isfinite(total) else "diverges"
    return Reference(kind, total if a < b else -total, 3 * uncertainty + 4e-16 * size, size, unbounded_at)


def _blow_up(formula: Node, x: float, low: float, high: float) -> float:
    """The p with which |f| grows like |t − x|⁻ᵖ beside x."""
    arithmetic = precise(60)
    f, reach = function_of(formula, ["x"], arithmetic), max(1e-11 * (high - low), 1e-10 * abs(x))
    powers = [0.0]
    for side in (-1, 1):
        if low < x + side * 100 * reach < high:
            near, far = (abs(f(arithmetic.number(x) + side * k * reach)) for k in (1, 100))
            if near and far and is_finite(near / far):
                powers.append(float(arithmetic.mp.log10(near / far)) / 2)
    return max(powers)
