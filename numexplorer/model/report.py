"""A finished run as plain data: what `solve --json` prints."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from numexplorer.model.checking.marks import first_wrong
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError, Verdict
from numexplorer.model.notation import to_json
from numexplorer.model.topics import start

KEPT_AT_EACH_END = 1000


def kept_steps(count: int) -> list[int]:
    if count <= 2 * KEPT_AT_EACH_END:
        return list(range(count))
    return [*range(KEPT_AT_EACH_END), *range(count - KEPT_AT_EACH_END, count)]


def finish(scene: Scene) -> tuple[Verdict, AnyRun | None]:
    """Run a scene to its end. Invalid input has a verdict and no run."""
    try:
        run = start(scene)
    except InputError as error:
        return error.verdict(), None
    run.advance()
    assert run.verdict is not None
    return run.verdict, None if run.error else run


def report(verdict: Verdict, run: AnyRun | None = None) -> dict[str, Any]:
    marking = {"first_wrong": first_wrong(run.marks)} if isinstance(run, MarkedRun) else {}
    with np.errstate(all="ignore"):
        return {
            "outcome": verdict.outcome,
            "reason": verdict.reason,
            "message": verdict.message,
            "warnings": list(verdict.warnings),
            "steps": [to_json(run.row(k)) for k in kept_steps(len(run.steps))] if run else [],
            "evaluations": run.evaluations if run else 0,
            "result": to_json(run.result() if run.is_read else run.blank_result) | marking if run else {},
            "correct_digits": verdict.correct_digits,
        }


def report_of(scene: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return report(*finish(Scene.from_dict(scene)))
    except InputError as error:
        return report(error.verdict())
