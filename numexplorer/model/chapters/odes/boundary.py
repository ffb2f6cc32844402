"""What `bvp` and `eigen` share: an interval, a condition at each end, and guesses to shoot with."""

import re
from typing import NamedTuple

from numexplorer.model.chapters.odes.equations import with_primes
from numexplorer.model.core.field import Field
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import Inputs, items

MAX_SHOTS = 40
ON_GRID, SHOOTING = ("finite-difference",), ("shooting",)  # the methods that use a field
ENDS = (
    Field("a", "a", "the left end", default="0", leads=True),
    Field("b", "b", "the right end", default="1", leads=True),
    Field("left", "At a", "a value or a slope: y=0 or y'=0", default="y=0", leads=True),
    Field("right", "At b", "a value or a slope: y=0 or y'=0", default="y=0", leads=True),
)
INTERIOR = Field("n", "Points n", "the number of interior points", default="9", methods=ON_GRID, slider=(1, 60))


class End(NamedTuple):
    is_slope: bool
    value: Real
    formula: Node  # the value as typed


def read_interval(inputs: Inputs) -> tuple[Real, Real]:
    a, b = inputs.number("a"), inputs.number("b")
    if not (a < b and 1e-100 < float(b - a) < 1e100):
        raise InputError("b must be greater than a, by between 1e-100 and 1e100.", "b")
    return a, b


def read_end(inputs: Inputs, name: str, place: Real) -> End:
    match = re.fullmatch(r"\s*(?:[^\W\d]\w*('?)\s*(?:\((.*)\))?\s*=)?([^=]+)", with_primes(inputs.text(name))[0])
    with blaming(name):
        if not match:
            raise InputError("This takes a value or a slope, as in y=0 or y'=0.")
        if match[2] and match[2].strip() not in ("a", "b") and inputs.value(match[2]) != place:
            raise InputError(f"This end is not at {match[2]}.")
        return End(bool(match[1]), inputs.value(match[3]), inputs.constant(match[3]))


def read_guesses(inputs: Inputs) -> list[Real]:
    with blaming("guesses"):
        guesses = [inputs.value(text) for text in items(inputs.text("guesses"))]
        if len(guesses) != 2 or guesses[0] == guesses[1]:
            raise InputError("The secant method needs two different guesses, as in 0; 1.")
    return guesses
