"""Links between chapters: a number to its bits, a linear system to Elimination, and the way back."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QWidget

from numexplorer.model.arithmetic import Number
from numexplorer.model.arithmetic.binary import FORMATS
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import plain, pretty
from numexplorer.ui.chapters import chapter_of

if TYPE_CHECKING:
    from numexplorer.ui.shell.main_window import MainWindow


LARGEST_SYSTEM = 200  # unknowns; the matrix travels as text


class System(NamedTuple):
    description: str
    parts: Callable[[], tuple[Any, Any]]  # A and b, made only when asked for


def tridiagonal(description: str, system: Tridiagonal | None, with_right: bool = True) -> System | None:
    if system is None or not 0 < len(system.diagonal) <= LARGEST_SYSTEM:
        return None
    return System(description, lambda: (system.dense(), system.right if with_right else None))


class Links:
    def __init__(self, window: "MainWindow") -> None:
        self.window = window
        self.trail: list[tuple[str, str]] = []  # from a topic, to a topic

    def way_back(self) -> str:
        """The title of the page that a link led here from, or ""."""
        if not self.trail or self.trail[-1][1] != self.window.page.topic_name:
            return ""
        chapter = chapter_of(self.trail[-1][0])
        return f"{chapter.title}: {chapter.pages[self.trail[-1][0]]}" if len(chapter.pages) > 1 else chapter.title

    def back(self) -> None:
        if self.way_back():
            self.window.go_to(self.trail.pop()[0])

    def _follow(self, scene: Scene) -> None:
        if scene.topic != self.window.page.topic_name:
            self.trail.append((self.window.page.topic_name, scene.topic))
        self.window.open_scene(scene)

    def show_bits(self, value: Real) -> None:
        """In the number's own format; a decimal or a fraction, as a double would hold it."""
        own = value.arithmetic.name if isinstance(value, Number) else "double"
        self._follow(Scene("float", "inspect", {"value": plain(value)}, own if own in FORMATS else "double"))

    def open_system(self) -> None:
        page = self.window.page
        if page.run and (system := page.linear_system(page.run)):
            rows: Any = ([] if part is None else part.reshape(len(part), -1) for part in system.parts())
            texts = ("\n".join("  ".join(map(plain, row)) for row in each) for each in rows)
            inputs = dict(zip("Ab", texts, strict=True))
            self._follow(
                Scene("linear", "partial", inputs, page.scene.arithmetic, note=f"This is {system.description}.", step=0)
            )

    def menu_at(self, widget: QWidget | None, where: QPoint) -> QMenu:
        """For a right click on the page."""
        window, page = self.window, self.window.page
        menu = QMenu(window)
        while widget and widget is not page.table and widget not in page.figures:
            widget = widget.parentWidget()
        value = widget.number_at(where) if widget and hasattr(widget, "number_at") else None
        parts = {"real part ": value.real, "imaginary part ": value.imag} if isinstance(value, complex) else {"": value}
        for name, part in parts.items():
            if part is not None and not isinstance(part, str):
                menu.addAction(
                    f"Show the bits of {name and 'the ' + name}{pretty(part)}", partial(self.show_bits, part)
                )
        if not page.link.isHidden():
            menu.addAction(page.link.text(), self.open_system)
        menu.addSeparator()
        if widget is page.table:
            menu.addAction("Copy table", page.table.copy)
            menu.addAction("Export table…", window.exporter.ask_for_table)
        elif widget:
            menu.addAction("Copy figure", partial(window.exporter.copy_figure, widget))
            menu.addAction("Export figure…", partial(window.exporter.ask_for_figure, widget))
        return menu
