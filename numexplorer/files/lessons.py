"""Lesson files (.numx): a title and scenes, as JSON."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from numexplorer.files.saving import write_whole
from numexplorer.files.text import MAX_BYTES, read_bytes
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.model.topics import TOPICS, topic_named

FORMAT = 1
SUFFIX = ".numx"


@dataclass(frozen=True)
class Lesson:
    """Scenes are kept just as they were read, so that what this version does not know survives a save."""

    title: str = ""
    entries: tuple[object, ...] = ()
    unknown: Mapping[str, object] = field(default_factory=dict)

    def scene(self, index: int) -> Scene:
        """Raises InputError for one that this version cannot show."""
        scene = Scene.from_dict(self.entries[index])
        if scene.topic not in TOPICS or scene.method not in topic_named(scene.topic).methods:
            raise InputError(f"This version has no “{scene.topic}” with “{scene.method}”. The scene is kept as it is.")
        return scene

    def text_of(self, index: int, key: str) -> str:
        entry = self.entries[index]
        value = entry.get(key) if isinstance(entry, dict) else None
        return value if isinstance(value, str) else ""

    def title_of(self, index: int) -> str:
        return self.text_of(index, "title") or f"Scene {index + 1}"

    def spliced(self, start: int, end: int, *entries: object) -> "Lesson":
        return replace(self, entries=(*self.entries[:start], *entries, *self.entries[end:]))

    def with_keys(self, index: int, keys: Mapping[str, object]) -> "Lesson":
        entry = self.entries[index]
        return self.spliced(index, index + 1, {**entry, **keys}) if isinstance(entry, dict) else self

    def moved(self, index: int, to: int) -> "Lesson":
        return self.spliced(index, index + 1).spliced(to, to, self.entries[index])

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "title": self.title, **self.unknown, "scenes": list(self.entries)}

    @staticmethod
    def from_dict(data: Any) -> "Lesson":
        version = data.get("format") if isinstance(data, dict) else None
        if type(version) in (int, float) and version > FORMAT:  # type: ignore[operator]
            raise InputError(f"it is in format {version}, from a newer numexplorer; this one reads format {FORMAT}")
        if version != FORMAT or not isinstance(data.get("scenes"), list) or not isinstance(data.get("title", ""), str):
            raise InputError("it lacks a lesson's format number, title or list of scenes")
        unknown = {key: value for key, value in data.items() if key not in ("format", "title", "scenes")}
        return Lesson(data.get("title", ""), tuple(data["scenes"]), unknown)


def read_lesson(path: Path) -> Lesson:
    data = read_bytes(path)
    try:
        return Lesson.from_dict(json.loads(data))
    except UnicodeDecodeError:  # a guess at a code page would garble the notes, and the next save would keep that
        cause = "it is not UTF-8 text"
    except json.JSONDecodeError as error:
        cause = f"it is damaged at line {error.lineno}, column {error.colno}, or is no lesson"
    except (ValueError, RecursionError):
        cause = "it is damaged, or is no lesson"
    except InputError as error:
        cause = error.cause
    raise InputError(f"“{path.name}” cannot be opened: {cause}. The file has not been changed.")


def to_bytes(data: object) -> bytes:
    # Half of a surrogate pair has no UTF-8, but its escape is valid JSON.
    return (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode("utf-8", "backslashreplace")


def write_lesson(lesson: Lesson, path: Path) -> None:
    data = to_bytes(lesson.to_dict())
    if len(data) > MAX_BYTES:
        limit = f"{MAX_BYTES // 10**6} MB"
        raise InputError(f"The lesson passes the limit of {limit}, so it was not saved. Remove a large table.")
    write_whole(path, data)
