"""Marking a hand calculation.

A topic sets a worksheet: a generator that yields each question and is sent the value to go on from. It is
gone through twice, once with the student's numbers as typed and once with the right ones unrounded, because
a calculator keeps digits that the student does not write down. After a wrong entry both go on from that.
"""

import math
import re
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from numexplorer.model.arithmetic import DOUBLE, exact_value, is_finite
from numexplorer.model.core.field import Field
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.verdict import InputError
from numexplorer.model.formula.tree import Node, fold, literal
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import counted

BLANK = "?"
MOST_ENTRIES = 200
SIGN = "the sign is wrong"
DEGREES = "the calculator was set to degrees, and should be in radians"
_DECIMAL = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)


def attempt_field(what: str, methods: tuple[str, ...] = ()) -> Field:
    about = f"your own {what}; ? skips one"
    return Field("attempt", "Your numbers", about, "list", optional=True, in_form=False, methods=methods)


@dataclass(frozen=True)
class Question:
    label: str
    expected: Real
    slips: Mapping[str, Real] = field(default_factory=dict)  # what went wrong -> what it would give


Worksheet = Generator[Question, Real, None]


@dataclass(frozen=True)
class Mark:
    label: str
    text: str  # "" if left blank
    right: bool | None = None
    hint: str = ""


def in_degrees(formula: Node) -> Node:
    """The formula as a calculator in degree mode would take it."""
    degree = Node("/", (Node("constant", text="pi"), literal(180)))

    def visit(node: Node, args: list[Node]) -> Node:
        if node.op in ("sin", "cos", "tan", "sec", "csc", "cot"):
            return Node(node.op, (Node("*", (args[0], degree)),))
        changed = Node(node.op, tuple(args), node.text)
        return Node("/", (changed, degree)) if node.op in ("asin", "acos", "atan") else changed

    return fold(formula, visit)


def agrees(text: str, typed: Fraction, value: Real) -> bool:
    """To the digits typed, rounded or cut off. From three digits on, the last may be out by one."""
    if not is_finite(value):
        return False
    true = exact_value(value)
    if abs(typed - true) <= abs(true) / 10**12 + Fraction(1, 10**15) * (typed == 0):
        return True
    if not _DECIMAL.fullmatch(text):
        return False
    _, digits, exponent = Decimal(text.replace(",", ".")).as_tuple()
    unit = Fraction(10) ** int(exponent)
    cut_off = typed * true > 0 and 0 <= abs(true) - abs(typed) < unit and int(exponent) < 0
    slack = 1 if len(digits) >= 3 else Fraction(1, 2) if typed or unit < 1 else Fraction(1, 20)
    return cut_off or abs(typed - true) <= unit * slack


def entries_of(text: str) -> list[str]:
    entries = [item.strip().replace("−", "-") for item in re.split(r"[;\n]", text.strip().rstrip(";"))]
    return ["" if entry == BLANK else entry for entry in entries] if text.strip() else []


def mark(worksheet: Callable[[Arithmetic], Worksheet], inputs: Inputs, entries: Sequence[str]) -> list[Mark]:
    """A mark for each entry, and a blank one for each question left."""
    # In few-digit arithmetic the student may round every operation, as the page does, or only the answers.
    arithmetics = [DOUBLE, *([inputs.arithmetic] if inputs.arithmetic.epsilon > DOUBLE.epsilon else [])]
    sheets = [(worksheet(arithmetic), arithmetic, carries) for arithmetic in arithmetics for carries in (False, True)]
    marks: list[Mark] = []
    values: list[Real] = []
    while True:
        try:
            questions = [sheet.send(values[k]) if values else next(sheet) for k, (sheet, _, _) in enumerate(sheets)]
        except (StopIteration, InputError):  # the questions have run out, or cannot be worked in this arithmetic
            return marks
        text = entries[len(marks)] if len(marks) < len(entries) else ""
        verdict, typed = _mark_one(inputs, text, questions)
        marks.append(verdict)
        values = [
            question.expected
            if typed is None or (carries and agrees(text, typed, question.expected))
            else arithmetic.number(typed)
            for question, (_, arithmetic, carries) in zip(questions, sheets, strict=True)
        ]


def _mark_one(inputs: Inputs, text: str, questions: list[Question]) -> tuple[Mark, Fraction | None]:
    label = questions[0].label
    if not text:
        return Mark(label, ""), None
    cautions = list(inputs.cautions)
    try:
        typed = inputs.true_value(inputs.constant(text))
    except InputError:
        return Mark(label, text, None, "this is not a number"), None
    finally:
        inputs.cautions[:] = cautions  # 1,414 is plain enough here
    if any(agrees(text, typed, question.expected) for question in questions):
        return Mark(label, text, True), typed
    slips = [pair for question in questions for pair in (*question.slips.items(), (SIGN, -question.expected))]
    hint = next((name for name, value in slips if agrees(text, typed, value)), "")
    expected = float(questions[0].expected)
    if not hint and math.isfinite(expected) and abs(typed - Fraction(expected)) < abs(expected) / 500:
        hint = "it is close, so perhaps too few digits were kept on the way"
    return Mark(label, text, False, hint.strip()), typed


def first_wrong(marks: Sequence[Mark]) -> int | None:
    return next((k for k, each in enumerate(marks) if each.right is False), None)


def summary_of(marks: Sequence[Mark]) -> str:
    k, right = first_wrong(marks), sum(bool(each.right) for each in marks)
    if k is None and not right:
        return "Type your own numbers, and each is checked at once."
    if k is None:
        return f"Right so far: {counted(right, 'number')} checked, each to the digits typed."
    first = f"The first wrong number is {marks[k].label}" + f": {marks[k].hint}" * bool(marks[k].hint)
    later = [each.right for each in marks[k + 1 :] if each.right is not None]
    rest = " The later ones follow correctly from it." if all(later) else " Later ones are judged from your own values."
    return f"{first}." + rest * bool(later)
