"""Following a link between chapters: a number to its bits, a linear system to Elimination, and the way back."""

from numexplorer.model.arithmetic import Number
from numexplorer.model.arithmetic.binary import FORMATS
from numexplorer.model.core.numbers import Array, Real
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import plain
from numexplorer.ui.chapters import chapter_of
from numexplorer.ui.page.open_pages import OpenPages


def _typed(part: Array | None) -> str:
    return "" if part is None else "\n".join("  ".join(map(plain, row)) for row in part.reshape(len(part), -1))


class Links:
    def __init__(self, pages: OpenPages) -> None:
        self._pages = pages
        self._trail: list[tuple[str, str]] = []  # from a topic, to a topic

    def way_back(self) -> str:
        """The title of the page that a link led here from, or ""."""
        if not self._trail or self._trail[-1][1] != self._pages.page.topic_name:
            return ""
        chapter = chapter_of(origin := self._trail[-1][0])
        return f"{chapter.title}: {chapter.pages[origin]}" if len(chapter.pages) > 1 else chapter.title

    def back(self) -> None:
        if self.way_back():
            self._pages.go_to(self._trail.pop()[0])

    def _follow(self, scene: Scene) -> None:
        if scene.topic != (here := self._pages.page.topic_name):
            self._trail.append((here, scene.topic))
        self._pages.open_scene(scene)

    def show_bits(self, value: Real) -> None:
        """In the number's own format; a decimal or a fraction, as a double would hold it."""
        own = value.arithmetic.name if isinstance(value, Number) else "double"
        self._follow(Scene("float", "inspect", {"value": plain(value)}, own if own in FORMATS else "double"))

    def open_system(self) -> None:
        page = self._pages.page
        if page.run and (system := page.linear_system(page.run)):
            matrix, right = system.parts()
            inputs, note = {"A": _typed(matrix), "b": _typed(right)}, f"This is {system.description}."
            self._follow(Scene("linear", "partial", inputs, page.scene.arithmetic, note=note, step=0))
