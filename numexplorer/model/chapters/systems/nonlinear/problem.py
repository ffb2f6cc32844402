"""Reading n equations and a start, and forming the Jacobian."""

from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.core.numbers import Arithmetic, Array, ArrayFunction
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import Program
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import MAX_STEPS, Inputs, assignments, items
from numexplorer.model.notation import counted

MAX_UNKNOWNS = 100


@dataclass(frozen=True)
class Problem:
    names: list[str]
    start: Array
    equations: list[Node]
    jacobian: list[Node]  # row by row
    scale: float  # added to ‖x‖, so that a root at 0 has a size too
    tol: float
    tol_given: bool
    max_steps: int
    arithmetic: Arithmetic

    def functions(self, arithmetic: Arithmetic) -> tuple[ArrayFunction, ArrayFunction]:
        distinct: dict[Node, int] = {}  # most entries of a large Jacobian are one and the same 0
        places = np.reshape([distinct.setdefault(node, len(distinct)) for node in self.jacobian], (len(self.names), -1))
        f, jacobian = (Program(nodes, self.names, arithmetic) for nodes in (self.equations, list(distinct)))
        return lambda x: np.array(f(*x)), lambda x: np.array(jacobian(*x))[places]


def norm(vector: Array) -> float:
    return float(np.max(abs(doubles(vector))))


def read(inputs: Inputs) -> Work[Problem]:
    with blaming("start"):
        pairs = assignments(inputs.text("start"))
        if not 1 <= len(pairs) <= MAX_UNKNOWNS:
            raise InputError(f"This takes from 1 to the limit of {MAX_UNKNOWNS} unknowns, as in x=1; y=2.")
        names, start = [name for name, _ in pairs], np.array([inputs.value(text) for _, text in pairs])
    with blaming("equations"):
        equations = inputs.parse_each(items(inputs.text("equations")), names)
        if len(equations) != len(names):
            have = f"{counted(len(equations), 'equation')} for {counted(len(names), 'unknown')}"
            raise InputError(f"There must be one for each unknown of the start, and this is {have}.")
    inputs.show("equations", *(("0", equation) for equation in equations))
    tol, max_steps = inputs.tolerance(), inputs.integer("max_steps", 1, MAX_STEPS)
    scale = min(1.0, norm(start)) or 1.0

    def with_jacobian() -> Work[Problem]:
        jacobian = []
        for equation in equations:
            jacobian += [derivative(equation, name) for name in names]
            yield
        return Problem(names, start, equations, jacobian, scale, tol, inputs.given("tol"), max_steps, inputs.arithmetic)

    return with_jacobian()  # only this is long
