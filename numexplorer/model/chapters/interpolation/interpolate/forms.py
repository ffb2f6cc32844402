"""Three forms of the one polynomial through n + 1 points, each evaluated on arrays of any arithmetic."""

from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.core.numbers import Array, Doubles


@dataclass(frozen=True)
class Monomial:
    """c₀xⁿ + c₁xⁿ⁻¹ + … + cₙ."""

    coefficients: Array
    matrix: Array

    def __call__(self, at: Array) -> Array:
        value = at - at + self.coefficients[0]
        for c in self.coefficients[1:]:
            value = value * at + c
        return value

    def in_doubles(self) -> "Monomial":
        return Monomial(doubles(self.coefficients), self.matrix)


@dataclass(frozen=True)
class Lagrange:
    """The sum of yᵢLᵢ(x), where Lᵢ is 1 at xᵢ and 0 at every other node."""

    x: Array
    coefficients: Array
    log_products: Doubles  # log |∏(xᵢ − xⱼ)| for each i, which would itself overflow

    def basis(self, i: int, at: Array) -> Array:
        value = at - at + 1
        for j, node in enumerate(self.x):
            if j != i:
                value = value * ((at - node) / (self.x[i] - node))
        return value

    def term(self, i: int, at: Array) -> Array:
        return self.basis(i, at) * self.coefficients[i]

    def __call__(self, at: Array) -> Array:
        return self.by_terms(at) if self.x.dtype == object or len(self.x) <= 12 else self._factored(at)

    def by_terms(self, at: Array, terms: int | None = None) -> Array:
        return np.asarray(sum(self.term(i, at) for i in range(terms or len(self.x))))

    def _factored(self, at: Doubles) -> Doubles:
        """The same sum with the common product taken out, at n operations a point in place of n²."""
        gaps = at[:, None] - self.x
        logs = np.log(abs(gaps))
        signs = np.sign(gaps).prod(axis=1)[:, None] * np.sign(gaps) * (-1.0) ** np.arange(len(self.x))[::-1]
        basis = signs * np.exp(logs.sum(axis=1)[:, None] - logs - self.log_products)
        on_node = gaps == 0
        return np.where(on_node.any(axis=1)[:, None], on_node, basis) @ self.coefficients

    def in_doubles(self) -> "Lagrange":
        return Lagrange(doubles(self.x), doubles(self.coefficients), self.log_products)


@dataclass(frozen=True)
class Newton:
    """c₀ + c₁(x − x₀) + c₂(x − x₀)(x − x₁) + …"""

    x: Array
    coefficients: Array
    table: list[Array]  # the divided differences of each order

    def __call__(self, at: Array, terms: int | None = None) -> Array:
        terms = terms or len(self.x)
        value = at - at + self.coefficients[terms - 1]
        for k in reversed(range(terms - 1)):
            value = value * (at - self.x[k]) + self.coefficients[k]
        return value

    def in_doubles(self) -> "Newton":
        return Newton(doubles(self.x), doubles(self.coefficients), self.table)
