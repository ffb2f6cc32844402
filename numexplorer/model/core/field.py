"""One input of a topic. The form, `solve --help` and the input reader are all built from these."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Kind = Literal["formula", "number", "list", "parameters", "lines", "matrix", "data"]


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    help: str
    kind: Kind = "number"
    default: str = ""
    methods: tuple[str, ...] = ()  # those that use it; empty for all
    optional: bool = False  # may be empty although it has no default
    in_form: bool = True  # False where the page itself supplies it
    choices: Mapping[str, str] | None = None  # value -> title, for a field that is chosen and not typed
    slider: tuple[int, int] | None = None  # the range of a count's slider
    notch: float = 1  # what one notch of that slider is worth
    leads: bool = False  # part of the problem, so the form puts it above the method

    def used_by(self, method: str) -> bool:
        return not self.methods or method in self.methods


PARAMETERS = Field("parameters", "Parameters", "named constants, as in a=2; b=8/3", "parameters", optional=True)
