"""The export commands of the window."""

from collections.abc import Generator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QApplication, QInputDialog

from numexplorer.files.lessons import Lesson
from numexplorer.files.saving import write_whole
from numexplorer.files.table_files import WRITERS, file_stem
from numexplorer.model.core.table import Sheet
from numexplorer.model.core.work import Returning

if TYPE_CHECKING:
    from numexplorer.ui.shell.main_window import MainWindow


class Exporter:
    """The modules that draw are loaded on first use."""

    def __init__(self, window: "MainWindow") -> None:
        self.window = window

    def _ask(self, title: str, filters: str, *more: str) -> tuple[Path, str] | None:
        page = self.window.page
        chosen = self.window.documents.ask(title, filters, file_stem(page.scene.title or page.default_title(), *more))
        typed = chosen[0].suffix[1:].lower() if chosen else ""
        return (chosen[0], typed) if chosen and f"*.{typed})" in filters else chosen

    def write(self, path: Path, work: Generator[Any, None, bytes]) -> None:
        def writing() -> Generator[Any, None, None]:
            write_whole(path, (yield from work))

        self.window.tasks.start(
            f"Writing {path.name}", writing(), lambda _: self.window.notice.mention(f"Saved {path}")
        )

    def _figure(self, figure: Any) -> Any | None:
        page = self.window.page
        if page.run is None or not page.stage.isEnabled():
            self.window.notice.mention("There is no figure of this problem until its input is mended.")
            return None
        return figure or page.shown_figures()[0]

    def copy_figure(self, figure: Any = None) -> None:
        from numexplorer.ui.export.figures import figure_image

        if figure := self._figure(figure):
            QApplication.clipboard().setImage(figure_image(self.window.page, figure))

    def ask_for_figure(self, figure: Any = None) -> None:
        if (figure := self._figure(figure)) and (
            chosen := self._ask("Export figure", "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)")
        ):
            self.save_figure(figure, *chosen)

    def save_figure(self, figure: Any, path: Path, kind: str) -> None:
        from numexplorer.ui.export.figures import figure_bytes

        def work() -> Generator[None, None, bytes]:
            yield from ()
            return figure_bytes(self.window.page, figure, kind)

        self.write(path, work())

    def ask_for_table(self) -> None:
        sheets = self.window.page.run.sheets() if self.window.page.run else {}
        name, agreed = next(iter(sheets), ""), bool(sheets)
        if len(sheets) > 1:
            name, agreed = QInputDialog.getItem(
                self.window, "Export table", "Which table?", list(sheets), editable=False
            )
        if agreed and (chosen := self._ask("Export table", "CSV (*.csv);;LaTeX (*.tex)", name)):
            self.save_table(sheets[name], *chosen)

    def save_table(self, sheet: Sheet, path: Path, kind: str) -> None:
        def work() -> Generator[float, None, bytes]:
            for count, _ in enumerate(rows := Returning(WRITERS[kind](sheet))):
                yield count / sheet.count
            return rows.value

        self.write(path, work())

    def ask_for_picture(self) -> None:
        sizes = ["3840x2160", "1920x1080", "2048x2048", "7680x4320"]
        size, agreed = QInputDialog.getItem(self.window, "Export picture", "Width × height in pixels:", sizes)
        if agreed and (chosen := self._ask("Export picture", "PNG (*.png)")):
            self.write(chosen[0], self.window.page.picture_at(size))

    def ask_for_handout(self) -> None:
        from numexplorer.ui.export.handout import handout

        lesson = self.window.editor.lesson
        lesson = lesson if lesson.entries else Lesson(entries=(self.window.page.captured().to_dict(),))
        if chosen := self.window.documents.ask("Export handout", "PDF (*.pdf)", file_stem(lesson.title or "handout")):
            self.write(chosen[0], handout(lesson))
