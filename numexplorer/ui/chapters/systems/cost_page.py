"""The Cost page."""

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.chapters.systems.cost import ALGORITHMS, CostRun, exponents
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import card, label, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, draw_slope
from numexplorer.ui.widgets.tables.facts import Facts

_TIMED = "Dashed: the slopes that the counts predict"
_COUNTED = "Points: counted in a real run. Dashed: the formulas"
_FORMULAS = r",\qquad ".join(rf"\text{{{each.title}: }}{each.latex}" for each in ALGORITHMS.values())


class CostPage(PlotPage[CostRun]):
    topic_name = "cost"

    def build(self) -> QWidget:
        self.plot = self.add_plot("Cost against n", self._draw, "n", "")
        self.plot.x_axis.is_log = self.plot.y_axis.is_log = True
        self.growth, self.this_size = Facts("Exponents"), Facts("At this size")
        return split((self.picture(), 60), (card(self.growth, label(), self.this_size, label(), (self.table, 1)), 40))

    def scene_changed(self, before: Scene | None) -> None:
        self.plot.held = False

    def run_changed(self, run: CostRun) -> None:
        timed, fitted = run.method.is_timed, exponents(run.steps)
        self.plot.y_axis.title = "seconds" if timed else "operations"
        self.plot.frame(run.problem.sizes, [cost for step in run.steps for cost in step.costs.values()])
        self.hint.setText(_TIMED if timed else _COUNTED)
        rows = [
            (k, [each.title, f"{fitted[name]:.2f}" if fitted else "–", str(each.power)])
            for k, (name, each) in enumerate(ALGORITHMS.items())
        ]
        self.growth.show_rows(["exponent of n", "fitted", "theory"], rows)

    def position(self, run: CostRun) -> str:
        return f"n = {run.steps[self.step].n:,}" if run.steps else ""

    def step_changed(self, run: CostRun) -> None:
        self.formula.set_latex(_FORMULAS)
        if not run.steps:
            return
        step, before = run.steps[self.step], run.steps[max(0, self.step - 1)]
        timed, rows = run.method.is_timed, []
        for k, (name, each) in enumerate(ALGORITHMS.items()):
            cost = step.costs[name]
            figures = [f"{pretty(cost, 3)} s"] if timed else [f"{cost:,}", f"{each.formula(step.n):,}"]
            rows.append((k, [each.title, *figures, f"× {cost / before.costs[name]:.1f}"]))
        titles = ["time"] if timed else ["counted", "formula"]
        self.this_size.show_rows([f"n = {step.n:,}", *titles, f"vs {before.n:,}"], rows)

    def _draw(self, canvas: Canvas, run: CostRun) -> None:
        timed, ns, legend = run.method.is_timed, [step.n for step in run.steps], []
        for k, (name, each) in enumerate(ALGORITHMS.items()):
            costs = [step.costs[name] for step in run.steps]
            if not timed:
                sizes = np.unique(np.geomspace(2, min(canvas.limits(0)[1] + 1, 1e9), 80).astype(int)).tolist()
                canvas.line(sizes, [float(each.formula(n)) for n in sizes], k, 1.4, dashed=True)
            elif ns:
                draw_slope(canvas, ns[-1], costs[-1], each.power, k)
            draw_error_curve(canvas, ns, costs, k, joined=timed, current=self.step)
            legend.append((f"{each.title}, {each.whose}" if timed else each.title, k))
        canvas.legend(legend, right=False)
