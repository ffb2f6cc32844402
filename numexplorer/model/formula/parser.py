"""The grammar, by recursive descent. docs/formulas.md describes it for users."""

import re
from collections.abc import Mapping, Sequence
from functools import reduce

from numexplorer.model.core.verdict import InputError
from numexplorer.model.formula.names import FUNCTIONS, INVERSES
from numexplorer.model.formula.tokens import Token, canonical, normalise, tokenize
from numexplorer.model.formula.tree import Node, is_e, rational

MAX_LENGTH = 10_000
MAX_NESTING = 100

_CLOSING = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}
_DEFINITION = re.compile(r"\s*([^\W\d]\w*)\s*(?:\(([\w\s,']*)\))?\s*=(?!=)")


def parse(
    text: str, variables: Sequence[str] = (), parameters: Mapping[str, Node] = {}, *, imaginary: bool = False
) -> tuple[Node, list[str]]:
    """The tree, and a sentence for each place where the text might have meant something else."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"The formula has {len(text):,} characters; the limit is {MAX_LENGTH:,}.")
    known = {name: Node("variable", text=name) for name in variables} | dict(parameters)
    for name in ("pi", "e", "i") if imaginary else ("pi", "e"):
        known.setdefault(name, Node("constant", text=name))
    if imaginary:
        known.setdefault("j", Node("constant", text="i"))  # as Python and engineers write it
    skip = _definition_length(text, known) if len(variables) == 1 or "(" in text.partition("=")[0] else 0
    parser = _Parser(text, list(tokenize(text, list(known), skip)), known)
    return parser.formula(), parser.doubts


def _definition_length(text: str, known: Mapping[str, Node]) -> int:
    """The length of a leading `f(x) =` or `y =`, which only names the formula."""
    match = _DEFINITION.match(normalise(text)[0])
    if not match or match[1].lower() in FUNCTIONS:
        return 0
    names = {canonical(name) for name in known}
    if match[2] is None:
        is_label = match[1] in ("f", "g", "y", "w")
    else:
        is_label = len(match[1].rstrip("0123456789")) == 1 and not re.match(r"\s*\d", match[2])
    return match.end() if is_label and canonical(match[1]) not in names else 0


class _Parser:
    def __init__(self, text: str, tokens: list[Token], known: Mapping[str, Node]) -> None:
        self.text = text
        self.tokens = tokens
        self.known = known
        self.at = 0
        self.depth = -1
        self.in_bars = False
        self.bare_end = -1  # where the last argument without brackets ended
        self.doubts: list[str] = []

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    @property
    def last(self) -> Token:
        return self.tokens[self.at - 1]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.last

    def error(self, token: Token, problem: str) -> InputError:
        cause = f"“{self.text[token.start : token.end]}” at character {token.start + 1} {problem}"
        return InputError(cause, span=(token.start, token.end))

    def quote(self, first: int, end: int | None = None) -> str:
        """The text of tokens first to end, which is by default those taken so far."""
        text = self.text[self.tokens[first].start : self.tokens[(end or self.at) - 1].end]
        return text if len(text) <= 30 else f"{text[:14]}…{text[-14:]}"

    def next_text(self) -> str:
        return "the bracket" if self.next.kind == "(" else self.quote(self.at, self.at + 1)

    def doubt(self, first: int, reading: str) -> None:
        if len(self.doubts) < 2:
            self.doubts.append(f"“{self.quote(first)}” is read as {reading}.")

    def formula(self) -> Node:
        if self.next.kind == "end":
            raise InputError("There is no formula here.")
        node = self.sum()
        if self.take("="):
            node = Node("=", (node, self.sum()))
        if self.next.kind != "end":
            raise self.stray()
        return node

    def stray(self) -> InputError:
        token = self.next
        if token.kind == ",":
            return self.error(token, "is out of place. In a formula, write decimals with a point: 1.5.")
        if token.kind in _CLOSING.values():
            return self.error(token, "has no opening bracket to match it.")
        return self.error(token, "is out of place.")

    def sum(self) -> Node:
        node = self.product()
        while sign := self.take("+", "-"):
            node = Node(sign.kind, (node, self.product()))
        return node

    def product(self) -> Node:
        first = self.at
        node = self.signed()
        divided = False
        while True:
            before, bare = self.at, self.bare_end == self.at
            if operator := self.take("*", "/"):
                divided, of_function = operator.kind == "/", self.next.kind == "function"
                to_the_one = [t.text for t in self.tokens[max(0, before - 2) : before]] == ["^", "1"]
                node = Node(operator.kind, (node, self.signed()))
                if divided and (to_the_one or (bare and not of_function)):
                    self.doubt(first, f"({self.quote(first, before)})/{self.quote(before + 1)}")
            elif self.factor_follows():
                node = Node("*", (node, self.signed()))
                if divided:
                    self.doubt(first, f"({self.quote(first, before)})·{self.quote(before)}")
                divided = False
            else:
                return node

    def factor_follows(self) -> bool:
        """Is this an implicit product?"""
        kind = self.next.kind
        if kind == "number" and self.last.kind in ("number", "name"):
            raise self.error(self.next, f"follows “{self.quote(self.at - 1)}” with no operator between.")
        return kind in ("number", "name", "function", *_CLOSING, *_ROOTS) or (kind == "|" and not self.in_bars)

    def signed(self) -> Node:
        """Every kind of nesting comes through here."""
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(f"The formula is nested more deeply than the limit of {MAX_NESTING} levels.")
        if sign := self.take("+", "-"):
            node = Node("neg", (self.signed(),)) if sign.kind == "-" else self.signed()
        else:
            node = self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        first = self.at
        base = self.atom()
        if not self.take("^"):
            return base
        exponent = self.signed()
        touching = self.last.kind in ("number", "name") and self.last.end == self.next.start
        exponential = is_e(base) or base.op in ("number", "parameter") or self.last.kind == "name"
        if touching and exponential and self.next.kind in (("name", "(") if is_e(base) else ("name",)):
            self.doubt(first, f"a factor by itself, with {self.next_text()} outside the exponent")
        return Node("^", (base, exponent))

    def atom(self) -> Node:
        if token := self.take("number"):
            return Node("number", text=token.text)
        if token := self.take("name"):
            return self.known[token.text]
        if token := self.take("function"):
            return self.call(token)
        if token := self.take(*_ROOTS):
            first, bracketed = self.at - 1, self.next.kind in _CLOSING
            node = Node(_ROOTS[token.kind], (self.atom() if bracketed else self.signed(),))
            if not bracketed and self.next.kind == "name" and self.last.end == self.next.start:
                self.doubt(first, f"a factor by itself, with {self.next_text()} outside the root")
            return node
        if token := self.take("|", *_CLOSING):
            (inside,) = self.enclosed(token, many=False)
            return Node("abs", (inside,)) if token.kind == "|" else inside
        if self.next.kind == "end":
            raise self.error(self.last, "needs something after it.")
        raise self.error(self.next, "stands where a number or a name is needed.")

    def enclosed(self, opening: Token, many: bool) -> list[Node]:
        outer, self.in_bars = self.in_bars, opening.kind == "|"
        inside = [self.sum()]
        while many and self.take(","):
            inside.append(self.sum())
        if not self.take(_CLOSING.get(opening.kind, "|")):
            raise self.error(opening, "is never closed.") if self.next.kind == "end" else self.stray()
        self.in_bars = outer
        return inside

    def call(self, token: Token) -> Node:
        first, name = self.at - 1, token.text
        exponent = self.function_exponent() if self.take("^") else None
        inverse = exponent is not None and rational(exponent) == -1
        if inverse:
            if name not in INVERSES:
                raise self.error(token, f"to the power −1 is unclear. Write 1/{name}(…), or the inverse.")
            name, exponent = INVERSES[name], None
        if opening := self.take(*_CLOSING):
            arguments = self.enclosed(opening, many=True)
        else:
            arguments = [self.atom() if self.next.kind == "|" else self.bare_argument(first)]
        if inverse:
            self.doubt(first, f"the inverse function, {name}")
        if name in ("min", "max"):
            if len(arguments) < 2:
                raise self.error(token, f"takes two or more values, as in {name}(x, 1).")
            node = reduce(lambda a, b: Node(name, (a, b)), arguments)
        elif len(arguments) > 1:
            raise self.error(token, "takes one value. Decimals are written with a point: 1.5.")
        else:
            node = Node(name, (arguments[0],))
        return Node("^", (node, exponent)) if exponent else node

    def function_exponent(self) -> Node:
        """The 2 of sin^2 x."""
        negative = self.take("-")
        if self.next.kind not in ("number", "name", *_CLOSING):
            raise self.error(self.last, "needs an exponent after it.")
        self.depth += 1
        exponent = self.atom()
        self.depth -= 1
        return Node("neg", (exponent,)) if negative else exponent

    def bare_argument(self, first: int) -> Node:
        """The 2x of `sin 2x cos x`: an implicit product, up to the next function."""
        node = self.signed()
        unclear = False
        while self.next.kind != "function" and self.factor_follows():
            after_name = self.last.kind == "name" and self.last.text != "pi"
            unclear |= after_name and (self.next.kind != "name" or self.next.text == "e")
            node = Node("*", (node, self.signed()))
        if unclear:
            self.doubt(first, f"{self.tokens[first].text}({self.quote(first + 1)})")
        self.bare_end = self.at
        return node
