"""From text, as typed or pasted, to tokens."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from numexplorer.model.core.verdict import InputError
from numexplorer.model.formula.names import FUNCTIONS, GREEK

_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙∗•", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("′’‘ʹ", "'"),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\u2061\u2062\ufeff", " "),
    **dict.fromkeys("ˆ∧", "^"),
    "″": "''",
    "”": "''",
    "‴": "'''",
    "∣": "|",
}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣⁿᵗʸᶻ"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_WORD = r"[^\W\d_]\w*'*"
_TOKEN = re.compile(
    rf"(?P<number>{_NUMBER})|(?:(?i:numpy|np|cmath|math)\.)?(?P<word>{_WORD})"
    r"|(?P<symbol>\*\*|==|\.[*/^]|[-+*/^=,|()\[\]{}√∛⟨⟩])"
)
_SYMBOLS = {"**": "^", ".^": "^", ".*": "*", "./": "/", "==": "="}
_HINTS = {
    "!": " For n factorial, write gamma(n+1).",
    "°": " Angles are in radians: 30 degrees is 30pi/180.",
    ";": " This field takes one formula.",
    "\\": " Leave out LaTeX's backslashes.",
}


@dataclass(frozen=True)
class Token:
    kind: str  # number, name, function, end, or the symbol itself; ⟨ ⟩ enclose a superscript
    text: str
    start: int
    end: int


class UnknownName(InputError):
    def __init__(self, name: str, span: tuple[int, int], known: list[str], called: bool) -> None:
        self.name = name
        self.could_be_parameter = not called and name.isalnum() and (len(name) <= 2 or name in GREEK.values())
        cause = f"“{name}” at character {span[0] + 1} is not a known name."
        if nearest := _nearest(name, known):
            cause += f" Did you mean {nearest}?"
        else:
            cause += f" The names here are {', '.join(known[:12])}."
        super().__init__(cause, span=span)


def _nearest(name: str, known: list[str]) -> str | None:
    if (match := re.fullmatch(r"(\D+)(\d+)", name)) and match[1] in known:
        return f"{match[1]}^{match[2]} or {match[2]}{match[1]}"
    by_lower_case = {other.lower(): other for other in (*(FUNCTIONS if len(name) > 1 else ()), *known)}
    close = difflib.get_close_matches(name.lower()[:40], by_lower_case, 1, 0.55)
    return by_lower_case[close[0]] if close else None


def _plain(character: str) -> str:
    if character.isascii():
        return character
    plain = _LOOKALIKES.get(character) or unicodedata.normalize("NFKC", character)
    plain = "".join(_LOOKALIKES.get(c, c) for c in plain)
    return f"({plain})" if unicodedata.name(character, "").startswith("VULGAR") else plain


def plain_name(name: str) -> str:
    """x₁ as x1, x″ as x''."""
    return "".join(map(_plain, name))


@lru_cache(maxsize=1024)
def canonical(name: str) -> str:
    """One spelling for σ and sigma, and for x1, x_1 and x₁."""
    return "".join(GREEK.get(c, c) for c in plain_name(name) if c != "_")


def is_name(text: str) -> bool:
    return re.fullmatch(_WORD, plain_name(text)) is not None and not set(text) & set(_SUPERSCRIPTS)


def normalise(text: str) -> tuple[str, list[int]]:
    """Plain text, and where each of its characters stood in the original."""
    pieces: list[str] = []
    origins: list[int] = []
    for k, character in enumerate(text):
        piece = "?" if character in "⟨⟩" else _plain(character)
        if character in _SUPERSCRIPTS:
            if k == 0 or text[k - 1] not in _SUPERSCRIPTS:
                piece = "^⟨" + piece
            if k + 1 == len(text) or text[k + 1] not in _SUPERSCRIPTS:
                piece += "⟩"
        pieces.append(piece)
        origins += [k] * len(piece)
    return "".join(pieces), origins


class _Words:
    """Splits a run of letters such as `xsinx` into known names."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = {canonical(name): name for name in reversed(list(names))}
        self.longest = max(map(len, [*self.names, *FUNCTIONS])) + 2

    def meaning(self, word: str) -> tuple[str, str] | None:
        key = canonical(word)
        if word[0] == "_" or word[-1] == "_":
            return None
        if key in self.names or (key := key.lower()) == "pi":
            return "name", self.names[key]
        if word == "Γ" or word.lower() in FUNCTIONS:
            return "function", FUNCTIONS[key]
        return None

    def split(self, word: str, called: bool) -> list[tuple[str, str, int]] | None:
        """The kind, meaning and end of each piece, the longest first; None if there is no way."""
        following: dict[int, tuple[str, str, int]] = {}
        for start in reversed(range(len(word))):
            for end in range(min(len(word), start + self.longest), start, -1):
                if (end == len(word) or end in following) and (found := self.meaning(word[start:end])):
                    following[start] = (*found, end)
                    break
                # sin2x is sin(2x), but log3(x) and sin2(x) meant something else.
                digits = re.match(r"[0-9]+", word[end:])
                found = self.meaning(word[start:end]) if digits else None
                if digits and found and found[0] == "function" and not found[1].startswith("log"):
                    after = end + digits.end()
                    if after in following or (after == len(word) and not called):
                        following[start], following[end] = (*found, end), ("number", digits[0], after)
                        break
        if 0 not in following:
            return None
        pieces = [following[0]]
        while pieces[-1][2] < len(word):
            pieces.append(following[pieces[-1][2]])
        return pieces


def tokenize(text: str, names: list[str], skip: int = 0) -> Iterator[Token]:
    """Tokens after the first `skip` characters of the normalised text."""
    plain, origins = normalise(text)
    words = _Words(names)

    def token(kind: str, meaning: str, start: int, end: int) -> Token:
        return Token(kind, meaning, origins[start], origins[end - 1] + 1)

    at = skip
    while at < len(plain):
        if plain[at].isspace():
            at += 1
            continue
        match = _TOKEN.match(plain, at)
        if match is None:
            where, character = origins[at], text[origins[at]]
            cause = f"“{character}” at character {where + 1} has no meaning in a formula."
            raise InputError(cause + _HINTS.get(character, ""), span=(where, where + 1))
        if match["number"]:
            yield token("number", match[0], at, match.end())
        elif match["symbol"]:
            symbol = _SYMBOLS.get(match[0], match[0])
            yield token(symbol, symbol, at, match.end())
        else:
            word, first = match["word"], match.start("word")
            called = plain[match.end() : match.end() + 1] == "("
            pieces = words.split(word, called)
            if pieces is None:
                start, end = _unknown_part(word, words)
                span = origins[first + start], origins[first + end - 1] + 1
                raise UnknownName(word[start:end], span, names, called and end - start > 1)
            start = 0
            for kind, meaning, end in pieces:
                yield token(kind, meaning, first + start, first + end)
                start = end
        at = match.end()
    yield Token("end", "", len(text), len(text))


def _unknown_part(word: str, words: _Words) -> tuple[int, int]:
    """In `ax` with x known, the stranger is a."""
    if len(word) == 2 and word.isalpha() and word[1] != "e" and words.meaning(word[1]):
        return 0, 1
    return 0, len(word)
