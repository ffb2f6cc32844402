"""The files that ship with the app."""

import json
from functools import cache
from pathlib import Path

from numexplorer.model.scene import Scene

FOLDER = Path(__file__).resolve().parent.parent / "resources"
# A wheel carries docs/ as resources/manual.
MANUAL = FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent.parent / "docs"


@cache
def examples(topic: str) -> list[Scene]:
    """A page's examples, kept as a lesson file. The page opens on the first."""
    return list(map(Scene.from_dict, json.loads((FOLDER / "examples" / f"{topic}.numx").read_bytes())["scenes"]))


def lesson_path(chapter: int) -> Path:
    return FOLDER / "lessons" / f"chapter-{chapter}.numx"


def explanation(topic: str) -> str:
    return (FOLDER / "explanations" / f"{topic}.md").read_text(encoding="utf-8")


def icon_path(name: str) -> str:
    return (FOLDER / "icons" / f"{name}.svg").as_posix()


def licence_notices() -> str:
    """A bundle carries the full texts. Elsewhere each library has its own, where pip put it."""
    full = FOLDER / "licences" / "THIRD-PARTY.txt"
    summary = (FOLDER / "credits.txt").read_text(encoding="utf-8")
    return summary + ("\n" + full.read_text(encoding="utf-8") if full.exists() else "")
