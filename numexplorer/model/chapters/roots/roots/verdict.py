"""The verdict on a root finder's run: what was found, or why nothing was."""

import math
from itertools import pairwise

from numexplorer.model.arithmetic import TooManyDigits, is_finite, is_nan
from numexplorer.model.chapters.roots.roots.equation import Finding
from numexplorer.model.chapters.roots.roots.methods import Answer
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.chapters.roots.roots.reference import Reference
from numexplorer.model.chapters.roots.roots.remedies import bracket_remedy
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.inputs import MAX_STEPS
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.truth import patterns
from numexplorer.model.truth.rates import Rate

_MULTIPLE: dict[float, str] = {2: "a double root", 3: "a triple root"}


def judge(
    problem: Problem, answer: Answer, reference: Reference, observed: Rate | None, theory: Rate | None
) -> Verdict:
    if answer.ending == "no-bracket":
        return _no_bracket(problem, answer)
    if reference.root and reference.reached:
        return _success(problem, answer, reference.root, observed, theory)
    if reference.found and reference.found.kind != "root" and answer.steps[-1].bracket:
        return _discontinuity(reference.found)
    return _failure(problem, answer, reference)


def _success(problem: Problem, answer: Answer, root: Finding, observed: Rate | None, theory: Rate | None) -> Verdict:
    step, taken = answer.steps[answer.best], len(answer.steps) - len(problem.starts)
    error, size = root.distance(step.x), root.size
    allowed = 100 * problem.tol * size
    if problem.arithmetic.epsilon and not problem.tol_is_typed:
        allowed = min(allowed, max(math.sqrt(problem.arithmetic.epsilon), 2 * problem.tol) * size)
    dwarfed = 0 < abs(root.x) < 10 * error and error <= allowed  # near 0 the tolerance is an absolute one
    inaccurate, multiple = error > allowed or dwarfed, root.power > 1.01
    value = pretty(step.x, min(problem.arithmetic.digits, 40))
    if "/" in value and len(value) > 16:
        value = pretty(float(step.x), 17)
    what = "fixed point" if problem.seeks_fixed_point else "root"
    if dwarfed:
        sentences = [f"Stopped at {value}, but the {what} is {pretty(root.x)}, tiny beside the tolerance."]
        sentences.append("Start nearer.")
    elif inaccurate:
        cause = "the steps became small long before the error did"
        if root.equation.lost_in_round_off(*step.point):
            cause = f"in {problem.arithmetic.title}, round-off swamps f this close to the {what}"
        sentences = [f"Stopped at {value}, which is off by {pretty(error, 2)}: {cause}."]
    elif taken <= 0:
        sentences = [f"The starting value {value} is already a {what}."]
    else:
        goal = f"the fixed point {value}, where x = f(x)," if problem.seeks_fixed_point else value
        rough = f", with an error of {pretty(error, 2)}" if root.x and error > 1e-5 * abs(root.x) else ""
        sentences = [f"Converged to {goal} in {counted(taken, 'step')}{rough}."]
    if root.power == math.inf:
        sentences.append("The equation holds on a whole stretch around it.")
    elif multiple:
        kind = _MULTIPLE.get(root.power, f"a root of multiplicity {root.power:.3g}")
        effect = "f is very flat there" if theory is None or step.bracket else "convergence is only linear"
        sentences.append(f"This is {kind if root.power < 1000 else 'a root of no finite multiplicity'}, so {effect}.")
    if observed and not inaccurate:
        expected = f"; theory says {theory.order:.4g}" if theory else ""
        sentences.append(f"Observed order {observed.order:.2f}{expected}.")
    warnings = [code for code, holds in (("multiple-root", multiple), ("inaccurate", inaccurate)) if holds]
    return Verdict("ok", " ".join(sentences), warnings=tuple(warnings))


def _no_bracket(problem: Problem, answer: Answer) -> Verdict:
    a, b = answer.steps
    message = (
        f"No sign change: f({pretty(a.x)}) = {pretty(a.fx, 3)} and f({pretty(b.x)}) = {pretty(b.fx, 3)} "
        f"are both {'positive' if a.fx > 0 else 'negative'}. This method needs f to have opposite signs "
        "at x₀ and x₁."
    )
    return failed("no-bracket", message, bracket_remedy(problem, keep_method=True))


def _discontinuity(found: Finding) -> Verdict:
    where = f"The sign change at x = {pretty(found.x, 8)}"
    if found.kind == "pole":
        return failed("pole", f"{where} is a pole, not a root: |f| grows without bound as the bracket closes.")
    return failed("jump", f"{where} is a jump, not a root: f leaps across the axis without touching it.")


def _named(answer: Answer, k: int = -1) -> str:
    return f"x{subscript(k % len(answer.steps))} = {pretty(answer.steps[k].x)}"


def _failure(problem: Problem, answer: Answer, reference: Reference) -> Verdict:
    ending, xs = answer.ending, answer.recent()
    steps = [abs(b - a) for a, b in pairwise(xs)]
    near_root = reference.found is not None and reference.found.kind == "root"
    bounded = ending == "cycle" or (near_root and ending in ("converged", "step-limit", "digit-limit"))
    reason, message = ending, ""
    if not bounded and patterns.runs_away([abs(x) for x in xs], steps, cut_short=ending != "step-limit"):
        last = -1 if is_finite(answer.steps[-1].x) else -2
        reason = "diverged"
        message = f"Diverged: the iterates and their steps keep growing, as far as {_named(answer, last)}."
        if ending == "step-limit" and len(xs) < 50:
            limit = counted(problem.max_steps, "step")
            message += f" If they are heading for a distant root, it needs more than {limit}."
        elif problem.seeks_fixed_point:
            message += " Only a fixed point with |f′| < 1 attracts them."
        else:
            message += " The method is sure to converge only from a start near a root."
    elif ending in ("cycle", "step-limit", "digit-limit") and (length := patterns.period(xs)):
        values = " → ".join(pretty(x, 5) for x in xs[-length - 1 :][:5]) + (" → …" if length > 4 else "")
        reason, message = "cycle", f"Caught in a cycle of {length} values, {values}, which it will never leave."
    elif ending == "digit-limit":
        passed = TooManyDigits()
        return failed(ending, f"{passed.cause} Fractions grow longer with every step.", passed.remedy)
    elif ending == "step-limit":
        return _step_limit(problem, answer, reference.root)
    elif ending == "converged":
        reason, message = "false-root", _false_root(problem, answer, reference.root)
    elif ending == "cycle":
        message = f"Caught in a long cycle: {_named(answer)} has come up before."
    elif ending == "zero-slope":
        message = _flat(problem, answer)
    else:
        reason, message = "not-finite", _not_finite(problem, answer)
    return failed(reason, message, bracket_remedy(problem))


def _flat(problem: Problem, answer: Answer) -> str:
    if len(problem.starts) == 1:
        return f"Flat tangent: f′ is 0 at {_named(answer)}, so the tangent never meets the axis."
    return f"Flat secant: f is the same at {_named(answer, -2)} and {_named(answer)}, so the line never meets the axis."


def _not_finite(problem: Problem, answer: Answer) -> str:
    last = answer.steps[-1]
    if answer.ending == "no-slope":
        return f"No usable tangent: f′ is infinite or undefined at {_named(answer)}."
    if not is_finite(last.x):
        return f"The step from {_named(answer, -2)} overflows in {problem.arithmetic.title}."
    if not is_nan(last.fx):
        return f"f is infinite at {_named(answer)}: it has a pole there, or overflows."
    if last.kind == "start":
        return f"f has no real value at the start {_named(answer)}. Start inside its domain."
    return f"Left the domain: the step lands on {_named(answer)}, where f has no real value."


def _false_root(problem: Problem, answer: Answer, root: Finding | None) -> str:
    residual = problem.residual(*answer.steps[-1].point)
    name, value = "f(x) − x" if problem.seeks_fixed_point else "f", pretty(residual, 3)
    if residual == 0:
        claim = f"A zero that is no root: at {_named(answer)}, {name} is so small that it rounds to 0."
    else:
        claim = f"A small step that is no root: the method stops at {_named(answer)}, where {name} is {value}."
    truth = f"The root is at {pretty(root.x)}." if root else "At high precision there is no root at that place."
    return f"{claim} {truth}"


def _step_limit(problem: Problem, answer: Answer, root: Finding | None) -> Verdict:
    limit = f"the limit of {counted(problem.max_steps, 'step')}"
    last, first, residual = answer.steps[-1], answer.steps[0], problem.residual
    if root:
        more = min(10 * problem.max_steps, MAX_STEPS)
        remedy = Remedy(f"Allow {more:,} steps", {"max_steps": str(more)}) if more > problem.max_steps else None
        message = f"Still on its way at {limit}: {_named(answer)} is {pretty(root.distance(last.x), 2)} from the root."
        return failed("step-limit", message, remedy)
    if patterns.drifts(answer.recent()) and abs(residual(*last.point)) < abs(residual(*first.point)) / 100:
        message = (
            f"A small value that is no root: f has fallen to {pretty(last.fx, 2)}, but only because the curve "
            f"flattens towards the axis. At {limit} the iterates are still drifting away, at {_named(answer)}."
        )
    else:
        message = f"No convergence within {limit}: the iterates have not settled, and the last is {_named(answer)}."
    return failed("step-limit", message, bracket_remedy(problem))
