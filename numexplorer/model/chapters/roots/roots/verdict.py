"""The verdict on a root finder's run: what was found, or why nothing was."""

import math
from itertools import pairwise
from typing import TYPE_CHECKING

from numexplorer.model.arithmetic import TooManyDigits, is_finite, is_nan
from numexplorer.model.chapters.roots.roots.methods import Step
from numexplorer.model.chapters.roots.roots.reference import Finding
from numexplorer.model.chapters.roots.roots.remedies import bracket_remedy
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import MAX_STEPS
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.truth import patterns

if TYPE_CHECKING:
    from numexplorer.model.chapters.roots.roots.run import RootRun

_MULTIPLE: dict[float, str] = {2: "a double root", 3: "a triple root"}


def judge(run: "RootRun", ending: str) -> Work[Verdict]:
    """`ending` is why the iteration stopped. Stopping as "converged" is only a claim."""
    if ending == "no-bracket":
        return _no_bracket(run)
    if not run.steps:
        return _failure(run, ending, None)
    step, reference = _best(run), run.reference
    found = None
    if is_finite(step.x):
        x = reference.number(step.x)
        size = abs(x) + reference.scale
        near = 2 * max(run.tol, run.arithmetic.epsilon) * size
        found = yield from reference.locate(x, near, max(near, size / 2))
        if found and found.kind == "root" and _is_answer(run, step, found, ending):
            run.answer, run.root = step, found
            yield from run.measure_rates()
            return _success(run, step, found)
    if ends := run.steps[-1].bracket:
        found = yield from reference.between(*(reference.number(end.x) for end in ends))
    if found and found.kind != "root" and ends:
        return _discontinuity(found)
    if found and found.kind == "root" and ending in ("converged", "step-limit", "digit-limit"):
        run.root = found
        yield from run.measure_rates()
    return _failure(run, ending, found)


def _best(run: "RootRun") -> Step:
    last = run.steps[-1]
    if run.method.stops_itself and last.bracket and abs(last.bracket[1].y) < abs(last.fx):
        return next(step for step in reversed(run.steps) if step.x is last.bracket[1].x)
    return last


def _is_answer(run: "RootRun", step: Step, root: Finding, ending: str) -> bool:
    error = run.reference.distance(step.x, root.x)
    if ending == "not-finite":
        return False
    if ending != "digit-limit" and run.lost_in_round_off(step):
        return True  # as near as this arithmetic can tell, however the iteration ended
    if ending in ("cycle", "zero-slope"):
        return bool(error <= max(run.small_step(step.x), 4 * run.arithmetic.epsilon * abs(root.x)))
    # A slow method stops some way short. Far short, it has merely stalled.
    size = abs(root.x) + run.reference.scale
    return ending == "converged" and error <= max(min(1e5 * run.tol, 0.02), 2 * run.tol) * size


def _success(run: "RootRun", step: Step, root: Finding) -> Verdict:
    error = run.reference.distance(step.x, root.x)
    size = abs(root.x) + run.reference.scale
    allowed = 100 * run.tol * size
    if run.arithmetic.epsilon and not run.inputs.given("tol"):
        allowed = min(allowed, max(math.sqrt(run.arithmetic.epsilon), 2 * run.tol) * size)
    dwarfed = 0 < abs(root.x) < 10 * error and error <= allowed  # near 0 the tolerance is an absolute one
    inaccurate, multiple = error > allowed or dwarfed, root.power > 1.01
    value = pretty(step.x, min(run.arithmetic.digits, 40))
    if "/" in value and len(value) > 16:
        value = pretty(float(step.x), 17)
    what = "fixed point" if run.seeks_fixed_point else "root"
    if dwarfed:
        sentences = [
            f"Stopped at {value}, but the {what} is {pretty(root.x)}, tiny beside the tolerance. Start nearer."
        ]
    elif inaccurate:
        cause = (
            f"in {run.arithmetic.title}, round-off swamps f this close to the {what}"
            if run.lost_in_round_off(step)
            else "the steps became small long before the error did"
        )
        sentences = [f"Stopped at {value}, which is off by {pretty(error, 2)}: {cause}."]
    elif run.steps_taken == 0:
        sentences = [f"The starting value {value} is already a {what}."]
    else:
        goal = f"the fixed point {value}, where x = f(x)," if run.seeks_fixed_point else value
        rough = f", with an error of {pretty(error, 2)}" if root.x and error > 1e-5 * abs(root.x) else ""
        sentences = [f"Converged to {goal} in {counted(run.steps_taken, 'step')}{rough}."]
    if root.power == math.inf:
        sentences.append("The equation holds on a whole stretch around it.")
    elif multiple:
        kind = _MULTIPLE.get(root.power, f"a root of multiplicity {root.power:.3g}")
        effect = "f is very flat there" if run.theory is None or step.bracket else "convergence is only linear"
        sentences.append(f"This is {kind if root.power < 1000 else 'a root of no finite multiplicity'}, so {effect}.")
    if run.observed and not inaccurate:
        theory = f"; theory says {run.theory.order:.4g}" if run.theory else ""
        sentences.append(f"Observed order {run.observed.order:.2f}{theory}.")
    warnings = [code for code, holds in (("multiple-root", multiple), ("inaccurate", inaccurate)) if holds]
    return Verdict("ok", " ".join(sentences), warnings=tuple(warnings))


def _no_bracket(run: "RootRun") -> Verdict:
    a, b = run.steps
    message = (
        f"No sign change: f({pretty(a.x)}) = {pretty(a.fx, 3)} and f({pretty(b.x)}) = {pretty(b.fx, 3)} "
        f"are both {'positive' if a.fx > 0 else 'negative'}. This method needs f to have opposite signs "
        "at x₀ and x₁."
    )
    return failed("no-bracket", message, bracket_remedy(run, keep_method=True))


def _discontinuity(found: Finding) -> Verdict:
    where = f"The sign change at x = {pretty(found.x, 8)}"
    if found.kind == "pole":
        return failed("pole", f"{where} is a pole, not a root: |f| grows without bound as the bracket closes.")
    return failed("jump", f"{where} is a jump, not a root: f leaps across the axis without touching it.")


def _named(run: "RootRun", k: int = -1) -> str:
    return f"x{subscript(k % len(run.steps))} = {pretty(run.steps[k].x)}"


def _failure(run: "RootRun", ending: str, found: Finding | None) -> Verdict:
    xs, steps = run.recent()
    bounded = run.root is not None or ending == "cycle"
    reason, message = ending, ""
    if not bounded and patterns.runs_away([abs(x) for x in xs], steps, cut_short=ending != "step-limit"):
        last = -1 if is_finite(run.steps[-1].x) else -2
        reason = "diverged"
        message = f"Diverged: the iterates and their steps keep growing, as far as {_named(run, last)}."
        if ending == "step-limit" and len(xs) < 50:
            message += f" If they are heading for a distant root, it needs more than {counted(run.max_steps, 'step')}."
        elif run.seeks_fixed_point:
            message += " Only a fixed point with |f′| < 1 attracts them."
        else:
            message += " The method is sure to converge only from a start near a root."
    elif ending in ("cycle", "step-limit", "digit-limit") and (length := patterns.period(xs)):
        values = " → ".join(pretty(x, 5) for x in xs[-length - 1 :][:5]) + (" → …" if length > 4 else "")
        reason, message = (
            "cycle",
            f"Caught in a cycle of {length} values, {values}, which it will never leave.",
        )
    elif ending == "digit-limit":
        limit = TooManyDigits()
        return failed(ending, f"{limit.cause} Fractions grow longer with every step.", limit.remedy)
    elif ending == "step-limit":
        return _step_limit(run, xs)
    elif ending == "converged":
        reason, message = "false-root", _false_root(run, found)
    elif ending == "cycle":
        message = f"Caught in a long cycle: {_named(run)} has come up before."
    elif ending == "zero-slope":
        message = _flat(run)
    else:
        reason, message = "not-finite", _not_finite(run, ending)
    return failed(reason, message, bracket_remedy(run))


def _flat(run: "RootRun") -> str:
    if run.method.starts == 1:
        return f"Flat tangent: f′ is 0 at {_named(run)}, so the tangent never meets the axis."
    return f"Flat secant: f is the same at {_named(run, -2)} and {_named(run)}, so the line never meets the axis."


def _not_finite(run: "RootRun", ending: str) -> str:
    last = run.steps[-1]
    if ending == "no-slope":
        return f"No usable tangent: f′ is infinite or undefined at {_named(run)}."
    if not is_finite(last.x):
        return f"The step from {_named(run, -2)} overflows in {run.arithmetic.title}."
    if not is_nan(last.fx):
        return f"f is infinite at {_named(run)}: it has a pole there, or overflows."
    if last.kind == "start":
        return f"f has no real value at the start {_named(run)}. Start inside its domain."
    return f"Left the domain: the step lands on {_named(run)}, where f has no real value."


def _false_root(run: "RootRun", found: Finding | None) -> str:
    last = run.steps[-1]
    name, value = "f(x) − x" if run.seeks_fixed_point else "f", pretty(run.residual(last), 3)
    if run.residual(last) == 0:
        claim = f"A zero that is no root: at {_named(run)}, {name} is so small that it rounds to 0."
    else:
        claim = f"A small step that is no root: the method stops at {_named(run)}, where {name} is {value}."
    truth = (
        f"The root is at {pretty(found.x)}."
        if found and found.kind == "root"
        else "At high precision there is no root at that place."
    )
    return f"{claim} {truth}"


def _step_limit(run: "RootRun", xs: list[float]) -> Verdict:
    limit = f"the limit of {counted(run.max_steps, 'step')}"
    last, first = run.steps[-1], run.steps[0]
    error: Real = run.true_error(-1)
    if error is not None and _closing_in(run):
        more = min(10 * run.max_steps, MAX_STEPS)
        remedy = Remedy(f"Allow {more:,} steps", {"max_steps": str(more)}) if more > run.max_steps else None
        message = f"Still on its way at {limit}: {_named(run)} is {pretty(error, 2)} from the root."
        return failed("step-limit", message, remedy)
    run.root = run.observed = run.theory = None
    if patterns.drifts(xs) and abs(run.residual(last)) < abs(run.residual(first)) / 100:
        message = (
            f"A small value that is no root: f has fallen to {pretty(last.fx, 2)}, but only because the curve "
            f"flattens towards the axis. At {limit} the iterates are still drifting away, at {_named(run)}."
        )
    else:
        message = f"No convergence within {limit}: the iterates have not settled, and the last is {_named(run)}."
    return failed("step-limit", message, bracket_remedy(run))


def _closing_in(run: "RootRun") -> bool:
    errors: list[Real] = [run.true_error(k) for k in range(max(0, len(run.steps) - 8), len(run.steps))]
    return bool(run.steps[-1].bracket) or all(b < a for a, b in pairwise(errors))
