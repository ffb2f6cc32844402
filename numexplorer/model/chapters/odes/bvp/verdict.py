"""The verdict on a boundary value problem."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles, is_finite
from numexplorer.model.chapters.odes.boundary import MAX_SHOTS
from numexplorer.model.chapters.odes.bvp.methods import MAX_NEWTON_STEPS, Answer, Shot, Step
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.chapters.odes.bvp.reference import Reference, Trouble, TrueSolution
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, display_name, pretty
from numexplorer.model.truth.judgement import UNCHECKED, Part, Truth, cause_of, known_digits, verdict_on, worst

_DIED_AWAY = 1e-8  # a value below this share of the largest |y| is judged against that
_USE_GRID = Remedy("Use finite differences", {"n": "200"}, method="finite-difference")
_TROUBLES = {  # by kind: the warning, and what was shown
    "many": ("ill-conditioned", "The problem is singular, as at resonance: it has infinitely many solutions."),
    "resonant": ("inaccurate", "The problem is singular, as at resonance: it has no solution."),
    "singular": ("inaccurate", "The problem has no solution: the equation is too singular at {}."),
    "undefined": ("inaccurate", "The problem has no solution: the equation has no real value at {}."),
    "not-found": ("unchecked", "No true solution was found near this one, so there may be none."),
    "unresolved": ("unchecked", "The true solution could not be pinned down, so the error is not known."),
}
_FAILURES = {
    "singular": "The grid's equations are singular.",
    "not-finite": "The equation has no finite value at some point of the grid.",
    "diverged": "Newton's method diverged.",
    "step-limit": f"Newton's method did not settle in {MAX_NEWTON_STEPS} steps.",
    "zero-slope": "The miss is the same for two guesses, so the secant is flat.",
}


def _name(problem: Problem, x: Real, primes: int = 0) -> str:
    return f"{display_name(problem.system.names[primes])}({pretty(x)})"


def _place(problem: Problem, x: Real) -> str:
    return f"{display_name(problem.system.variable)} = {pretty(x, 4)}"


def _how(problem: Problem, steps: Sequence[Step]) -> str:
    if problem.guesses:
        return counted(len(steps), "shot")
    return "one tridiagonal solve" if problem.is_linear else counted(len(steps) - 1, "Newton step")


def claim(problem: Problem, steps: Sequence[Step], answer: Answer) -> str:
    if answer.values is None or answer.slope is None or answer.nodes is None:
        return _failure(problem, steps, answer.ending, None).message
    named = [(_name(problem, x), y) for x, y in zip(problem.typed_at[:2], answer.values, strict=False)]
    is_slope = problem.ends[0].is_slope
    named.append((_name(problem, problem.as_typed.a, not is_slope), answer.nodes[1][0] if is_slope else answer.slope))
    digits = min(problem.arithmetic.digits, 6)
    return ", ".join(
        [*(f"{name} = {pretty(y, digits)}" for name, y in dict(named).items()), f"from {_how(problem, steps)}."]
    )


def judge(problem: Problem, steps: Sequence[Step], answer: Answer, reference: Reference | None) -> Verdict:
    if answer.nodes is None:
        return _failure(problem, steps, answer.ending, reference)
    if not isinstance(reference, TrueSolution):
        warning, why = _trouble(problem, reference) if reference else ("unchecked", UNCHECKED)
        found = claim(problem, steps, answer)
        if warning == "inaccurate":
            return Verdict("ok", f"{why} So these numbers mean nothing: {found}", warnings=(warning,), correct_digits=0)
        return Verdict("ok", f"{found} {why}", warnings=(warning,))
    if is_zero := not reference.size:  # y = 0 is judged against where the method started
        size = abs(steps[0].heights).max() or abs(steps[:2][-1].heights).max()
        reference = replace(reference, size=size, slope=Truth(0, 0, size / float(problem.b - problem.a)))
    values, slope, node = _parts(problem, answer, reference)
    parts = [*values, *filter(None, [slope]), node]
    poorest = worst(parts)
    cause, remedy = _cause(problem, steps, poorest, reference)
    if not reference.slope:
        cause = f"The true {_name(problem, problem.as_typed.a, 1)} is infinite, so the slope found means nothing."
    listed = [*values[:1], *filter(None, [slope])]
    if poorest not in listed and (cause or poorest is not node):
        listed = [*values[:1], poorest]
    lead = "; ".join(f"{part.name} = {part.shown(12)}, {part.error_text()}" for part in listed or [node])
    if is_zero:
        cause = cause or "The true solution is 0 everywhere."
    elif not cause and node.is_measured:
        cause = f"The largest error at a node is {pretty(node.error, 2)}."
    elif not (cause or problem.guesses):
        cause = "Any error at the nodes is too small to measure."
    sentences = f"{lead}, from {_how(problem, steps)}.", cause
    verdict = verdict_on(parts, *sentences, warnings=("inaccurate",) * (not reference.slope), remedy=remedy)
    if not reference.slope:
        return replace(verdict, is_right=False, correct_digits=0)
    if node in listed:
        return verdict
    # The worst node may lie where y passes through 0, so its digits are counted from the largest |y|.
    at_peak = replace(node, value=float(node.error), truth=Truth(0, node.uncertainty, reference.size))
    return replace(verdict, correct_digits=verdict_on([*parts[:-1], at_peak]).correct_digits)


def _parts(problem: Problem, answer: Answer, true: TrueSolution) -> tuple[list[Part], Part | None, Part]:
    """The values asked for, the slope unless it was given, and the node with the largest error."""
    assert answer.values is not None and answer.slope is not None and answer.nodes
    typed, (xs, ys), k = problem.as_typed, answer.nodes, true.worst_node
    a, b, again = float(typed.a), float(typed.b), true.unrounded
    allowed = _allowed(problem, true) if problem.guesses else (None, None)
    is_typed = problem.tol_is_typed and bool(problem.guesses)  # a grid's tolerance is only for Newton's method

    def part(value: Real, truth: Truth, x: float, swing: float, unrounded: Real | None, primes: int = 0) -> Part:
        swing = swing if swing > 2 * abs(truth.value) else 0
        name, limit = _name(problem, x, primes), allowed[primes]
        made = Part(value, truth, problem.arithmetic, name, limit, is_typed, unrounded, swing)
        # The tolerance is for each step, and the equation may magnify it. Ours is no promise until half its digits go.
        if not is_typed and made.grade == "missed":
            return replace(made, allowed=None) if made.error < min(math.sqrt(problem.tol), 0.01) * made.scale else made
        return made

    values = []
    for j, (x, value, truth) in enumerate(zip(problem.typed_at, answer.values, true.values, strict=True)):
        nearby = true.curve(np.clip(x + (b - a) / 50 * np.array([-1, 1]), a, b))
        swing = abs(nearby).min() if nearby[0] * nearby[1] < 0 else 0  # y passes through 0 here
        swing = true.size if abs(truth.value) < _DIED_AWAY * true.size else swing
        values.append(part(value, truth, x, swing, again.values[j] if again and again.values else None))
    slope = None
    if true.slope and not problem.ends[0].is_slope:
        slope = part(answer.slope, true.slope, a, true.steepest, again.slope if again else None, 1)
    k = 0 if not (values or slope or abs(float(ys[k]) - float(true.at(xs[k]).value)) > true.uncertainty) else k
    return (
        values,
        slope,
        part(ys[k], true.at(xs[k]), xs[k], true.size, again.nodes[1][k] if again and again.nodes else None),
    )


def _allowed(problem: Problem, true: TrueSolution) -> tuple[float, float]:
    """What a shot's tolerance allows in y and in y′. The miss in one shows in the other, over the length."""
    length = float(problem.b - problem.a)
    y, slope = problem.tol * (problem.units[0] + true.size), problem.tol * (problem.units[1] + true.steepest)
    return (max(y, slope * length), slope) if problem.ends[1].is_slope else (y, max(slope, y / length))


def _cause(problem: Problem, steps: Sequence[Step], part: Part, reference: TrueSolution) -> tuple[str, Remedy | None]:
    if part.grade not in ("missed", "no-digit"):
        return cause_of(part), None
    true = f"the true {part.name} is {part.truth_text()}."
    if not isinstance(shot := steps[-1], Shot):
        # Round-off grows as n² on a grid, and an equation that magnifies it magnifies the reference's too.
        is_clean = reference.uncertainty * problem.n**2 < reference.size / 100
        is_coarse = not part.is_rounding and (is_clean or part.unrounded is not None)
        return f"The grid is too coarse: {true}" if is_coarse else cause_of(part), None
    if abs(float(shot.miss)) > max(problem.allowed_miss, float(part.error) / 10):
        return f"The far end is too sensitive to aim at in {problem.arithmetic.title}: {true}", _USE_GRID
    if part.allowed is not None and part.error <= part.allowed:
        return f"The tolerance is too loose for a number of this size: {true}", None
    return (f"That is far outside the tolerance: {true}" if part.grade == "missed" else cause_of(part)), _USE_GRID


def _trouble(problem: Problem, trouble: Trouble) -> tuple[str, str]:
    warning, words = _TROUBLES[trouble.kind]
    return warning, words.format(_place(problem, trouble.x))


def _failure(problem: Problem, steps: Sequence[Step], ending: str, reference: Reference | None) -> Verdict:
    advice = "" if problem.is_linear else "There may be no solution."
    if problem.guesses and not problem.is_linear:
        advice = "Try other guesses; there may also be no solution."
    if isinstance(reference, Trouble) and reference.kind != "unresolved":
        advice = _trouble(problem, reference)[1]
    elif isinstance(reference, TrueSolution):
        a, is_slope = problem.as_typed.a, problem.ends[0].is_slope
        truth = reference.at(float(a)) if is_slope else reference.slope
        start = f", with {_name(problem, a, not is_slope)} = {known_digits(truth, 6)}" if truth else ""
        advice = f"The problem itself has one solution{start}."
    remedy = _USE_GRID if problem.guesses and isinstance(reference, TrueSolution) else None
    if ending == "lost" and isinstance(shot := steps[-1], Shot):
        ending, words = shot.solution.ending, f"The shot from {pretty(shot.guess)} {_fate(problem, shot)}."
        if not remedy and not isinstance(reference, Trouble) and _is_singular_at_start(problem):
            advice, remedy = "The equation is singular there, so no guess can help.", _USE_GRID
    elif ending == "shot-limit":
        ending, words = "step-limit", f"No shot hit the far end within {MAX_SHOTS} shots."
    elif ending == "too-fine":
        return failed("not-finite", f"The grid is too fine for {problem.arithmetic.title}.")
    elif ending == "overflow" or (ending == "diverged" and problem.is_linear):
        ending = "not-finite" if ending == "overflow" else ending
        words = f"The numbers overflow in {problem.arithmetic.title}."
    elif ending == "singular" and not problem.is_linear:
        words, advice = "The grid's equations are singular at Newton's guess, so it cannot take a step.", ""
    else:
        words = _FAILURES[ending]
    return failed(ending, f"{words} {advice}".rstrip(), remedy)


def _is_singular_at_start(problem: Problem) -> bool:
    """Has y″ no finite value at a, whatever the guess?"""
    f, left = problem.system.compiled(DOUBLE), problem.ends[0]
    size, given = problem.sizes[not left.is_slope], float(left.value)
    guesses = [share * size for share in (-3.7, -0.37, 0.0037, 0.37, 3.7, 3700)]
    starts = [(guess, given) if left.is_slope else (given, guess) for guess in guesses]
    return not any(is_finite(f(float(problem.a), *start)[1]) for start in starts)


def _fate(problem: Problem, shot: Shot) -> str:
    solution = shot.solution
    place, sizes = _place(problem, solution.ts[-1]), abs(doubles(solution.xs)).max(axis=1)
    if solution.ending not in ("blow-up", "not-finite"):
        return f"runs out of steps at {place}"
    if sizes[-1] > 1000 * max(sizes[0], 1):
        return f"{'grows too large' if problem.is_linear else 'blows up'} at {place}"
    return f"meets no finite value at {place}" if solution.ending == "not-finite" else f"cannot get past {place}"
