"""The verdict on a root finder's run: what was found, or why nothing was."""

import math
from dataclasses import replace
from itertools import pairwise

from numexplorer.model.arithmetic import DOUBLE, TooManyDigits, is_finite, is_nan
from numexplorer.model.chapters.roots.roots.equation import Finding
from numexplorer.model.chapters.roots.roots.methods import Answer
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.chapters.roots.roots.reference import Reference
from numexplorer.model.chapters.roots.roots.remedies import bracket_remedy, nearer_remedy
from numexplorer.model.core.numbers import Wide
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.inputs import MAX_STEPS
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.truth import patterns
from numexplorer.model.truth.judgement import UNCHECKED, Part, cause_of, verdict_on

_MULTIPLE: dict[float, str] = {2: "a double root", 3: "a triple root"}
_FLAT_START = "As typed, x₀ has a flat tangent: only rounding let the first step be taken."


def claim(problem: Problem, answer: Answer) -> str:
    if answer.ending != "converged":
        return "The method found no root."
    return f"x ≈ {pretty(answer.x)} after {counted(_steps_taken(problem, answer), 'step')}."


def judge(problem: Problem, answer: Answer, reference: Reference | None) -> Verdict:
    if reference is None and answer.ending == "converged":
        return verdict_on([Part(answer.x, None, problem.arithmetic)], claim(problem, answer), UNCHECKED)
    reference = reference or Reference()
    if answer.ending == "no-bracket":
        return _no_bracket(problem, answer, reference.start_is_rounded)
    if reference.root and reference.reached:
        return _success(problem, answer, reference, reference.root)
    if reference.found and reference.found.kind != "root" and answer.steps[-1].bracket:
        return _discontinuity(reference.found)
    verdict = _blurred(problem, answer) if reference.is_blurred else _failure(problem, answer, reference)
    return replace(verdict, message=f"{_FLAT_START} {verdict.message}") if reference.start_is_rounded else verdict


def _steps_taken(problem: Problem, answer: Answer) -> int:
    return max(len(answer.steps) - len(problem.starts), 0)


def _sought(problem: Problem) -> str:
    return "fixed point" if problem.seeks_fixed_point else "root"


def _allowed(problem: Problem, root: Finding) -> Wide:
    """The tolerance is a relative one. A root at 0 has only the starts to be measured by."""
    if not root.x:
        return max(problem.loose_step(0), min(problem.tol, problem.arithmetic.tolerance) * root.size)
    is_relative = problem.tol_is_typed or not 1e-290 < root.size < 1e290
    return problem.tol * root.size if is_relative else problem.own_step(root.x)


def _success(problem: Problem, answer: Answer, reference: Reference, root: Finding) -> Verdict:
    name, allowed = _sought(problem), _allowed(problem, root)
    unrounded = root.x if reference.is_swamped else None  # with a true f, the method would have gone on to the root
    part = Part(answer.x, root.truth, problem.arithmetic, name, allowed, problem.tol_is_typed, unrounded)
    half = math.sqrt(problem.arithmetic.epsilon or DOUBLE.epsilon) * root.size
    if part.grade == "missed" and not problem.tol_is_typed and part.error < half:
        part = replace(part, allowed=None)  # nobody asked for our own tolerance, and most digits are right
    lead = f"x ≈ {part.shown()}, {part.error_text()}"
    lead += f": the {name} is 0." if answer.x != 0 and not root.x and part.grade != "no-digit" else "."
    shape, warnings = _shape(problem, answer, reference, root), ["multiple-root"] * (root.power > 1.01)
    if reference.is_blurred:
        width = pretty(problem.small_step(answer.x), 2)
        crowd = f"The tolerance allows ±{width} here, which holds many roots, so it singles out none."
        return verdict_on([part], lead, crowd, warnings=[*warnings, "inaccurate"])
    if part.grade in ("right", "as-asked"):
        return verdict_on([part], lead, _progress(problem, answer, reference, part), shape, warnings=warnings)
    cause, remedy = cause_of(part), None
    if part.grade != "unchecked" and not part.is_rounding:
        # Beside a small root the tolerance is in effect an absolute one.
        if root.x and problem.loose_step(answer.x) > max(10 * allowed, part.error / 20):
            cause += f" The {name} is far smaller than the start, so the tolerance lets the method stop too soon."
            remedy = nearer_remedy(problem, root)
        else:
            cause += " The steps became small long before the error did."
    elif part.grade == "missed" and reference.is_swamped and allowed > problem.arithmetic.epsilon * root.size:
        cause = f"In {problem.arithmetic.title}, round-off swamps f this close to the {name}."
    return verdict_on([part], lead, cause, shape, warnings=warnings, remedy=remedy)


def _progress(problem: Problem, answer: Answer, reference: Reference, part: Part) -> str:
    if not (taken := _steps_taken(problem, answer)):
        nearly = "" if part.grade == "right" else f", as far as {problem.arithmetic.title} can tell"
        return f"This starting value is already a {part.name}{nearly}."
    steps, observed, theory = counted(taken, "step"), reference.observed, reference.theory
    text = f"Converged to the {part.name} in {steps}"
    if part.grade != "right" and part.is_rounding:
        text = f"Round-off in {problem.arithmetic.title} ends the progress after {steps}"
    elif part.grade != "right":
        text = f"The stopping rule was met after {steps}"
    if reference.start_is_rounded:
        return f"{text}. {_FLAT_START}"
    if observed is None:
        return f"{text}."
    return f"{text}. Observed order {observed.order:.2f}{f'; theory says {theory.order:.4g}' if theory else ''}."


def _shape(problem: Problem, answer: Answer, reference: Reference, root: Finding) -> str:
    if root.power == math.inf:
        return "The equation holds on a whole stretch around it."
    if root.power <= 1.01:
        return ""
    if problem.seeks_fixed_point:
        return "Here f′ = 1, so the curve touches the line y = x, and iterates near it only creep."
    kind = _MULTIPLE.get(root.power, f"a root of multiplicity {root.power:.3g}")
    is_slow = reference.theory is not None and not answer.steps[-1].bracket and not reference.is_swamped
    effect = "convergence is only linear" if is_slow else "f is very flat there"
    return f"This is {kind if root.power < 1000 else 'a root of no finite multiplicity'}, so {effect}."


def _blurred(problem: Problem, answer: Answer) -> Verdict:
    where = _named(answer, answer.best)
    message = f"No single root: the method stops at {where}, where many roots of f lie within its last few digits."
    return failed("false-root", message, bracket_remedy(problem))


def _no_bracket(problem: Problem, answer: Answer, by_rounding: bool) -> Verdict:
    a, b = answer.steps
    message = (
        f"No sign change: f({pretty(a.x)}) = {pretty(a.fx, 3)} and f({pretty(b.x)}) = {pretty(b.fx, 3)} "
        f"are both {'positive' if a.fx > 0 else 'negative'}. "
    )
    if by_rounding:
        message += f"As typed the bracket does hold a root, but rounding to {problem.arithmetic.title} hides it."
    else:
        message += "This method needs f to have opposite signs at x₀ and x₁."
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
    cut_short = ending not in ("step-limit", "digit-limit")  # a limit may fall on any one leap of a wandering run
    if not bounded and patterns.runs_away([abs(x) for x in xs], steps, cut_short):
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
    elif ending == "cycle" and reference.is_swamped and reference.found and near_root:
        message = (
            f"Round-off in {problem.arithmetic.title} keeps the iterates circling the {_sought(problem)}: "
            f"{_named(answer)} has come up before, with an error of {pretty(reference.found.distance(answer.x), 2)}."
        )
    elif ending in ("cycle", "step-limit", "digit-limit") and (length := patterns.period(xs)):
        values = " → ".join(pretty(x, 5) for x in xs[-length - 1 :][:5]) + (" → …" if length > 4 else "")
        reason, message = "cycle", f"Caught in a cycle of {length} values, {values}, which it will never leave."
    elif ending == "digit-limit":
        passed = TooManyDigits()
        return failed(ending, f"{passed.cause} Fractions grow longer with every step.", passed.remedy)
    elif ending == "step-limit":
        return _step_limit(problem, answer, reference)
    elif ending == "converged":
        reason, message = "false-root", _false_root(problem, answer, reference.root)
    elif ending == "cycle":
        message = f"Caught in a cycle: {_named(answer)} has come up before."
    elif ending == "zero-slope":
        message = _flat(problem, answer) + _swamping(problem, reference)
    else:
        reason, message = "not-finite", _not_finite(problem, answer, reference.is_swamped)
    return failed(reason, message, bracket_remedy(problem))


def _swamping(problem: Problem, reference: Reference) -> str:
    return f" In {problem.arithmetic.title}, round-off swamps f there." * reference.is_swamped


def _flat(problem: Problem, answer: Answer) -> str:
    if len(problem.starts) == 1:
        return f"Flat tangent: f′ is 0 at {_named(answer)}, so the tangent never meets the axis."
    before, last = _named(answer, -2), _named(answer)
    if pretty(answer.steps[-2].x) == pretty(answer.steps[-1].x):
        before, last = last, "the iterate just beside it"
    return f"Flat secant: f is the same at {before} and {last}, so the line never meets the axis."


def _not_finite(problem: Problem, answer: Answer, has_value: bool) -> str:
    last = answer.steps[-1]
    if answer.ending == "no-slope":
        return f"No usable tangent: f′ is infinite or undefined at {_named(answer)}."
    if not is_finite(last.x):
        return f"The step from {_named(answer, -2)} overflows in {problem.arithmetic.title}."
    if has_value:
        return (
            f"f has a finite value at {_named(answer)}, but {problem.arithmetic.title} cannot compute it: "
            "part of the formula overflows or is rounded away."
        )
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
    truth = (
        f"The root is {pretty(root.distance(answer.x), 2)} away, at {pretty(root.x)}."
        if root
        else "At high precision there is no root at that place."
    )
    return f"{claim} {truth}"


def _step_limit(problem: Problem, answer: Answer, reference: Reference) -> Verdict:
    limit = f"the limit of {counted(problem.max_steps, 'step')}"
    last, first, residual = answer.steps[-1], answer.steps[0], problem.residual
    if root := reference.root:
        more = min(10 * problem.max_steps, MAX_STEPS)
        remedy = Remedy(f"Allow {more:,} steps", {"max_steps": str(more)}) if more > problem.max_steps else None
        gap = pretty(root.distance(last.x), 2)
        message = f"Still on its way at {limit}: {_named(answer)} is {gap} from the {_sought(problem)}."
        return failed("step-limit", message, remedy)
    if patterns.drifts(answer.recent()) and abs(residual(*last.point)) < abs(residual(*first.point)) / 100:
        message = (
            f"A small value that is no root: f has fallen to {pretty(last.fx, 2)}, but only because the curve "
            f"flattens towards the axis. At {limit} the iterates are still drifting away, at {_named(answer)}."
        )
    else:
        message = f"No convergence within {limit}: the iterates have not settled, and the last is {_named(answer)}."
        message += _swamping(problem, reference)
    return failed("step-limit", message, bracket_remedy(problem))
