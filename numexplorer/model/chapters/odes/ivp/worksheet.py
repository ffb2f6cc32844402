"""The questions of fixed steps taken by hand: every unknown at each step, the start included."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

from numexplorer.model.chapters.odes.ivp.methods import NoSolution, plain_stepper
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.tableaux import EULER
from numexplorer.model.checking.marks import DEGREES, Question, Worksheet, in_degrees
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.notation import display_name, pretty


def questions(problem: Problem, arithmetic: Arithmetic, length: int) -> Worksheet:
    system, tableau, number = problem.system, problem.tableau, arithmetic.number
    if tableau.is_adaptive:
        return
    right = plain_stepper(tableau, system, arithmetic)
    mistaken = {DEGREES: (tableau, replace(system, slopes=list(map(in_degrees, system.slopes))))}
    if (stages := len(tableau.b)) > 1:
        even = replace(tableau, b=(Fraction(1, stages),) * stages)
        mistaken[f"the weights are wrong; they should be {', '.join(map(str, tableau.b))}"] = even, system
    if tableau != EULER:
        mistaken["only the slope at the start was used, as in Euler's method"] = EULER, system
    others = {slip: plain_stepper(*parts, arithmetic) for slip, parts in mistaken.items()}
    t, x = number(problem.t0), list(map(number, problem.x0))
    for k, name in enumerate(system.names):
        x[k] = yield Question(f"{display_name(name)}({pretty(t, 5)})", x[k])
    for end, size in islice(problem.times(), length // len(x)):
        h = number(size)
        try:
            new = right.step(t, x, h)
            slips = {name: stepper.step(t, x, h) for name, stepper in others.items()}
            slips["the slope was taken at the wrong time"] = right.step(t + h, x, h)
        except NoSolution:
            return
        pairs = list(zip(x, new, strict=True))
        slips["the change went the wrong way, which is a slip of sign"] = [2 * old - value for old, value in pairs]
        slips["the slope was not multiplied by h"] = [old + (value - old) / h for old, value in pairs]
        t, x = number(end), list(new)
        for k, name in enumerate(system.names):
            wrong = {slip: values[k] for slip, values in slips.items()}
            x[k] = yield Question(f"{display_name(name)}({pretty(t, 5)})", new[k], wrong)
