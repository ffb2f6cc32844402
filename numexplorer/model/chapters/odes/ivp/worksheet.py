"""The questions of fixed steps taken by hand: every unknown at each step, the start included."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING

from numexplorer.model.chapters.odes.ivp.methods import NoSolution, Stepper
from numexplorer.model.chapters.odes.ivp.tableaux import TABLEAUX
from numexplorer.model.checking.marks import DEGREES, Question, Worksheet, in_degrees
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.notation import display_name, pretty

if TYPE_CHECKING:
    from numexplorer.model.chapters.odes.ivp.topic import IvpRun


def worksheet(run: "IvpRun", arithmetic: Arithmetic, length: int) -> Worksheet:
    if run.is_adaptive:
        return
    system, tableau, number = run.system, run.tableau, arithmetic.number
    right = Stepper(tableau, system, arithmetic)
    others = {DEGREES: Stepper(tableau, replace(system, slopes=list(map(in_degrees, system.slopes))), arithmetic)}
    if (stages := len(tableau.b)) > 1:
        weights = ", ".join(map(str, tableau.b))
        others[f"the weights are wrong; they should be {weights}"] = Stepper(
            replace(tableau, b=(Fraction(1, stages),) * stages), system, arithmetic
        )
    if run.scene.method != "euler":
        others["only the slope at the start was used, as in Euler's method"] = Stepper(
            TABLEAUX["euler"], system, arithmetic
        )
    t, x = number(run.t0), list(map(number, run.x0))
    for k, name in enumerate(system.names):
        x[k] = yield Question(f"{display_name(name)}({pretty(t, 5)})", x[k])
    for end, size in islice(run.times(run.t0, run.t1, run.n, run.h, run.inputs.given("h")), length // len(x)):
        h = number(size)
        try:
            new = right.step(t, x, h)
            slips = {name: stepper.step(t, x, h) for name, stepper in others.items()}
            slips["the slope was taken at the wrong time"] = right.step(t + h, x, h)
        except NoSolution:
            return
        slips["the change went the wrong way, which is a slip of sign"] = [
            2 * old - value for old, value in zip(x, new, strict=True)
        ]
        slips["the slope was not multiplied by h"] = [
            old + (value - old) / h for old, value in zip(x, new, strict=True)
        ]
        t, x = number(end), list(new)
        for k, name in enumerate(system.names):
            x[k] = yield Question(
                f"{display_name(name)}({pretty(t, 5)})", new[k], {slip: values[k] for slip, values in slips.items()}
            )
