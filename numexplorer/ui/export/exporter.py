"""The export commands of the window."""

from collections.abc import Generator
from pathlib import Path

from PySide6.QtWidgets import QApplication

from numexplorer.files.lessons import Lesson
from numexplorer.files.saving import write_whole
from numexplorer.files.table_files import WRITERS, file_stem
from numexplorer.model.core.table import Sheet
from numexplorer.model.core.work import Returning
from numexplorer.ui.chapters import title_of
from numexplorer.ui.page.open_pages import OpenPages
from numexplorer.ui.page.views import captured
from numexplorer.ui.widgets.dialogs import Dialogs
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tasks import Tasks
from numexplorer.ui.widgets.text.notice import Notice


class Exporter:
    """The modules that draw are loaded on first use."""

    def __init__(self, pages: OpenPages, dialogs: Dialogs, tasks: Tasks, notice: Notice) -> None:
        self._pages, self._dialogs, self._tasks, self._notice = pages, dialogs, tasks, notice

    def _ask(self, title: str, filters: str, *more: str) -> tuple[Path, str] | None:
        chosen = self._dialogs.file(title, filters, file_stem(title_of(self._pages.page), *more))
        typed = chosen[0].suffix[1:].lower() if chosen else ""
        return (chosen[0], typed) if chosen and f"*.{typed})" in filters else chosen

    def write(self, path: Path, work: Generator[float | None, None, bytes]) -> None:
        def writing() -> Generator[float | None, None, None]:
            write_whole(path, (yield from work))

        self._tasks.start(f"Writing {path.name}", writing(), lambda _: self._notice.mention(f"Saved {path}"))

    def _figure(self, figure: Plot | Figure | None) -> Plot | Figure | None:
        from numexplorer.ui.export.figures import shown_figures

        page = self._pages.page
        if page.run and page.stage.isEnabled():
            return figure or shown_figures(page)[0]
        wanted = "has been read" if self._pages.controller.runs else "is mended"
        self._notice.mention(f"There is no figure of this problem until its input {wanted}.")
        return None

    def copy_figure(self, figure: Plot | Figure | None = None) -> None:
        from numexplorer.ui.export.figures import figure_image

        if figure := self._figure(figure):
            QApplication.clipboard().setImage(figure_image(self._pages.page, figure))

    def ask_for_figure(self, figure: Plot | Figure | None = None) -> None:
        figure = self._figure(figure)
        if figure and (chosen := self._ask("Export figure", "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)")):
            self.save_figure(figure, *chosen)

    def save_figure(self, figure: Plot | Figure, path: Path, kind: str) -> None:
        from numexplorer.ui.export.figures import figure_bytes

        def work() -> Generator[None, None, bytes]:
            yield from ()
            return figure_bytes(self._pages.page, figure, kind)

        self.write(path, work())

    def ask_for_table(self) -> None:
        sheets = run.sheets() if (run := self._pages.page.run) else {}
        names = list(sheets)
        name = self._dialogs.one_of("Export table", "Which table?", names) if names[1:] else next(iter(names), None)
        if name is not None and (chosen := self._ask("Export table", "CSV (*.csv);;LaTeX (*.tex)", name)):
            self.save_table(sheets[name], *chosen)

    def save_table(self, sheet: Sheet, path: Path, kind: str) -> None:
        def work() -> Generator[float, None, bytes]:
            for count, _ in enumerate(rows := Returning(WRITERS[kind](sheet))):
                yield count / sheet.count
            return rows.value

        self.write(path, work())

    def ask_for_picture(self) -> None:
        sizes = ["3840x2160", "1920x1080", "2048x2048", "7680x4320"]
        size = self._dialogs.one_of("Export picture", "Width × height in pixels:", sizes, editable=True)
        if size is not None and (chosen := self._ask("Export picture", "PNG (*.png)")):
            self.write(chosen[0], self._pages.page.picture_at(size))

    def ask_for_handout(self, lesson: Lesson) -> None:
        from numexplorer.ui.export.handout import handout

        lesson = lesson if lesson.entries else Lesson(entries=(captured(self._pages.page).to_dict(),))
        if chosen := self._dialogs.file("Export handout", "PDF (*.pdf)", file_stem(lesson.title or "handout")):
            self.write(chosen[0], handout(lesson))
