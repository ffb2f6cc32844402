"""A run: a method's steps on one scene, computed a slice at a time."""

import contextlib
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Generic, Literal, TypeVar

import numpy as np

from numexplorer.model.core.reading import Reading
from numexplorer.model.core.table import Column, Result, Row, Sheet
from numexplorer.model.core.verdict import InputError, LimitPassed, Verdict, failed
from numexplorer.model.core.work import T, Work

ProblemT = TypeVar("ProblemT")
StepT = TypeVar("StepT")
Goal = Literal["answer", "verdict", "pictures"]

CHECK_SECONDS = 6  # of computing; with the painting in between, that stays under ten


class Run(ABC, Generic[ProblemT, StepT]):
    """A topic's subclass only joins its parts, and keeps what they gave for the page to show.

    A problem that is long to read, such as a table, comes as work. No page sees the run before `is_read`.
    """

    problem: ProblemT
    blank_result: ClassVar[Result] = {}  # for a run that passes a limit while it is being read

    def __init__(self, reading: Reading, problem: ProblemT | Work[ProblemT]) -> None:
        self.reading = reading
        self.scene = reading.scene
        self.arithmetic = reading.arithmetic
        self._taken: list[StepT] = []
        self.steps: Sequence[StepT] = self._taken  # a method whose steps all come at once may put its own here
        self.verdict: Verdict | None = None
        self.error: InputError | None = None  # input that proved unusable on the way
        self.claim = ""  # the method's answer in words, while it is being checked
        self.evaluations = 0
        self.progress: float | None = None  # from 0 to 1, where that can be known
        self._checked_for = 0.0
        if not isinstance(problem, Generator):
            self.problem = problem
        self._work = self._read_and_generate(problem)
        self._exploring = self.explore()

    # For a topic to fill in

    @abstractmethod
    def generate(self) -> Generator[StepT | None, None, Verdict]:
        """Yield each step, or None just to pause, and return the verdict."""

    @abstractmethod
    def columns(self) -> list[Column]:
        """The columns of the iterate table."""

    @abstractmethod
    def row(self, k: int) -> Row:
        """Step k by column key."""

    @abstractmethod
    def result(self) -> Result:
        """The answer, or as much of it as there is."""

    def summary(self) -> list[str]:
        """Lines for the command line, where the table and the verdict leave part of the answer out."""
        return []

    def sheets(self) -> dict[str, Sheet]:
        return {"steps": Sheet(self.columns(), len(self.steps), self.row)} if self.steps else {}

    def build_on(self, earlier: "AnyRun") -> None:
        """A chance, before the first step, to reuse work from the page's previous run."""

    def explore(self) -> Work[None]:
        """Further work after the verdict that only the pictures need, such as the error against h."""
        yield from ()

    # For a topic to use

    def report(self, share: float) -> None:
        self.progress = share

    def checking(self, claim: str, check: Work[T]) -> Work[T | None]:
        """Show the method's answer now, and check it meanwhile. None if that takes too long."""
        self.claim, self.progress = claim, None
        yield
        with contextlib.closing(check):
            try:
                while self._checked_for < CHECK_SECONDS:
                    began = time.perf_counter()
                    next(check)
                    self._checked_for += time.perf_counter() - began
                    yield
            except StopIteration as end:
                return end.value
        return None

    def shares_with(self, other: "AnyRun", but: tuple[str, ...]) -> bool:
        """Is the other run of the same problem, apart from these inputs?"""
        blank = dict.fromkeys(but, "")
        return other.scene.with_inputs(blank).problem() == self.scene.with_inputs(blank).problem()

    # For whoever started the run

    @property
    def is_read(self) -> bool:
        return hasattr(self, "problem")

    @property
    def is_answered(self) -> bool:
        """The method has ended, though its check may not have."""
        return bool(self.claim or self.verdict)

    def advance(self, seconds: float = math.inf, goal: Goal = "verdict") -> bool:
        """Compute for about so long, and say whether the goal is reached."""
        deadline = time.perf_counter() + seconds
        if not (reached := self._take_steps(deadline, goal)) or goal != "pictures" or self.error or not self.is_read:
            return reached
        with np.errstate(all="ignore"), contextlib.suppress(InputError):
            for _ in self._exploring:
                if time.perf_counter() >= deadline:
                    return False
        return True

    def stop(self) -> None:
        """End the run where it is, keeping its steps."""
        self._exploring.close()
        if self.verdict is None:
            self._work.close()
            so_far = "Stopped before the end. What was computed so far is shown."
            self.verdict = failed("stopped", f"{self.claim} Stopped before this was checked." if self.claim else so_far)

    def _read_and_generate(self, problem: ProblemT | Work[ProblemT]) -> Generator[StepT | None, None, Verdict]:
        if isinstance(problem, Generator):
            self.problem = yield from problem
        return self._concluded((yield from self.generate()))

    def _concluded(self, verdict: Verdict) -> Verdict:
        cautions = self.reading.cautions
        return replace(
            verdict,
            message=" ".join([verdict.message, *dict.fromkeys(caution.message for caution in cautions)]),
            warnings=tuple(dict.fromkeys([*verdict.warnings, *(caution.code for caution in cautions)])),
        )

    def _take_steps(self, deadline: float, goal: Goal) -> bool:
        try:
            with np.errstate(all="ignore"):  # inf and nan are results here
                while self.verdict is None and not (self.claim and goal == "answer"):
                    step = next(self._work)
                    if step is not None:
                        self._taken.append(step)
                    if time.perf_counter() >= deadline:
                        break
        except StopIteration as end:
            self.verdict = end.value
        except LimitPassed as limit:
            self.verdict = failed(limit.reason, limit.cause, limit.remedy)
        except InputError as error:
            self.error = error
            self.verdict = error.verdict()
        return self.is_answered if goal == "answer" else self.verdict is not None


AnyRun = Run[Any, Any]
