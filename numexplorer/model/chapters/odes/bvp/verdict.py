"""The verdict on a boundary value problem."""

from collections.abc import Sequence

from numexplorer.model.chapters.odes.boundary import MAX_SHOTS
from numexplorer.model.chapters.odes.bvp.methods import MAX_NEWTON_STEPS, Answer, Iterate, Shot, Step
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.chapters.odes.bvp.reference import FinerGrids, Reference, SmallerSteps
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty

_USE_GRID = Remedy("Use finite differences", {"n": "200"}, method="finite-difference")
_TRY_AGAIN = "Try other guesses; there may also be no solution."
_FATES = {"blow-up": "blows up", "not-finite": "leaves the equation's domain"}
_FAILURES = {
    "singular": "The equations are singular, so the problem has no solution or infinitely many.",
    "not-finite": "The equation has no finite value at some point of the grid.",
    "diverged": "Newton's method diverged. The problem may have no solution.",
    "step-limit": f"Newton's method did not settle in {MAX_NEWTON_STEPS} steps. There may be no solution.",
    "zero-slope": "The miss is the same for two guesses, so the secant is flat. The problem may have no solution.",
}


def judge(problem: Problem, steps: Sequence[Step], answer: Answer, reference: Reference | None) -> Verdict:
    if answer.values is None or answer.slope is None:
        return _failure(problem, steps, answer.ending)
    name, digits = problem.system.names[0], min(problem.arithmetic.digits, 8)
    values = [f"{name}({pretty(x)}) = {pretty(y, digits)}" for x, y in zip(problem.at[:2], answer.values, strict=False)]
    found = ", ".join([*values, f"{name}′({pretty(problem.a)}) = {pretty(answer.slope, digits)}"])
    if isinstance(reference, SmallerSteps):
        return _of_shots(problem, f"{found}, after {counted(len(steps), 'shot')}.", reference)
    is_linear = isinstance(steps[0], Iterate) and steps[0].system  # it needed no first guess
    how = "one tridiagonal solve" if is_linear else counted(len(steps) - 1, "Newton step")
    return _of_grid(f"{found}, by {how}.", reference)


def _of_grid(message: str, reference: FinerGrids | None) -> Verdict:
    if reference is None:
        message += " Finer grids do not agree with each other, so the true problem may have no solution."
        return Verdict("ok", message, warnings=("inaccurate",))
    if reference.error < reference.noise:
        message += f" Any error at the nodes is too small to measure: under about {pretty(reference.noise, 1)}."
    else:
        message += f" The largest error at a node is {pretty(reference.error, 2)}."
    lost = reference.lost_half
    return Verdict("ok", message + " Round-off has taken half the digits." * lost, warnings=("inaccurate",) * lost)


def _of_shots(problem: Problem, message: str, again: SmallerSteps) -> Verdict:
    size = min(1 + abs(again.shot.solution.smooth[1][:, 0]).max(), 1e3 * (1 + abs(float(problem.ends[1].value))))
    if not abs(again.miss) <= max(100 * problem.tol, 1e-11) * size:
        message += f" With smaller steps the same shot misses by {pretty(again.miss, 2)}:"
        message += " the problem is too sensitive for shooting, or has no solution."
        return Verdict("ok", message, warnings=("inaccurate",), remedy=_USE_GRID)
    if again.sensitivity < 1e-6 * min(1, float(problem.b - problem.a)):
        message += " Other guesses hit the far end just as well, so the answer is not determined."
        return Verdict("ok", message, warnings=("ill-conditioned",))
    return Verdict("ok", f"{message} The last misses the far end by {pretty(abs(again.shot.miss), 2)}.")


def _failure(problem: Problem, steps: Sequence[Step], ending: str) -> Verdict:
    if ending == "lost" and isinstance(shot := steps[-1], Shot):
        fate = f"{_FATES.get(shot.solution.ending, 'runs out of steps')} at x = {pretty(shot.solution.ts[-1], 4)}"
        return failed(shot.solution.ending, f"The shot from {pretty(shot.guess)} {fate}. {_TRY_AGAIN}")
    if ending == "shot-limit":
        return failed("step-limit", f"No shot hit the far end within {MAX_SHOTS} shots. {_TRY_AGAIN}")
    if ending == "too-fine":
        return failed("not-finite", f"The grid is too fine for {problem.arithmetic.title}.")
    return failed(ending, _FAILURES[ending])
