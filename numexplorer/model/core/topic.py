"""What a topic declares."""

from collections.abc import Mapping
from dataclasses import dataclass

from numexplorer.model.core.field import Field


@dataclass(frozen=True)
class Topic:
    name: str
    summary: str
    methods: Mapping[str, str]  # name -> title
    fields: tuple[Field, ...]
    has_arithmetic: bool = True
    binary_only: bool = False
    is_complex: bool = False  # its formulas know i

    @property
    def has_attempt(self) -> bool:
        return any(field.name == "attempt" for field in self.fields)

    def field(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)
