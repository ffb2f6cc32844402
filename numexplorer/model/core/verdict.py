"""How a run ends, in one vocabulary for every topic."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

Badge = Literal["tick", "approximate", "caution", "cross", "waiting"]


@dataclass(frozen=True)
class Remedy:
    """A change to the scene that mends a failure, offered as a button."""

    label: str
    inputs: Mapping[str, str] = field(default_factory=dict)
    method: str | None = None
    arithmetic: str | None = None


@dataclass(frozen=True)
class Verdict:
    outcome: Literal["ok", "failed", "invalid"]
    message: str
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    remedy: Remedy | None = None
    is_right: bool = False  # checked, and right to the tolerance or to the arithmetic
    correct_digits: int | None = None  # of the worst part of the answer

    @property
    def badge(self) -> Badge:
        if self.outcome != "ok":
            return "waiting" if self.reason in ("stopped", "needs-pivot") else "cross"
        return "caution" if self.warnings else "tick" if self.is_right else "approximate"


def failed(reason: str, message: str, remedy: Remedy | None = None) -> Verdict:
    return Verdict("failed", message, reason, remedy=remedy)


class InputError(Exception):
    """Input that cannot be used. `span` is the stretch of the field's text at fault."""

    def __init__(
        self, cause: str, field: str = "", span: tuple[int, int] | None = None, remedy: Remedy | None = None
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.field = field
        self.span = span
        self.remedy = remedy

    def verdict(self, label: str = "") -> Verdict:
        name = label or self.field
        return Verdict("invalid", f"{name}: {self.cause}" if name else self.cause, remedy=self.remedy)


class LimitPassed(InputError):
    """`invalid` before a run has begun, and `failed` for this reason during it."""

    reason: str


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Lay any InputError at this field's door."""
    try:
        yield
    except InputError as error:
        error.field = error.field or name
        raise
