"""The picture of an initial value problem: its field, its path, and the inside of one step."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.chapters.odes.adaptive import Step, dormand_prince
from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.chapters.odes.ivp.methods import plain_stepper
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.topic import IvpRun
from numexplorer.model.chapters.odes.ivp.trajectory import Trajectory
from numexplorer.model.chapters.odes.solution import Solution, integrate
from numexplorer.model.chapters.odes.tableaux import Row
from numexplorer.model.core.numbers import Doubles, Real
from numexplorer.model.core.work import completed
from numexplorer.model.formula.latex import name_latex
from numexplorer.model.formula.program import Program
from numexplorer.model.notation import subscript, tex
from numexplorer.ui.widgets.plots.canvas import Canvas

_FIELD_SPACING = 30  # pixels


class Path:
    """A run's accepted steps as rows of (t, x₁, x₂, …), gathered as they come."""

    def __init__(self, run: IvpRun) -> None:
        self.run, self._seen = run, 0
        self._row_room, self._index_room = np.empty((1100, 1 + len(run.problem.x0))), np.empty(1100, int)
        self.rows, self.indices = self._row_room[:0], self._index_room[:0]

    def catch_up(self) -> None:
        new = [(k, step) for k, step in enumerate(self.run.steps[self._seen :], self._seen) if step.accepted]
        self._seen = len(self.run.steps)
        if not new:
            return
        old, count = len(self.rows), len(self.rows) + len(new)
        if count > len(self._row_room):  # in big leaps, as copying a long path is a visible pause
            size = max(count, 10 * len(self._row_room))
            self._row_room, self._index_room = np.empty((size, self.rows.shape[1])), np.empty(size, int)
            self._row_room[:old], self._index_room[:old] = self.rows, self.indices
        self.rows, self.indices = self._row_room[:count], self._index_room[:count]
        self.rows[old:], self.indices[old:] = doubles([(step.t, *step.x) for _, step in new]), [k for k, _ in new]

    def up_to(self, cursor: int) -> Doubles:
        rows = self.rows[: np.searchsorted(self.indices, cursor, side="right")]
        every = len(rows) // 20_000 + 1
        return rows if every == 1 else np.vstack([rows[::every], rows[-1]])


def rows_of(solution: Solution | Trajectory) -> Doubles:
    return np.column_stack(solution.smooth)


def draw_field(canvas: Canvas, system: System, axes: tuple[int, int], t: float) -> None:
    """Where two axes decide the direction: t against one unknown, or the plane of two."""
    across = np.linspace(*canvas.limits(0), int(canvas.width / _FIELD_SPACING) + 2)[1:-1]
    up = np.linspace(*canvas.limits(1), int(canvas.height / _FIELD_SPACING) + 2)[1:-1]
    xs, ys = (grid.ravel() for grid in np.meshgrid(across, up))
    point = [xs, ys] if axes[0] == 0 else [np.full_like(xs, t), xs, ys]
    rates = [1.0, *Program(system.slopes, [system.variable, *system.names], DOUBLE)(*point)]
    dx, dy = (np.asarray(rates[axis]) + 0 * xs for axis in axes)
    length = np.hypot(dx / canvas.view.width * canvas.width, dy / canvas.view.height * canvas.height) / 8
    dx, dy = dx / length, dy / length
    canvas.segments((xs - dx, ys - dy), (xs + dx, ys + dy), "muted", 1, 0.35)
    if axes[0]:  # in a phase plane the way along the line matters
        canvas.segments((xs + 0.6 * dx, ys + 0.6 * dy), (xs + dx, ys + dy), "muted", 2.6, 0.45)


@dataclass(frozen=True)
class Inside:
    """One step taken apart. Rows are (t, x₁, x₂, …)."""

    points: Doubles  # where each slope is taken
    slopes: list[Sequence[Real]]  # at each stage
    rates: Doubles  # the same, with 1 for t in front
    h: Real
    end: Doubles
    local: Doubles  # the true solution from the step's own start

    @staticmethod
    def of(problem: Problem, start: Step, step: Step) -> "Inside":
        slopes = plain_stepper(problem.tableau, problem.system, problem.arithmetic).slopes(start.t, start.x, step.h)
        rates = np.column_stack([np.ones(len(slopes)), doubles(slopes)])
        points = doubles([start.t, *start.x]) + float(step.h) * doubles(problem.tableau.matrix()) @ rates
        local = integrate(dormand_prince(problem.system.compiled(DOUBLE)), start.t, start.x, step.t, 1e-12, 150)
        return Inside(points, slopes, rates, step.h, doubles([step.t, *step.x]), rows_of(completed(local)))


def draw_inside(
    canvas: Canvas, inside: Inside, axes: tuple[int, int], stages: int, colour: int, true_end: Doubles | None
) -> None:
    a, b = axes
    canvas.line(inside.local[:, a], inside.local[:, b], 2, 2.2)
    for i, (point, rate) in enumerate(zip(inside.points[:stages], inside.rates, strict=False)):
        reach = 0.16 * float(inside.h) * rate
        canvas.line([inside.local[0, a], point[a]], [inside.local[0, b], point[b]], 3, 1, 0.6, dashed=True)
        canvas.line([point[a] - reach[a], point[a] + reach[a]], [point[b] - reach[b], point[b] + reach[b]], 3, 3)
        canvas.dots(point[a], point[b], 3, 4, hollow=True)
        canvas.text(point[a], point[b], f"k{subscript(i + 1)}", 3, (-0.6, 1 if i % 2 else -1), bold=True)
    if stages > len(inside.points):
        for name, target, role in (("local error", inside.local[-1], 2), ("global error", true_end, "muted")):
            if target is not None and len(target) > max(axes):
                canvas.line([inside.end[a], target[a]], [inside.end[b], target[b]], role, 1.6, dashed=True)
                canvas.dots(target[a], target[b], role, 4)
                canvas.text(target[a], target[b], name, role, (1, 0))


def _letters(system: System) -> tuple[str, str]:
    """For the variable and the unknown: the user's own, if they can take a subscript and are not the method's."""
    if len(system.names) > 1:
        return "t", r"\mathbf{x}"
    own = name_latex(system.variable), name_latex(system.names[0])
    return own if all(len(letter) == 1 and letter not in "fhkn" for letter in own) else ("t", "x")


def step_latex(problem: Problem, k: int, step: Step, inside: Inside | None, stage: int | None) -> str:
    """As in the course, each kᵢ has the step in it. A system shows its first unknown."""
    (t, x), tableau = _letters(problem.system), problem.tableau

    def vector(values: Sequence[Real]) -> str:
        texts = [tex(value, 7 if len(values) == 1 else 4) for value in values[:3]] + [r"\ldots"] * (len(values) > 3)
        return texts[0] if len(values) == 1 else rf"\left({','.join(texts)}\right)"

    def combination(weights: Row) -> str:
        signed = [("+" if w > 0 else "-") + (tex(abs(w)) if abs(w) != 1 else "") for w in weights]
        terms = [f"{signed[j]}k_{{{j + 1}}}" for j, w in enumerate(weights) if w]
        return "".join(terms) if len(terms) <= 4 else rf"{terms[0]}+\cdots {terms[-1]}"

    if k == 0:
        return f"{x}_0={vector(step.x)}"
    if inside and stage is not None:
        c = tableau.c[stage]
        time = f"{t}_n" + (f"+{tex(c) if c != 1 else ''}h" if c else "")
        value = vector([inside.h * slope for slope in inside.slopes[stage]])
        return rf"k_{{{stage + 1}}}=h\,f\left({time},\;{x}_n{combination(tableau.a[stage])}\right)={value}"
    if tableau.is_adaptive:
        fate = r"\text{accept}" if step.accepted else r"\text{reject}"
        strain = r"\frac{\text{estimated error}}{\text{tolerance}}"
        return rf"h={tex(step.h, 3)},\qquad{strain}={tex(step.strain, 2)},\qquad {fate}"
    rule = f"+h\\,f({t}_{{{k}}},{x}_{{{k}}})" if tableau.is_implicit else combination(tableau.b)
    return f"{x}_{{{k}}}={x}_{{{k - 1}}}{rule}={vector(step.x)}"
