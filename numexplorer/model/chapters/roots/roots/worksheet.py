"""The questions of a hand iteration, and the usual slips."""

from itertools import count
from typing import TYPE_CHECKING, Any

from numexplorer.model.arithmetic import sign
from numexplorer.model.chapters.roots.roots.methods import Point, chord_zero, keep_sign_change
from numexplorer.model.checking.marks import DEGREES, Question, Worksheet, in_degrees
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.formula.program import function_of
from numexplorer.model.notation import subscript

if TYPE_CHECKING:
    from numexplorer.model.chapters.roots.roots.run import RootRun

_SIGN = "the correction went the wrong way, which is a slip of sign"
_HALF = "the wrong half of the bracket was kept; f must change sign across it"


def worksheet(run: "RootRun", arithmetic: Arithmetic, length: int) -> Worksheet:
    method = run.scene.method
    f, df, f_degrees, df_degrees = (
        function_of(formula, ["x"], arithmetic)
        for formula in (run.formula, run.slope_formula, in_degrees(run.formula), in_degrees(run.slope_formula))
    )
    xs: list[Any] = []
    for start in run.starts:
        xs.append((yield Question(f"x{subscript(len(xs))}", arithmetic.number(start))))
    a, b = Point(xs[0], f(xs[0])), Point(xs[-1], f(xs[-1]))
    other = (a, b)  # the half of the bracket that should have been dropped

    def cut(ends: tuple[Point, Point]) -> Any:
        return (ends[0].x + ends[1].x) / 2 if method == "bisection" else chord_zero(*ends)

    for n in count(len(xs)):
        if n >= length or (method == "brent" and n >= len(run.steps)):
            return
        x, slips = xs[-1], {}
        if method == "newton":
            expected = x - f(x) / df(x)
            slips = {
                _SIGN: x + f(x) / df(x),
                DEGREES: x - f_degrees(x) / df_degrees(x),
                "f and f′ were swapped": x - df(x) / f(x),
                "f was not divided by f′": x - f(x),
            }
        elif method == "fixed-point":
            expected, slips = f(x), {DEGREES: f_degrees(x)}
        elif method == "brent":  # its choices depend on its whole past
            expected = arithmetic.number(run.steps[n].x)
        else:
            expected = cut((a, b))
            slips = {_HALF: cut(other)} if n > 2 and method != "secant" else {}
            if method != "bisection":
                slips |= {
                    _SIGN: 2 * b.x - expected,
                    DEGREES: chord_zero(Point(a.x, f_degrees(a.x)), Point(b.x, f_degrees(b.x))),
                }
        xs.append((yield Question(f"x{subscript(n)}", expected, slips)))
        new = Point(xs[-1], f(xs[-1]))
        if method == "secant":
            a, b = b, new
            continue
        if not min(a.x, b.x) <= new.x <= max(a.x, b.x):  # the student went on in the other half
            a, b = other
        kept = keep_sign_change(a, b, new) if sign(a.y) != sign(b.y) else (a, new)
        other = (a, new) if kept[0] is new else (new, b)
        a, b = kept
