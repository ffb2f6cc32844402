"""The run of a topic that can be worked by hand."""

from abc import abstractmethod
from dataclasses import replace

import numpy as np

from numexplorer.model.checking.marks import MOST_ENTRIES, Mark, Worksheet, entries_of, mark, summary_of
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.run import ProblemT, Run, StepT
from numexplorer.model.core.verdict import InputError, Verdict
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs


class MarkedRun(Run[ProblemT, StepT]):
    """Its verdict ends with the marks for the scene's `attempt`."""

    def __init__(self, inputs: Inputs, problem: ProblemT | Work[ProblemT]) -> None:
        super().__init__(inputs, problem)
        self._inputs = inputs
        self.marks: list[Mark] = []

    @abstractmethod
    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        """The questions of this problem by hand; about `length` of them, where they could go on for ever."""

    def marked(self, attempt: str) -> list[Mark]:
        entries = entries_of(attempt)[:MOST_ENTRIES]
        with np.errstate(all="ignore"):
            return mark(lambda arithmetic: self.worksheet(arithmetic, max(6, len(entries) + 2)), self._inputs, entries)

    def _concluded(self, verdict: Verdict) -> Verdict:
        if self._inputs.given("attempt"):
            entries = entries_of(attempt := self._inputs.text("attempt"))
            if len(entries) > MOST_ENTRIES:
                raise InputError(f"This passes the limit of {MOST_ENTRIES} numbers.", "attempt")
            self.marks = self.marked(attempt)
            if unread := next((each.text for each in self.marks if each.text and each.right is None), ""):
                raise InputError(f"“{unread[:40]}” is not a number.", "attempt")
            extra = f" Only {len(self.marks)} of the {len(entries)} numbers have anything to be checked against."
            message = f"{verdict.message} {summary_of(self.marks) if self.marks else ''}".strip()
            verdict = replace(verdict, message=message + extra * (len(entries) > len(self.marks)))
        return super()._concluded(verdict)
