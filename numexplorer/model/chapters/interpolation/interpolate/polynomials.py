"""Three ways to the one polynomial through n + 1 points. Each works on arrays of any arithmetic."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.core.work import Work

_TABLE_KEPT = 40  # points; for more, only the divided differences that are coefficients are kept


@dataclass(frozen=True)
class Monomial:
    """c₀xⁿ + c₁xⁿ⁻¹ + … + cₙ."""

    coefficients: Any
    matrix: Any

    def __call__(self, at: Any) -> Any:
        value = at - at + self.coefficients[0]
        for c in self.coefficients[1:]:
            value = value * at + c
        return value

    def in_doubles(self) -> "Monomial":
        return Monomial(doubles(self.coefficients), self.matrix)


def vandermonde(x: Any, y: Any) -> Work[Monomial | None]:
    """Solve for the coefficients directly: n³/3 operations, and a matrix that is soon ill-conditioned."""
    matrix = np.empty((len(x), len(x)), x.dtype)
    matrix[:, -1] = x - x + 1
    for j in reversed(range(len(x) - 1)):
        matrix[:, j] = matrix[:, j + 1] * x
        yield
    coefficients = yield from solve(matrix, y)
    return None if coefficients is None else Monomial(coefficients, matrix)


@dataclass(frozen=True)
class Lagrange:
    """The sum of yᵢLᵢ(x), where Lᵢ is 1 at xᵢ and 0 at every other node."""

    x: Any
    coefficients: Any
    log_products: Any  # log |∏(xᵢ − xⱼ)| for each i, which would itself overflow

    def basis(self, i: int, at: Any) -> Any:
        value = at - at + 1
        for j, node in enumerate(self.x):
            if j != i:
                value = value * ((at - node) / (self.x[i] - node))
        return value

    def __call__(self, at: Any) -> Any:
        if self.x.dtype == object or len(self.x) <= 12:
            return sum(self.basis(i, at) * y for i, y in enumerate(self.coefficients))
        # The same sum with the common product taken out, at n operations a point in place of n².
        gaps = at[:, None] - self.x
        logs = np.log(abs(gaps))
        signs = np.sign(gaps).prod(axis=1)[:, None] * np.sign(gaps) * (-1.0) ** np.arange(len(self.x))[::-1]
        basis = signs * np.exp(logs.sum(axis=1)[:, None] - logs - self.log_products)
        on_node = gaps == 0
        return np.where(on_node.any(axis=1)[:, None], on_node, basis) @ self.coefficients

    def in_doubles(self) -> "Lagrange":
        return Lagrange(doubles(self.x), doubles(self.coefficients), self.log_products)


def lagrange(x: Any, y: Any) -> Work[Lagrange]:
    """Nothing to solve: the coefficients are the values themselves."""
    nodes, logs = doubles(x), np.empty(len(x))
    for i in range(len(x)):
        logs[i] = np.log(abs(np.delete(nodes, i) - nodes[i])).sum()
        yield
    return Lagrange(x, y, logs)


@dataclass(frozen=True)
class Newton:
    """c₀ + c₁(x − x₀) + c₂(x − x₀)(x − x₁) + …"""

    x: Any
    coefficients: Any
    table: list[Any]  # the divided differences of each order

    def __call__(self, at: Any, terms: int | None = None) -> Any:
        terms = terms or len(self.x)
        value = at - at + self.coefficients[terms - 1]
        for k in reversed(range(terms - 1)):
            value = value * (at - self.x[k]) + self.coefficients[k]
        return value

    def in_doubles(self) -> "Newton":
        return Newton(doubles(self.x), doubles(self.coefficients), self.table)


def newton(x: Any, y: Any) -> Work[Newton]:
    """Divided differences, which solve the triangular system in n² operations."""
    differences, coefficients, table = y, y.copy(), [y]
    for k in range(1, len(x)):
        differences = (differences[1:] - differences[:-1]) / (x[k:] - x[:-k])
        coefficients[k] = differences[0]
        if len(x) <= _TABLE_KEPT:
            table.append(differences)
        yield
    return Newton(x, coefficients, table)
