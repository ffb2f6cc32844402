"""Reading a scene's text into formulas and numbers. Every error names its field."""

import math
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from numexplorer.model.arithmetic import DOUBLE, arithmetic_named, exact_value, is_finite
from numexplorer.model.arithmetic.double import COMPLEX
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.field import PARAMETERS
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.reading import Caution, Reading
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Remedy, blaming
from numexplorer.model.formula.latex import TOO_LONG, name_latex, stacked, to_latex
from numexplorer.model.formula.parser import parse
from numexplorer.model.formula.program import constant_value
from numexplorer.model.formula.tokens import UnknownName, canonical, is_name, plain_name
from numexplorer.model.formula.tree import Node

MAX_STEPS = 1_000_000

_DECIMAL_COMMA = re.compile(r"\s*[-+−]?\d*,\d+([eE][-+−]?\d+)?\s*")
_THOUSANDS = re.compile(r"\s*[-+−]?[1-9]\d{0,2}(,\d{3})+\s*")


def items(text: str) -> list[str]:
    """The items of a list, split at semicolons and line ends."""
    return [item.strip() for item in re.split(r"[;\r\n]", text) if item.strip()]


def assignments(text: str) -> list[tuple[str, str]]:
    """The names and value texts of `a=1; b=2`. A comma before the next name splits too."""
    pairs: dict[str, tuple[str, str]] = {}
    for item in items(re.sub(r",(?=\s*[^\W\d][\w'′″]*\s*=)", ";", text)):
        name, equals, value = (part.strip() for part in item.partition("="))
        if not equals or not is_name(name):
            raise InputError(f"“{item}” should be a name and its value, as in a=2.")
        if canonical(name) in pairs:
            raise InputError(f"{name} is given twice.")
        pairs[canonical(name)] = (plain_name(name), value)
    return list(pairs.values())


def with_assigned(text: str, values: Mapping[str, str]) -> str:
    """`a=1; b=2` with some of its values replaced."""
    new = {canonical(name): value for name, value in values.items()}
    return "; ".join(f"{name}={new.get(canonical(name), value)}" for name, value in assignments(text))


class Inputs(Reading):
    def __init__(self, scene: Scene, topic: Topic) -> None:
        self.topic = topic
        self.parameters: dict[str, Node] = {}
        with blaming("arithmetic"):
            arithmetic = arithmetic_named(scene.arithmetic)
            if not topic.has_arithmetic and arithmetic is not DOUBLE:
                raise InputError(f"The topic {topic.name} works in double only.")
        super().__init__(scene, arithmetic, arithmetic.tolerance)
        if PARAMETERS in topic.fields:
            self._read_parameters()

    def uses(self, name: str) -> bool:
        """Does the scene's method take this input?"""
        return self.topic.field(name).used_by(self.scene.method)

    def given(self, name: str) -> bool:
        return bool(self.scene.inputs.get(name, "").strip())

    def text(self, name: str) -> str:
        field = self.topic.field(name)
        text = self.scene.inputs[name] if self.given(name) else field.default
        if not text and not field.optional:
            raise InputError(f"This is empty. It takes {field.help}.", name)
        return text

    def formula(self, name: str, variables: Sequence[str], letter: str = "") -> Node:
        with blaming(name):
            formula = self.parse(self.text(name), variables)
        self.show(name, (f"{letter or name}({','.join(map(name_latex, variables))})", formula))
        return formula

    def show(self, name: str, *lines: tuple[str, Node]) -> None:
        """Say how a field was read: left-hand sides in LaTeX, each with its formula."""
        self.lines[name] = [f"{left}={to_latex(formula) or TOO_LONG}" for left, formula in lines]
        self.typeset[name] = stacked(self.lines[name])

    def show_with_slope(self, name: str, formula: Node, slope: Node, variable: str) -> None:
        """The derivative too, if it is short enough to be read."""
        short = len(to_latex(slope) or " " * 999) < 110
        self.show(name, (f"f({variable})", formula), *[(f"f'({variable})", slope)] * short)

    def parse(self, text: str, variables: Sequence[str] = ()) -> Node:
        if clash := {canonical(v) for v in variables} & {canonical(p) for p in self.parameters}:
            raise InputError(f"{min(clash)} is a variable here, so it cannot be a parameter.", "parameters")
        try:
            node, doubts = parse(text, variables, self.parameters, imaginary=self.topic.is_complex)
        except UnknownName as error:
            if variables and error.could_be_parameter:
                added = "; ".join([*items(self.scene.inputs.get("parameters", "")), f"{error.name}=1"])
                error.remedy = Remedy(f"Make {error.name} a parameter", {"parameters": added})
            raise
        self.cautions += [Caution("ambiguous-formula", doubt) for doubt in doubts]
        return node

    def parse_each(self, texts: Sequence[str], variables: Sequence[str]) -> list[Node]:
        formulas = []
        for text in texts:
            try:
                formulas.append(self.parse(text, variables))
            except InputError as error:
                cause = f"In “{text[:40]}”: {error.cause}" if len(texts) > 1 and not error.field else error.cause
                raise InputError(cause, error.field, remedy=error.remedy) from None
        return formulas

    def constant(self, text: str) -> Node:
        """The formula of a number field, where 0,5 is a half."""
        if _DECIMAL_COMMA.fullmatch(text):
            pointed = text.replace(",", ".")
            if _THOUSANDS.fullmatch(text):
                doubt = f"{text.strip()} is read as {pointed.strip()}, with a decimal comma."
                self.cautions.append(Caution("ambiguous-formula", doubt))
            text = pointed
        if "=" in text:
            raise InputError("Give just the value, without “=”.")
        return self.parse(text)

    def true_value(self, node: Node) -> Fraction:
        """A finite constant as typed, unrounded. An irrational one comes to 130 digits."""
        try:
            value = constant_value(node, arithmetic_named("exact"))
        except InputError:
            value = constant_value(node, wide := precise(130))
            if value and is_finite(value) and abs(wide.mp.mag(value)) > 40_000:
                raise InputError("This number is too large or too small to work with.") from None
        if not is_finite(value):
            raise InputError("This is not a finite number.")
        return exact_value(value)

    def value(self, text: str, arithmetic: Arithmetic | None = None) -> Real:
        """A finite constant in the scene's arithmetic, or in the one given."""
        arithmetic = arithmetic or self.arithmetic
        value = constant_value(self.constant(text), arithmetic)
        if not is_finite(value):
            raise InputError(f"“{text.strip()}” is not a finite number in {arithmetic.title}.")
        return value

    def number(self, name: str) -> Real:
        with blaming(name):
            return self.value(self.text(name))

    def as_typed(self, name: str) -> Node:
        """A number field's formula. A reference starts from this, and not from the rounded number."""
        with blaming(name):
            return self.constant(self.text(name))

    def doubles(self, name: str) -> list[float]:
        with blaming(name):
            return [float(self.value(item, DOUBLE)) for item in items(self.text(name))]

    def choice(self, name: str) -> str:
        key, choices = self.text(name).strip().lower(), self.topic.field(name).choices or {}
        if key not in choices:
            raise InputError(f"There is no “{key}”. Choose from {', '.join(choices)}.", name)
        return key

    def tolerance(self, name: str = "tol") -> float:
        """A setting of the method, so it is not rounded to the scene's arithmetic."""
        if not (text := self.text(name)):
            return self.default_tolerance
        with blaming(name):
            value = float(self.value(text, DOUBLE))
            if value <= 0:
                raise InputError("A tolerance must be greater than 0.")
        return value

    def integer(self, name: str, low: int, high: int) -> int:
        with blaming(name):
            return self.whole(self.text(name), low, high)

    def whole(self, text: str, low: int, high: int) -> int:
        if _THOUSANDS.fullmatch(text):  # a count has no decimals
            text = text.replace(",", "")
        value = float(self.value(text, DOUBLE))
        if value != math.floor(value) or not low <= value <= high:
            raise InputError(f"This must be a whole number from {low:,} to the limit of {high:,}.")
        return int(value)

    def _read_parameters(self) -> None:
        with blaming("parameters"):
            for name, text in assignments(self.text("parameters")):
                try:
                    definition = self.constant(text)
                except InputError as error:
                    raise InputError(f"In the value of {name}: {error.cause}") from None
                self.parameters[name] = Node("parameter", (definition,), name)
                value = complex(constant_value(definition, COMPLEX if self.topic.is_complex else DOUBLE))
                if value.imag == 0:
                    self.parameter_values[name] = value.real
