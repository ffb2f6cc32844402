"""A run: a method's steps on one scene, computed a slice at a time."""

import contextlib
import math
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from numexplorer.model.arithmetic import Arithmetic, TooManyDigits
from numexplorer.model.attempt import MOST_ENTRIES, Mark, Worksheet, entries_of, mark, summary_of
from numexplorer.model.inputs import Inputs
from numexplorer.model.verdict import InputError, Verdict, failed

StepT = TypeVar("StepT")
T = TypeVar("T")

# A long computation that pauses now and then, so that the window can paint.
Work = Generator[None, None, T]


class Returning(Generic[T]):
    """Loop over a generator, and afterwards read what it returned."""

    def __init__(self, generator: Generator[T, None, Any]) -> None:
        self._generator = generator
        self.value: Any = None

    def __iter__(self) -> Iterator[T]:
        self.value = yield from self._generator


def quietly(steps: Generator[Any, None, T]) -> Work[T]:
    """Use a method for its result: its steps become mere pauses."""
    for _ in (returning := Returning(steps)):
        yield
    return returning.value


def completed(work: Generator[Any, None, T]) -> T:
    """Do it all now."""
    deque(returning := Returning(work), maxlen=0)
    return returning.value


def until_digit_limit(steps: Generator[T, None, str]) -> Generator[T, None, str]:
    """Let fractions that outgrow their limit end an iteration like any other cause."""
    try:
        return (yield from steps)
    except TooManyDigits:
        return "digit-limit"


@dataclass(frozen=True)
class Column:
    key: str  # in a row, and in JSON
    title: str
    digits: int | None = None  # shown rounded to so many; None shows all
    error: str | None = None  # key of the error that says which of its digits are correct
    minor: bool = False  # left out where room is short


@dataclass(frozen=True)
class Sheet:
    """A table to export."""

    columns: list[Column]
    count: int
    row: Callable[[int], dict[str, Any]]


class Run(ABC, Generic[StepT]):
    """A topic subclasses this: it reads its inputs in `__init__` and computes in `generate`."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.scene = inputs.scene
        self.arithmetic = inputs.arithmetic
        self.steps: list[StepT] = []
        self.verdict: Verdict | None = None
        self.error: InputError | None = None  # input that proved unusable on the way
        self.evaluations = 0
        self.marks: list[Mark] = []  # for the scene's `attempt`
        self.progress: float | None = None  # from 0 to 1, where that can be known
        self._work = self._generate_and_mark()
        self._exploring = self.explore()

    @abstractmethod
    def generate(self) -> Generator[StepT | None, None, Verdict]:
        """Yield each step, or None just to pause, and return the verdict."""

    @abstractmethod
    def columns(self) -> list[Column]:
        """The columns of the iterate table."""

    @abstractmethod
    def row(self, k: int) -> dict[str, Any]:
        """Step k by column key."""

    @abstractmethod
    def result(self) -> dict[str, Any]:
        """The answer, or as much of it as there is."""

    def summary(self) -> list[str]:
        """Lines for the command line, where the table and the verdict leave part of the answer out."""
        return []

    def sheets(self) -> dict[str, Sheet]:
        return {"steps": Sheet(self.columns(), len(self.steps), self.row)} if self.steps else {}

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        """The questions of this problem by hand; about `length` of them, where they could go on for ever."""
        yield from ()

    def marked(self, attempt: str) -> list[Mark]:
        entries = entries_of(attempt)[:MOST_ENTRIES]
        with np.errstate(all="ignore"):
            return mark(lambda arithmetic: self.worksheet(arithmetic, max(6, len(entries) + 2)), self.inputs, entries)

    def report(self, share: float) -> None:
        self.progress = share

    def shares_with(self, other: "Run[Any]", but: tuple[str, ...]) -> bool:
        """Is the other run of the same problem, apart from these inputs?"""
        blank = dict.fromkeys(but, "")
        return other.scene.with_inputs(blank).problem() == self.scene.with_inputs(blank).problem()

    def build_on(self, earlier: "Run[Any]") -> None:
        """A chance, before the first step, to reuse work from the page's previous run."""

    def explore(self) -> Work[None]:
        """Further work after the verdict that only the pictures need, such as the error against h."""
        yield from ()

    def advance(self, seconds: float = math.inf, explore: bool = False) -> bool:
        """Compute for about so long, and say whether all is done."""
        deadline = time.perf_counter() + seconds
        if not self._take_steps(deadline) or not explore or self.error:
            return self.verdict is not None
        with np.errstate(all="ignore"), contextlib.suppress(InputError):
            for _ in self._exploring:
                if time.perf_counter() >= deadline:
                    return False
        return True

    def _generate_and_mark(self) -> Generator[StepT | None, None, Verdict]:
        verdict = yield from self.generate()
        if not (self.inputs.topic.has_attempt and self.inputs.given("attempt")):
            return verdict
        entries = entries_of(self.inputs.text("attempt"))
        if len(entries) > MOST_ENTRIES:
            raise InputError(f"This passes the limit of {MOST_ENTRIES} numbers.", "attempt")
        self.marks = self.marked(self.inputs.text("attempt"))
        if unread := next((each.text for each in self.marks if each.text and each.right is None), ""):
            raise InputError(f"“{unread[:40]}” is not a number.", "attempt")
        extra = f" Only {len(self.marks)} of the {len(entries)} numbers have anything to be checked against."
        summary = summary_of(self.marks) if self.marks else ""
        return replace(
            verdict, message=f"{verdict.message} {summary}".strip() + extra * (len(entries) > len(self.marks))
        )

    def _take_steps(self, deadline: float) -> bool:
        try:
            with np.errstate(all="ignore"):  # inf and nan are results here
                while self.verdict is None:
                    step = next(self._work)
                    if step is not None:
                        self.steps.append(step)
                    if time.perf_counter() >= deadline:
                        break
        except StopIteration as end:
            self.verdict = self._with_cautions(end.value)
        except TooManyDigits as limit:
            self.verdict = failed("digit-limit", limit.cause, limit.remedy)
        except InputError as error:
            self.error = error
            self.verdict = error.verdict()
        return self.verdict is not None

    def stop(self) -> None:
        """End the run where it is, keeping its steps."""
        self._exploring.close()
        if self.verdict is None:
            self._work.close()
            self.verdict = failed("stopped", "Stopped before the end. What was computed so far is shown.")

    def _with_cautions(self, verdict: Verdict) -> Verdict:
        cautions = self.inputs.cautions
        return replace(
            verdict,
            message=" ".join([verdict.message, *dict.fromkeys(caution.message for caution in cautions)]),
            warnings=tuple(dict.fromkeys([*verdict.warnings, *(caution.code for caution in cautions)])),
        )
