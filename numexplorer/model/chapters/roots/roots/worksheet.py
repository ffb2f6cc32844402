"""The questions of a hand iteration, and the usual slips."""

from collections.abc import Sequence
from typing import NamedTuple

from numexplorer.model.arithmetic import sign
from numexplorer.model.chapters.roots.roots.methods import Method, Point, Step, chord_zero, keep_sign_change
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.checking.marks import DEGREES, Question, Worksheet, in_degrees
from numexplorer.model.core.numbers import Arithmetic, Function, Real
from numexplorer.model.formula.program import function_of
from numexplorer.model.notation import subscript

_SIGN = "the correction went the wrong way, which is a slip of sign"
_HALF = "the wrong half of the bracket was kept; f must change sign across it"

_Next = tuple[Real, dict[str, Real]]  # the next iterate, and what each slip would make of it


class _Calculator(NamedTuple):
    """The student's. Each kind of step starts from the last two points, or from the ends of the bracket."""

    f: Function
    df: Function
    f_degrees: Function
    df_degrees: Function

    def midpoint(self, a: Point, b: Point) -> _Next:
        return (a.x + b.x) / 2, {}

    def tangent(self, a: Point, b: Point) -> _Next:
        (x, fx), slope = b, self.df(b.x)
        return x - fx / slope, {
            _SIGN: x + fx / slope,
            DEGREES: x - self.f_degrees(x) / self.df_degrees(x),
            "f and f′ were swapped": x - slope / fx,
            "f was not divided by f′": x - fx,
        }

    def chord(self, a: Point, b: Point) -> _Next:
        x, ends = chord_zero(a, b), (Point(end.x, self.f_degrees(end.x)) for end in (a, b))
        return x, {_SIGN: 2 * b.x - x, DEGREES: chord_zero(*ends)}

    def cobweb(self, a: Point, b: Point) -> _Next:
        return b.y, {DEGREES: self.f_degrees(b.x)}


def questions(
    problem: Problem, method: Method, steps: Sequence[Step], arithmetic: Arithmetic, length: int
) -> Worksheet:
    formulas = problem.formula, problem.slope_formula
    hand = _Calculator(*(function_of(each, ["x"], arithmetic) for each in (*formulas, *map(in_degrees, formulas))))
    xs = []
    for n, start in enumerate(problem.starts):
        xs.append((yield Question(f"x{subscript(n)}", arithmetic.number(start))))
    if method.by_hand is None:
        for n in range(len(xs), min(length, len(steps))):
            yield Question(f"x{subscript(n)}", arithmetic.number(steps[n].x))
        return
    rules = {"midpoint": hand.midpoint, "tangent": hand.tangent, "chord": hand.chord, "cobweb": hand.cobweb}
    rule = rules[method.by_hand]
    a, b = Point(xs[0], hand.f(xs[0])), Point(xs[-1], hand.f(xs[-1]))
    other = (a, b)  # the half of the bracket that should have been dropped
    for n in range(len(xs), length):
        expected, slips = rule(a, b)
        if method.needs.bracket and n > 2:
            slips = {_HALF: rule(*other)[0]} | slips
        x = yield Question(f"x{subscript(n)}", expected, slips)
        new = Point(x, hand.f(x))
        if not method.needs.bracket:
            a, b = b, new
            continue
        if not min(a.x, b.x) <= new.x <= max(a.x, b.x):  # the student went on in the other half
            a, b = other
        kept = keep_sign_change(a, b, new) if sign(a.y) != sign(b.y) else (a, new)
        other = (a, new) if kept[0] is new else (new, b)
        a, b = kept
