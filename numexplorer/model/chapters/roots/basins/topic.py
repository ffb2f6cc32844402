"""The inputs of `basins`, and the run that joins its parts."""

from collections.abc import Generator
from contextlib import closing

from numexplorer.model.chapters.roots.basins import kernel, table
from numexplorer.model.chapters.roots.basins.dynamics import Dynamics, find_dynamics
from numexplorer.model.chapters.roots.basins.methods import Answer, orbit
from numexplorer.model.chapters.roots.basins.picture import Picture, Shares, shares_of
from numexplorer.model.chapters.roots.basins.problem import Problem, read
from numexplorer.model.chapters.roots.basins.reference import measured_roots
from numexplorer.model.chapters.roots.basins.verdict import claim, judge
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs

_COARSE = 8  # pixels a side to each sample of the first, quick picture
_WORTH_COMPILING = 5_000_000  # pixels: the kernel is then ready before NumPy would be done

TOPIC = Topic(
    "basins",
    "which root Newton's method reaches from each complex start",
    {"newton": "Newton"},
    (
        Field("f", "f(z)", "a formula in z, such as z^3 - 1", "formula"),
        Field("at", "z₀", "a start whose orbit is listed, such as -1+i", optional=True),
        Field("window", "Window", "xmin; xmax; ymin; ymax", "list", default="-2; 2; -2; 2"),
        Field("size", "Size", "the picture's pixels", default="800x800", in_form=False),
        Field("tol", "Tolerance", "the step to stop at; 1e-8 for roots of ordinary size", optional=True),
        Field("max_steps", "Step limit", "the most steps from each start", default="64"),
        PARAMETERS,
    ),
    has_arithmetic=False,
    is_complex=True,
)


class BasinRun(Run[Problem, complex]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.dynamics: Dynamics | None = None
        self.pictures: list[Picture] = []  # the coarse one, then the full one
        self.answer = Answer()

    def generate(self) -> Generator[complex | None, None, Verdict]:
        problem = self.problem
        self.dynamics = dynamics = yield from find_dynamics(problem, self.dynamics)
        if problem.tol is None:
            self.reading.default_tolerance = dynamics.tol
        width, height = problem.size
        if width * height > _WORTH_COMPILING and dynamics.catalogue is None:
            kernel.warm_up()
        yield from self._render(dynamics, -(-width // _COARSE), -(-height // _COARSE))
        if problem.start is not None:
            converged = yield from orbit(dynamics.correction, problem.start, problem.max_steps, dynamics.tol)
            self.answer = Answer(converged, (yield from dynamics.root_at(self.steps[-1])) if converged else None)
        yield from self._render(dynamics, width, height)
        self.evaluations = self.pictures[-1].steps_taken
        shares = self.shares()
        said = claim(problem, self.steps, self.answer, shares)
        parts = yield from self.checking(said, measured_roots(problem, dynamics, shares))
        return judge(problem, dynamics, shares, said, parts)

    def _render(self, dynamics: Dynamics, width: int, height: int) -> Work[None]:
        picture = Picture(dynamics, self.problem.window, width, height)
        self.pictures.append(picture)
        with closing(picture.render()) as rendering:
            for _ in rendering:
                self.progress = picture.rows_done / height if len(self.pictures) == 2 else 0.0
                yield

    def shares(self) -> Shares:
        return shares_of(self.pictures, self.answer.reaches)

    def columns(self) -> list[Column]:
        return table.columns(self.answer)

    def row(self, k: int) -> Row:
        dynamics, reaches = self.dynamics, self.answer.reaches
        return table.row(k, self.steps[k], dynamics.roots[reaches].z if dynamics and reaches is not None else None)

    def summary(self) -> list[str]:
        return table.summary(self.shares())

    def result(self) -> Result:
        return table.result(self.answer, self.shares())

    def build_on(self, earlier: AnyRun) -> None:
        # While the user pans, the roots keep their numbers and colours.
        if isinstance(earlier, BasinRun) and self.shares_with(earlier, but=("window", "size", "at")):
            self.dynamics = earlier.dynamics


RUN = BasinRun
