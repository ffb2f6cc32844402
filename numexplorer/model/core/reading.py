"""How a scene's text was read."""

from dataclasses import dataclass, field

from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.scene import Scene


@dataclass(frozen=True)
class Caution:
    """Something in the input that the verdict must mention."""

    code: str
    message: str


@dataclass
class Reading:
    """Filled in while a problem is read, for the form and the verdict to show."""

    scene: Scene
    arithmetic: Arithmetic
    default_tolerance: float
    cautions: list[Caution] = field(default_factory=list)
    typeset: dict[str, str] = field(default_factory=dict)  # LaTeX by field
    lines: dict[str, list[str]] = field(default_factory=dict)  # the same, a line at a time
    parameter_values: dict[str, float] = field(default_factory=dict)  # those that are real, for their sliders
    points: str = ""  # what was taken from a table, in words
