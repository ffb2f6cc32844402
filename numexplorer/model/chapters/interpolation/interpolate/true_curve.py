"""Interpolants with many digits: the polynomial in barycentric form, and a piece from the nodes near it."""

import decimal
import math
from collections.abc import Sequence

import numpy as np

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.arithmetic.precise import Precise, precise
from numexplorer.model.core.numbers import Array, Doubles, Indices, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.notation import to_decimal
from numexplorer.model.truth.judgement import Truth


def two_precisions(digits: int, degree: int) -> tuple[Precise, Precise]:
    """For an arithmetic of so many digits. A polynomial on even nodes loses one more with every three degrees."""
    digits += 30 + min(degree, 300) // 30 * 10
    return precise(digits), precise(digits + 30)


def agreed(coarse: Wide, fine: Wide, size: Wide, wide: Precise) -> Truth | None:
    """The value found at the higher precision, `wide`, which is at least as good as the two agree."""
    gap = abs(fine - coarse) + (abs(fine) + size) * wide.mp.eps * 10**20
    return Truth(fine, gap, size) if is_finite(gap) else None


def weights_of(x: Array, wide: Precise, count: int | None = None) -> Work[Array]:
    """1/∏(xᵢ − xⱼ) for each i, or for the first few. Decimals are far quicker than mpmath at these n² products."""
    nodes, weights = [], []
    for node in x:
        nodes.append(to_decimal(node, wide.digits))
        yield
    context = decimal.Context(wide.digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])
    for i, own in enumerate(nodes[:count]):
        with decimal.localcontext(context):
            weight = 1 / math.prod((own - other for other in nodes[:i] + nodes[i + 1 :]), start=decimal.Decimal(1))
        weights.append(wide.number(weight))
        yield
    return np.array(weights, object)


def basis_at(x: Array, weights: Array, at: Wide, wide: Precise) -> Work[list[Wide]]:
    """Each Lᵢ(at), as its weight times ∏(at − xⱼ), over at − xᵢ."""
    gaps, product, basis = [], wide.mp.one, []
    for part in slices(0, len(x), 200):
        gaps += [at - node for node in x[part]]
        product *= wide.mp.fprod(gaps[part])
        yield
    if not product:
        return [wide.number(not gap) for gap in gaps]
    for part in slices(0, len(x), 200):
        basis += [product * weight / gap for weight, gap in zip(weights[part], gaps[part], strict=True)]
        yield
    return basis


def nodes_near(x: Doubles | Sequence[float], at: float, reach: int, wraps: bool = False) -> Indices:
    """So many on each side of the piece that holds the point. Those that wrap round are counted on past the ends."""
    i = min(max(int(np.searchsorted(x, at, side="right")) - 1, 0), len(x) - 2)
    first, last = i + 1 - reach, i + reach
    return np.arange(first, last + 1) if wraps else np.arange(max(first, 0), min(last, len(x) - 1) + 1)
