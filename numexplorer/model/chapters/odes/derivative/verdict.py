"""The error of a difference, and its cause: truncation, round-off, or a break in f."""

from collections.abc import Sequence
from decimal import Decimal

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.chapters.odes.derivative.methods import Method, Step
from numexplorer.model.chapters.odes.derivative.problem import Problem
from numexplorer.model.chapters.odes.derivative.reference import Absence, Reference
from numexplorer.model.chapters.odes.derivative.surroundings import Flaw
from numexplorer.model.core.numbers import Real, Wide
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import pretty
from numexplorer.model.truth.judgement import Part, cause_of, known_digits, verdict_on

_FLAWS = {
    "corner": "has a corner",
    "jump": "jumps",
    "pole": "grows without bound",
    "swings": "swings ever faster",
    "gap": "stops being defined",
}


def claim(method: Method, answer: Real) -> str:
    return f"{method.symbol} ≈ {pretty(answer)}." if is_finite(answer) else "The formula gives no finite value."


def judge(
    problem: Problem,
    method: Method,
    steps: Sequence[Step],
    answer: Real,
    reference: Reference | Absence | None,
    best: tuple[Decimal, Wide] | None,
) -> Verdict:
    if not is_finite(answer):
        return failed("not-finite", _failure(problem, method, steps))
    if isinstance(reference, Absence):
        message = f"The formula gives {pretty(answer, 3)}, but {method.symbol} does not exist here: {_why(reference)}."
        return Verdict("ok", message, warnings=("inaccurate",), correct_digits=0)
    if reference is None:
        part = Part(answer, None, problem.arithmetic)
        return verdict_on([part], claim(method, answer), "No reference could be found, so the error is not known.")
    unrounded = reference.unrounded or reference.truth  # h may be nothing but round-off
    part = Part(answer, reference.truth, problem.arithmetic, "derivative", unrounded=unrounded.value)
    lead = f"{method.symbol} ≈ {part.shown()}, {part.error_text()}."
    truncation = _gap(Part(unrounded.value, reference.truth, problem.arithmetic), unrounded.uncertainty)
    remedy = _remedy(part, best)
    if flaw := _blamed(problem, method, reference, part, truncation):
        where = pretty(flaw.x if abs(flaw.x) > abs(float(problem.h)) * 1e-20 else 0)
        cause = f"f {_FLAWS[flaw.kind]} at x = {where}, among the points, and the formula assumes that it is smooth."
        if 100 * part.error <= part.scale:
            return verdict_on([part], lead, cause)
        true = f"The true derivative is {part.truth_text()}."
        return verdict_on([part], lead, cause, true, warnings=("inaccurate",), remedy=remedy)
    if part.grade in ("round-off", "no-digit"):
        is_small = best and abs(float(best[0])) > abs(float(problem.h))
        advice = f"The step is too {'small' if is_small else 'large'}." if remedy else ""
        return verdict_on([part], lead, cause_of(part), advice, remedy=remedy)
    zero = "The true derivative is 0." * bool(answer and part.truth_text() == "0")
    round_off = _gap(Part(answer, unrounded, problem.arithmetic), 0)
    return verdict_on([part], lead, cause_of(part) or _shares(part, truncation, round_off), zero)


def _blamed(problem: Problem, method: Method, reference: Reference, part: Part, truncation: Wide) -> Flaw | None:
    """The break among the points, if it is large enough to have made the error."""
    flaw = reference.flaw
    if flaw is None or part.grade == "right" or (reference.unrounded and 2 * truncation <= part.error):
        return None
    return flaw if 10 * flaw.effect > truncation * abs(float(problem.h)) ** (method.derivative - 1) else None


def _gap(part: Part, uncertainty: Real) -> Wide:
    """The error, or 0 if it cannot be told from none."""
    return part.error if part.error > 4 * (part.uncertainty + uncertainty) else 0


def _shares(part: Part, truncation: Wide, round_off: Wide) -> str:
    if not (part.error and part.is_measured):
        return ""
    if not (truncation and round_off):
        return f"All of it is {'truncation' if truncation else 'round-off'}."
    if truncation > 20 * round_off:
        return f"That is truncation: round-off adds only {pretty(round_off, 2)}."
    if round_off > 20 * truncation:
        return f"That is round-off: truncation adds only {pretty(truncation, 2)}."
    return f"Truncation errs by {pretty(truncation, 2)}, and round-off by {pretty(round_off, 2)}."


def _remedy(part: Part, best: tuple[Decimal, Wide] | None) -> Remedy | None:
    """Only a step that was tried, and did far better."""
    if best is None or not 10 * best[1] < min(part.error, part.scale):
        return None
    return Remedy(f"Use h = {pretty(float(best[0]), 1)}", {"h": f"{float(best[0]):g}"})


def _why(absence: Absence) -> str:
    what = "f" if absence.derivative == 1 else "f′"
    if absence.kind == "sides-differ":
        left, right = absence.sides
        digits = next((count for count in range(4, 40) if known_digits(left, count) != known_digits(right, count)), 40)
        a, b = (known_digits(side, digits) if side.value else "0" for side in absence.sides)
        return f"{what} has a corner, with the slope {a} on the left and {b} on the right"
    if absence.kind == "infinite":
        return f"{what} jumps, or is infinitely steep"
    return "f has no finite value at x" if absence.kind == "no-value" else "f has no value on either side of x"


def _failure(problem: Problem, method: Method, steps: Sequence[Step]) -> str:
    if bad := next((step for step in steps if not is_finite(step.y)), None):
        return f"f has no finite value at {pretty(bad.x)}."
    if method.derivative == 2 and problem.h * problem.h == 0:
        return f"h² underflows to 0 in {problem.arithmetic.title}, and cannot be divided by."
    return "The difference overflows."
