"""Texts of numbers, with their doubles. Other arithmetics round straight from the text."""

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Array, Doubles, Indices, Real
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.inputs import Inputs


def quick_doubles(texts: list[str]) -> Doubles | None:
    """The doubles, if every text is a plain finite number."""
    try:
        values = np.array(list(map(float, texts)))
    except ValueError:
        return None
    return values if np.isfinite(values).all() and "_" not in "".join(texts) else None


def _literal(text: str) -> Decimal | None:
    try:
        value = Decimal(text)
    except InvalidOperation:
        return None
    return value if value.is_finite() and abs(value.adjusted()) < 4000 else None


@dataclass(frozen=True)
class Numbers:
    doubles: Doubles
    texts: NDArray[np.object_] | None = None  # the same shape; None if too many to keep, or not typed

    def __getitem__(self, index: Indices | slice | tuple[slice | int, ...]) -> "Numbers":
        return Numbers(self.doubles[index], None if self.texts is None else self.texts[index])

    def transposed(self) -> "Numbers":
        return Numbers(self.doubles.T, None if self.texts is None else self.texts.T)

    def text_at(self, index: tuple[int, ...]) -> str:
        return repr(float(self.doubles[index])) if self.texts is None else str(self.texts[index])

    def rounded(self, inputs: Inputs, arithmetic: Arithmetic) -> Work[Array]:
        if arithmetic is DOUBLE:
            return (yield from in_thread(np.copy, self.doubles))
        values = np.empty(self.doubles.shape, object)
        for count, index in enumerate(np.ndindex(values.shape)):
            values[index] = self._one(inputs, self.text_at(index), arithmetic)
            if count % 200 == 199:
                yield
        return values

    @staticmethod
    def _one(inputs: Inputs, text: str, arithmetic: Arithmetic) -> Real:
        literal = _literal(text)
        return inputs.value(text, arithmetic) if literal is None else arithmetic.number(literal)

    def true(self, inputs: Inputs) -> Array:
        """As fractions, just as typed."""
        values = np.empty(self.doubles.shape, object)
        for index in np.ndindex(values.shape):
            literal = _literal(text := self.text_at(index))
            values[index] = inputs.true_value(inputs.constant(text)) if literal is None else Fraction(literal)
        return values
