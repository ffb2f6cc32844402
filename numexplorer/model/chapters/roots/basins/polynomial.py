"""Recognising a polynomial, and finding its distinct roots with their multiplicities."""

import cmath
import math
from dataclasses import dataclass
from itertools import combinations, zip_longest

import numpy as np

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Array, Wide
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import operation
from numexplorer.model.formula.tree import Node, fold, rational
from numexplorer.model.notation import plain, rounded_to

MAX_DEGREE = 200
_DIGITS = 250

Coefficients = list[Wide]  # at high precision, constant first
Factors = list[tuple[Coefficients, int]]  # each with its power


@dataclass(frozen=True)
class Root:
    z: complex
    multiplicity: int = 1


def tidy(z: complex, noise: float = 1e-15) -> complex:
    """Drop a real or imaginary part that is only round-off."""
    floor = noise * abs(z)
    return complex(z.real if abs(z.real) > floor else 0.0, z.imag if abs(z.imag) > floor else 0.0)


def angle_then_size(z: complex) -> tuple[float, float]:
    return round(cmath.phase(z) % math.tau, 9), abs(z)


def factored_text(roots: list[Root]) -> str:
    """The formula (z - r₁)(z - r₂)… as one would type it."""
    gaps = [abs(a.z - b.z) for a, b in combinations(roots, 2) if a.z != b.z]
    resolution = min(gaps, default=max((abs(root.z) for root in roots), default=0) or 1.0) * 1e-6

    def term(value: float, unit: str) -> str:
        # Typed digits stay. A root that was computed, such as √3/2, is cut to those that matter.
        size = plain(abs(value)) if len(plain(value)) < 14 else rounded_to(abs(value), resolution)
        return f" {'-' if value > 0 else '+'} {size}{unit}" if float(size) else ""

    factors = (f"(z{term(root.z.real, '')}{term(root.z.imag, 'i')})" for root in roots)
    powers = (f"^{root.multiplicity}" if root.multiplicity > 1 else "" for root in roots)
    return "".join(map(str.__add__, factors, powers))


def _times(p: Coefficients, q: Coefficients) -> Coefficients:
    _check_degree(len(p) + len(q) - 2)
    product = [p[0] * 0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(q if a else ()):
            if b:
                product[i + j] += a * b
    return product


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise InputError(f"The polynomial's degree passes the limit of {MAX_DEGREE}.")


def _minus(p: Coefficients, q: Coefficients) -> Coefficients:
    """p − q, with terms that cancel but for round-off taken as 0."""
    pairs = zip_longest(p, q, fillvalue=0)
    difference = [a - b if abs(a - b) * 10 ** (_DIGITS // 2) > abs(a) else a * 0 * b for a, b in pairs]
    while len(difference) > 1 and not difference[-1]:
        difference.pop()
    return difference


def _expand(factors: Factors) -> Coefficients:
    product = [factors[0][0][0] * 0 + 1]
    for factor, times in factors:
        if len(factor) == 1:
            product = _times(product, [factor[0] ** times])
        for _ in range(times if len(factor) > 1 else 0):
            product = _times(product, factor)
    return product


def factors_of(formula: Node) -> Factors | None:
    """The factors as they are written; None unless it is a polynomial."""
    arithmetic = precise(_DIGITS, is_complex=True)

    def visit(node: Node, parts: list[Factors | None]) -> Factors | None:
        if node.op == "variable":
            return [([arithmetic.number(0), arithmetic.number(1)], 1)]
        args = [part for part in parts if part is not None]
        if len(args) < len(parts):
            return None
        constant = [all(len(factor) == 1 for factor, _ in arg) for arg in args]
        if all(constant):
            function, used = operation(node, arithmetic)
            value = function(*(_expand(args[node.args.index(arg)])[0] for arg in used))
            if not is_finite(value):
                raise InputError("A constant in the formula is infinite or undefined.")
            return [([value], 1)]
        if node.op == "neg" or (node.op == "=" and rational(node.args[1]) == 0):
            return [*args[0], ([arithmetic.number(-1 if node.op == "neg" else 1)], 1)]
        if node.op == "*":
            return args[0] + args[1]
        if node.op in ("+", "-", "="):
            right = _expand(args[1])
            return [(_minus(_expand(args[0]), [-c for c in right] if node.op == "+" else right), 1)]
        value = _expand(args[-1])[0] if constant[-1] else None
        if node.op == "/" and value:
            return [*args[0], ([1 / value], 1)]
        if node.op == "^" and value is not None and arithmetic.mp.isint(value) and value.real >= 0:
            _check_degree(int(min(value.real, MAX_DEGREE + 1)))
            return [(factor, times * int(value.real)) for factor, times in args[0]]
        return None

    try:
        factors = fold(formula, visit)
    except InputError:
        # z^300 inside sin(…) is no polynomial, and so passes no limit.
        if fold(formula, _only_polynomial_operations)[0]:
            raise
        return None
    if factors:
        _check_degree(sum((len(factor) - 1) * times for factor, times in factors))
    return factors


def _only_polynomial_operations(node: Node, args: list[tuple[bool, bool]]) -> tuple[bool, bool]:
    """Whether the node is polynomial in form, and whether it is constant."""
    constant = node.op != "variable" and all(arg[1] for arg in args)
    allowed = node.op in ("variable", "+", "-", "=", "*", "neg") or (node.op in "/^" and args[1][1])
    return constant or (allowed and all(arg[0] for arg in args)), constant


def distinct_roots(factors: Factors) -> Work[list[Root]]:
    """In the order of the factors, so that a root keeps its place while another is dragged."""
    roots: list[Root] = []
    for factor, times in factors:
        found = (yield from _roots_of(factor)) if times else []
        for root in sorted(found, key=lambda root: angle_then_size(root.z)):
            same = next((k for k, r in enumerate(roots) if abs(r.z - root.z) <= 1e-14 * abs(r.z)), None)
            if same is None:
                roots.append(Root(root.z, root.multiplicity * times))
            else:
                roots[same] = Root(roots[same].z, roots[same].multiplicity + root.multiplicity * times)
    return roots


def _roots_of(p: Coefficients) -> Work[list[Root]]:
    zeros = next((k for k, c in enumerate(p) if c), 0)
    at_origin, p = [Root(0j, zeros)] if zeros else [], [c / p[-1] for c in p[zeros:]] if p[-1] else []
    if len(p) < 2:
        return at_origin
    if (simple := _well_separated(p)) is not None:
        return at_origin + [Root(tidy(z, 1e-14)) for z in simple]
    # p / gcd(p, p′) has each root once.
    slope = [k * c for k, c in enumerate(p)][1:]
    common, rest = p, slope
    while any(rest):
        common, rest = rest, _divide(common, rest)[1]
        yield
    once, cofactor = _divide(p, common)[0], _divide(slope, common)[0]
    zs = yield from _aberth(once)
    # The residue of p′/p at a root is its multiplicity.
    counts = [round(abs(_at(cofactor, z)[0] / _at(once, z)[1])) for z in zs]
    return at_origin + [Root(tidy(complex(z)), int(m)) for z, m in zip(zs, counts, strict=True)]


def _doubles(p: Coefficients) -> Array:
    doubles = np.array([complex(c / p[-1]) for c in reversed(p)])
    if not np.isfinite(doubles).all() or doubles[-1] == 0:
        raise InputError("The polynomial's coefficients are beyond the range of doubles.")
    return doubles if doubles.imag.any() else doubles.real


def _well_separated(p: Coefficients) -> list[complex] | None:
    """The roots, if doubles are enough to be sure of each to twelve digits."""
    doubles = _doubles(p)
    zs, slope = np.roots(doubles).astype(complex), np.polyder(doubles)
    zs -= np.polyval(doubles, zs) / np.polyval(slope, zs)
    noise = abs(np.polyval(doubles, zs)) + 2e-16 * np.polyval(abs(doubles), abs(zs))
    sure = (noise < 1e-12 * abs(zs * np.polyval(slope, zs))).all()
    gaps = abs(zs[:, None] - zs) + np.diag(np.full(len(zs), np.inf))
    return [complex(z) for z in zs] if sure and (gaps > 1e-9 * abs(zs)).all() else None


def _divide(p: Coefficients, q: Coefficients) -> tuple[Coefficients, Coefficients]:
    quotient = [p[0] * 0] * max(1, len(p) - len(q) + 1)
    while len(p) >= len(q) and any(p):
        shift = len(p) - len(q)
        quotient[shift] = p[-1] / q[-1]
        p = _minus(p[:-1], [0] * shift + [quotient[shift] * c for c in q[:-1]]) or [p[0] * 0]
    return quotient, p


def _at(p: Coefficients, z: Wide) -> tuple[Wide, Wide]:
    """p(z) and p′(z) by Horner's rule."""
    value = slope = z * 0
    for c in reversed(p):
        value, slope = value * z + c, slope * z + value
    return value, slope


def _aberth(p: Coefficients) -> Work[list[Wide]]:
    """All the simple roots at once: Newton's step for each, pushed away from the others."""
    number = precise(_DIGITS, is_complex=True).number
    guesses = np.roots(_doubles(p))
    # Nudged apart and off the real axis, which the iteration could not leave.
    zs = [number(complex(z) * (1 + 1e-7 * cmath.exp(1j * k + 0.4j)) or 1e-30j * (k + 1)) for k, z in enumerate(guesses)]
    for _ in range(300):
        settled = True
        for k, z in enumerate(zs):
            value, slope = _at(p, z)
            step = value and 1 / (slope / value - sum(1 / (z - other) for other in zs if other is not z))
            zs[k] = z - step
            settled &= abs(step) <= 1e-25 * abs(z)
            yield
        if settled:
            return zs
    raise InputError("The roots of this polynomial lie too close together to be told apart.")
