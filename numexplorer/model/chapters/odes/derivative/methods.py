"""The difference formulas."""

from dataclasses import dataclass

from numexplorer.model.core.numbers import Function, Real


@dataclass(frozen=True)
class Step:
    offset: int
    x: Real
    y: Real


@dataclass(frozen=True)
class Method:
    """Σ weight × f(x + offset·h), over divisor × h to the power `derivative`."""

    title: str
    weights: dict[int, int]  # by offset
    divisor: int
    order: int  # of the truncation error
    derivative: int = 1

    @property
    def symbol(self) -> str:
        return "f" + "′″"[self.derivative - 1]

    def __call__(self, f: Function, x: Real, h: Real) -> Real:
        total = sum(weight * f(x + offset * h) for offset, weight in self.weights.items())
        return total / (self.divisor * (h if self.derivative == 1 else h * h))


METHODS = {
    "forward": Method("Forward", {1: 1, 0: -1}, 1, 1),
    "backward": Method("Backward", {0: 1, -1: -1}, 1, 1),
    "central": Method("Central", {1: 1, -1: -1}, 2, 2),
    "forward2": Method("3-point forward", {0: -3, 1: 4, 2: -1}, 2, 2),
    "backward2": Method("3-point backward", {0: 3, -1: -4, -2: 1}, 2, 2),
    "second": Method("Second derivative", {1: 1, 0: -2, -1: 1}, 1, 2, derivative=2),
}
