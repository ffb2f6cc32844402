"""A scene: one page's state as plain data, with inputs as the text that was typed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from numexplorer.model.core.verdict import InputError, Remedy

_TEXT_KEYS = ("topic", "method", "arithmetic", "title", "note")


@dataclass(frozen=True)
class Scene:
    topic: str
    method: str
    inputs: Mapping[str, str] = field(default_factory=dict)
    arithmetic: str = "double"
    title: str = ""
    note: str = ""
    step: int | None = None  # None is the last step
    view: Mapping[str, Any] = field(default_factory=dict)  # how it is shown; never changes a result
    unknown: Mapping[str, Any] = field(default_factory=dict)  # keys of other versions, kept for them

    def with_inputs(self, changes: Mapping[str, str]) -> "Scene":
        return replace(self, inputs={**self.inputs, **changes})

    def with_view(self, changes: Mapping[str, Any]) -> "Scene":
        return replace(self, view={**self.view, **changes})

    def with_remedy(self, remedy: Remedy) -> "Scene":
        return replace(
            self.with_inputs(remedy.inputs),
            method=remedy.method or self.method,
            arithmetic=remedy.arithmetic or self.arithmetic,
        )

    def problem(self) -> tuple[object, ...]:
        """The part that decides the result."""
        return self.topic, self.method, self.arithmetic, {k: v for k, v in self.inputs.items() if v}

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {key: getattr(self, key) for key in _TEXT_KEYS}
        return {
            **self.unknown,
            **data,
            "inputs": dict(self.inputs),
            "step": self.step,
            "view": dict(self.view),
        }

    @staticmethod
    def from_dict(data: Any) -> "Scene":
        if not isinstance(data, Mapping):
            raise InputError("A scene must be an object with a topic, a method and inputs.")
        for key in ("topic", "method", "inputs"):
            if key not in data:
                raise InputError("The scene lacks this key.", key)
        texts = {key: data[key] for key in _TEXT_KEYS if key in data}
        inputs, step, view = data["inputs"], data.get("step"), data.get("view", {})
        for key, value in (("inputs", inputs), ("view", view)):
            if not isinstance(value, Mapping):
                raise InputError("This must be an object of names and values.", key)
        # A program may well pass x0 as 1 for "1".
        inputs = {key: repr(v) if type(v) in (int, float) else v for key, v in inputs.items()}
        for key, value in (*texts.items(), *inputs.items()):
            if not isinstance(value, str):
                raise InputError("This must be text.", key)
        if step is not None and (type(step) is not int or step < 0):
            raise InputError("This must be a whole number from 0.", "step")
        unknown = {k: v for k, v in data.items() if k not in (*_TEXT_KEYS, "inputs", "step", "view")}
        return Scene(inputs=inputs, step=step, view=dict(view), unknown=unknown, **texts)
