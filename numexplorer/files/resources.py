"""The one loader of the files that ship with the app."""

import json
from functools import cache
from pathlib import Path

from numexplorer.model.core.scene import Scene

_PACKAGE = Path(__file__).resolve().parent.parent
# A clone has resources/ and docs/ beside the package. The wheel and the bundle carry both inside it.
_IS_CLONE = not (_PACKAGE / "resources" / "examples").is_dir()
_FOLDER = (_PACKAGE.parent if _IS_CLONE else _PACKAGE) / "resources"
_MANUAL = _PACKAGE.parent / "docs" if _IS_CLONE else _FOLDER / "manual"


@cache
def examples(topic: str) -> list[Scene]:
    """A page's examples, kept as a lesson file. The page opens on the first."""
    return list(map(Scene.from_dict, json.loads((_FOLDER / "examples" / f"{topic}.numx").read_bytes())["scenes"]))


def lesson_path(chapter: int) -> Path:
    return _FOLDER / "lessons" / f"chapter-{chapter}.numx"


def explanation(topic: str) -> str:
    return (_FOLDER / "explanations" / f"{topic}.md").read_text(encoding="utf-8")


def manual_page(name: str) -> str:
    return (_MANUAL / f"{name}.md").read_text(encoding="utf-8")


def style_template() -> str:
    return (_FOLDER / "style.qss").read_text(encoding="utf-8")


def spare_fonts() -> list[Path]:
    """Only the bundle has any, for a system without fonts."""
    return list((_FOLDER / "fonts").glob("*.ttf"))


def icon_path(name: str) -> str:
    return (_FOLDER / "icons" / f"{name}.svg").as_posix()


def licence_notices() -> str:
    """A bundle carries the full texts. Elsewhere each library has its own, where pip put it."""
    full = _FOLDER / "licences" / "THIRD-PARTY.txt"
    summary = (_FOLDER / "credits.txt").read_text(encoding="utf-8")
    return summary + ("\n" + full.read_text(encoding="utf-8") if full.exists() else "")
