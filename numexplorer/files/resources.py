"""The files that ship with the app."""

import json
from functools import cache
from pathlib import Path

from numexplorer.model.scene import Scene

FOLDER = Path(__file__).resolve().parent.parent / "resources"


@cache
def examples(topic: str) -> list[Scene]:
    """A page's examples, kept as a lesson file. The page opens on the first."""
    lesson = json.loads((FOLDER / "examples" / f"{topic}.numx").read_text(encoding="utf-8"))
    return [Scene.from_dict(scene) for scene in lesson["scenes"]]


def explanation(topic: str) -> str:
    return (FOLDER / "explanations" / f"{topic}.md").read_text(encoding="utf-8")


def icon_path(name: str) -> str:
    return (FOLDER / "icons" / f"{name}.svg").as_posix()
