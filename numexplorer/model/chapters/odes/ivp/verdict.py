"""The verdict on an initial value problem: each unknown on its own scale, on the way and at the end."""

from collections.abc import Sequence
from dataclasses import replace

from numexplorer.model.arithmetic import doubles, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.odes.adaptive import MAX_ATTEMPTS, Step
from numexplorer.model.chapters.odes.ivp.methods import Answer, RungeKutta
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.radau import TINY
from numexplorer.model.chapters.odes.ivp.reference import Reference
from numexplorer.model.chapters.odes.ivp.stability import instability, is_stiff, is_wave
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, display_name, pretty
from numexplorer.model.truth.judgement import MISS, Part, cause_of, verdict_on, worst

_IMPLICIT = Remedy("Use backward Euler", method="backward-euler")
_FIXED_IMPLICIT = replace(_IMPLICIT, inputs={"n": "200", "h": ""})
_FATES = {
    "blow-up": "The true solution blows up",
    "vertical": "The true solution's slope becomes infinite",
    "domain": "The true solution reaches the edge of the equations' domain",
}
_SENSITIVE = "Small errors grow too much here for any reference to be sure of the end."
_NO_REFERENCE = {
    "sensitive": _SENSITIVE,
    "overflow": "The true solution grows too large for a reference to follow.",
    "unfinished": "No reference could follow the solution to the end.",
}
_LOOSE = "The tolerance is too loose for a solution of this size."
_WRONG_TYPED = "The typed solution does not solve this problem, so it is not used."


def claim(problem: Problem, answer: Answer) -> str:
    where = f"{problem.system.variable} = {pretty(answer.last.t)}"
    if answer.ending != "done":
        return f"The method stopped at {where}."
    values = _listed(_parts(problem, answer, Reference(problem)))
    return f"At {where}, {values} after {_taken(answer)}."


def judge(problem: Problem, steps: Sequence[Step], answer: Answer, reference: Reference) -> Verdict:
    true, t = reference.solution, problem.system.variable
    true_end = f"{_FATES[true.ending]} at {t} = {pretty(true.ts[-1], 5)}." if true and true.ending in _FATES else ""
    z = instability(problem, steps, true, reference.path, answer.ending == "done")
    unstable = "" if z is None else _unstable(problem, z)
    remedy = _IMPLICIT if z is not None and not is_wave(z) and not true_end else None
    if answer.ending != "done":
        verdict = _failure(problem, steps, answer, reference, true_end, bool(unstable))
        if unstable and not true_end:  # the method's fault
            return replace(verdict, message=f"{verdict.message} {unstable}", warnings=("unstable",), remedy=remedy)
        return verdict
    wrong_typed = _WRONG_TYPED * reference.typed_is_wrong
    if true_end:
        message = f"{claim(problem, answer)} {true_end} Beyond it these numbers mean nothing. {wrong_typed}".strip()
        return Verdict("ok", message, warnings=("unstable",) * bool(unstable) + ("inaccurate",), correct_digits=0)
    parts = _parts(problem, answer, reference)
    part, astray = worst(parts), _astray(problem, reference)
    where = f" in {part.name}" * (len(parts) > 1 and part.truth is not None)
    found = f"{_listed(parts, part)}, {part.error_text()}{where}"
    lead = f"At {t} = {pretty(problem.t1)}, {found}, after {_taken(answer)}."
    cause = unstable or _cause(problem, part, reference, astray) or _aside(problem, steps, answer, part, reference)
    warnings = ("unstable",) * bool(unstable) + ("inaccurate",) * bool(wrong_typed or (astray and not unstable))
    verdict = verdict_on(parts, lead, cause, wrong_typed, warnings=warnings, remedy=remedy)
    if unstable and not wrong_typed:  # one fault gets one warning
        return replace(verdict, warnings=("unstable",))
    return replace(verdict, is_right=verdict.is_right and _worst_on_the_way(problem, reference) is None)


def _parts(problem: Problem, answer: Answer, reference: Reference) -> list[Part]:
    parts = []
    for i, (name, value) in enumerate(zip(problem.system.names, answer.last.x, strict=True)):
        truth = reference.ends[i] if reference.ends else None
        size = float(truth.size) if truth else abs(float(value))
        allowed = problem.tol * (problem.units[i] + size) if problem.tableau.is_adaptive else None
        unrounded = reference.unrounded[i] if reference.unrounded else None
        swing = size if truth and size > 1.001 * abs(truth.value) else 0
        parts.append(
            Part(value, truth, problem.arithmetic, display_name(name), allowed, problem.tol_is_typed, unrounded, swing)
        )
    return parts


def _listed(parts: list[Part], among: Part | None = None) -> str:
    """The first three unknowns, or two and this one."""
    shown = parts[:3] if among is None or among in parts[:3] else [*parts[:2], among]
    most = 17 if len(parts) == 1 else 10
    return ", ".join(
        f"{part.name} = {part.shown(3 if part.correct_digits == 0 else most)}" for part in shown
    ) + ", …" * (len(parts) > 3)


def _taken(answer: Answer) -> str:
    return counted(answer.accepted, "step") + f" and {answer.rejected:,} rejected" * (answer.rejected > 0)


def _unstable(problem: Problem, z: complex) -> str:
    what, growth = "a steady oscillation" if is_wave(z) else "what should decay", abs(problem.tableau.growth(z))
    rate = f"by {pretty(100 * (growth - 1), 2)}%" if growth < 1.5 else f"{pretty(growth, 3)}-fold"
    return f"Unstable: hλ = {pretty(z, 3)} is outside the stability region, so {what} grows {rate} each step."


def _cause(problem: Problem, part: Part, reference: Reference, astray: str) -> str:
    true, path = reference.solution, reference.path
    if part.grade in ("right", "as-asked"):
        return astray
    if part.grade == "unchecked":
        if true is None:
            return cause_of(part)
        is_lost = bool(part.truth and part.uncertainty > part.scale / 100 > 1e10 * TINY)
        return f"{_SENSITIVE if is_lost else _NO_REFERENCE.get(true.ending) or cause_of(part)} {astray}".strip()
    true_value = f"The true {part.name} is {part.truth_text()}."
    if part.is_rounding:
        return cause_of(part)
    if path and path.skipped:
        return f"{astray} {true_value}"
    if not problem.tableau.is_adaptive:
        return f"The steps are too long to follow the solution. {true_value}"
    if part.allowed is not None and MISS * part.allowed > part.scale:
        return f"{_LOOSE} {true_value}"
    return f"Each step's estimated error met the tolerance, but the errors grew. {true_value}"


def _astray(problem: Problem, reference: Reference) -> str:
    """What went so wrong on the way that it earns a warning, however good the end."""
    path, t = reference.path, problem.system.variable
    if path and path.skipped:
        start, end = path.skipped
        step = f"from {t} = {pretty(start, 4)} to {pretty(end, 4)}" if pretty(start, 4) != pretty(end, 4) else ""
        return f"The step {step or f'at {t} = {pretty(start, 4)}'} passed over a rapid change in the equations."
    i = _worst_on_the_way(problem, reference)
    if path is None or i is None:
        return ""
    if problem.tol_is_typed and path.shares[i] > 0.1 and path.errors[i] < problem.tol:
        return f"{_LOOSE} {_on_the_way(problem, reference, i)}"
    return _on_the_way(problem, reference, i) if path.shares[i] > (0.25 if problem.tableau.is_adaptive else 1) else ""


def _worst_on_the_way(problem: Problem, reference: Reference) -> int | None:
    """The unknown that strays most, of those that stray further than the tolerance and the arithmetic explain."""
    path, true = reference.path, reference.solution
    if path is None or true is None:
        return None
    rounding = min(10 * (problem.arithmetic.epsilon or 1e-16) ** 0.75, 0.25)
    strays = ((path.errors > MISS * problem.allowed(true.scales)) & (path.shares > rounding)) | (path.shares > 0.1)
    return int((path.shares * strays).argmax()) if strays.any() else None


def _on_the_way(problem: Problem, reference: Reference, i: int) -> str:
    if (path := reference.path) is None:
        return ""
    name, t = display_name(problem.system.names[i]), problem.system.variable
    return f"On the way, at {t} = {pretty(path.times[i], 4)}, {name} is off by {pretty(path.errors[i], 2)}."


def _aside(problem: Problem, steps: Sequence[Step], answer: Answer, part: Part, reference: Reference) -> str:
    """What is worth knowing of an answer that has no fault."""
    if problem.tableau.is_adaptive and answer.accepted > 100 and is_stiff(problem, steps):
        return "The problem is stiff: stability, not accuracy, keeps the steps small."
    if part.grade == "right" and (i := _worst_on_the_way(problem, reference)) is not None:
        return _on_the_way(problem, reference, i)
    if part.is_measured and part.error > part.own_size / 2 and part.error < part.scale / 10:
        peak = pretty(part.scale, 2)
        return f"The true {part.name} is {part.truth_text()}; the error is small only beside its peak of {peak}."
    return ""


def _failure(
    problem: Problem, steps: Sequence[Step], answer: Answer, reference: Reference, true_end: str, is_unstable: bool
) -> Verdict:
    ending, last, true = answer.ending, answer.last, reference.solution
    where, limit = f"{problem.system.variable} = {pretty(last.t, 6)}", f"the limit of {MAX_ATTEMPTS:,} attempts"
    if ending == "stiff" or (ending == "step-limit" and is_stiff(problem, steps)):
        message = f"Stiff: stability forces steps of {pretty(last.h, 2)}, which would pass {limit}. Stopped at {where}."
        return failed("stiff", message, _FIXED_IMPLICIT)
    if ending == "step-limit":
        return failed(ending, f"Only {where} was reached within {limit}.")
    if ending == "no-convergence":
        advice = true_end or "Take smaller steps."
        return failed(ending, f"Newton's method found no solution of the implicit step from {where}. {advice}")
    title, goes_on = problem.arithmetic.title, "The true solution goes on." * bool(true and true.complete)
    fate = "" if is_unstable and not true_end else true_end or goes_on
    if _overflows(problem, answer):
        reason = "not-finite" if ending == "not-finite" and max(map(abs, map(float, last.x))) <= 1e30 else "blow-up"
        return failed(reason, f"The numbers overflow in {title} after {where}. {fate}".strip())
    if ending == "not-finite":
        return failed(ending, f"The equations have no finite value just after {where}. {fate * bool(last.h)}".strip())
    if true and true.ending in ("blow-up", "vertical"):
        return failed("blow-up", f"{true_end} The steps shrink to nothing on the way there.")
    stalled = f"At {where} the step is too small to advance {problem.system.variable} in {title}."
    if (
        goes_on
        and (x := reference.at(float(last.t)))
        and true
        and (abs(doubles(last.x) - doubles(x)) > true.scales).any()
    ):
        lost = f"The method lost the solution, and its steps shrink to nothing at {where}. {goes_on}"
        return failed("step-limit", f"{lost} Try a tighter tolerance.")
    return failed("step-limit", f"{stalled} {fate}".strip())


def _overflows(problem: Problem, answer: Answer) -> bool:
    """Did the numbers pass the arithmetic's range, as against leaving the equations' domain or stalling?"""
    if answer.ending == "blow-up" and not problem.tableau.is_adaptive:
        return True
    wide, last = precise(20), answer.last
    t, x = wide.number(last.t), list(map(wide.number, last.x))
    if problem.tableau.is_adaptive:
        values = [*x, *problem.system.compiled(wide)(t, *x)]
    elif problem.tableau.is_implicit:
        values = list(problem.system.compiled(wide)(t, *x))
    else:  # with no limit to the range, the step that failed shows how large its numbers became
        stepper, h = RungeKutta(problem.tableau, problem.system, wide), wide.number(problem.h)
        values = [*stepper.step(t, x, h), *(slope for stage in stepper.slopes(t, x, h) for slope in stage)]
    sizes = [float(100 * abs(value)) for value in values if is_finite(value)]
    return any(not is_finite(problem.arithmetic.number(size)) for size in sizes)
