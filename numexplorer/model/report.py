"""A finished run as plain data: what `solve --json` prints."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from numexplorer.model.attempt import first_wrong
from numexplorer.model.notation import to_json
from numexplorer.model.run import Run
from numexplorer.model.scene import Scene
from numexplorer.model.topics import start
from numexplorer.model.verdict import InputError, Verdict

KEPT_AT_EACH_END = 1000


def kept_steps(count: int) -> list[int]:
    if count <= 2 * KEPT_AT_EACH_END:
        return list(range(count))
    return [*range(KEPT_AT_EACH_END), *range(count - KEPT_AT_EACH_END, count)]


def finish(scene: Scene) -> tuple[Verdict, Run[Any] | None]:
    """Run a scene to its end. Invalid input has a verdict and no run."""
    try:
        run = start(scene)
    except InputError as error:
        return error.verdict(), None
    run.advance()
    assert run.verdict is not None
    return run.verdict, None if run.error else run


def report(verdict: Verdict, run: Run[Any] | None = None) -> dict[str, Any]:
    marking = {"first_wrong": first_wrong(run.marks)} if run and run.inputs.topic.has_attempt else {}
    with np.errstate(all="ignore"):
        return {
            "outcome": verdict.outcome,
            "reason": verdict.reason,
            "message": verdict.message,
            "warnings": list(verdict.warnings),
            "steps": [to_json(run.row(k)) for k in kept_steps(len(run.steps))] if run else [],
            "evaluations": run.evaluations if run else 0,
            "result": to_json(run.result()) | marking if run else {},
        }


def report_of(scene: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return report(*finish(Scene.from_dict(scene)))
    except InputError as error:
        return report(error.verdict())
