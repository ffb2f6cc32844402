"""What stands round a page's stage: the side panel, the verdict, the playback and the link."""

from PySide6.QtWidgets import QToolButton

from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.page.sidebar import Sidebar
from numexplorer.ui.widgets.basics import column, configure, row


class Layout:
    def __init__(self, page: AnyPage) -> None:
        self._page = page
        self.sidebar = Sidebar(page.topic, page.form)
        self.sidebar.switch.chosen.connect(self.show_side)
        self.link = configure(QToolButton(), text="Open in Elimination", visible=False)
        page.stage.setMinimumWidth(480)  # beside the lesson panel it gives way, or the window would outgrow the screen
        if not page.plots:
            page.setFocusProxy(page.playback.slider)
        main = column((page.stage, 1), page.verdict, row((page.playback, 1), self.link), gap=6)
        page.setLayout(row(self.sidebar, (main, 1)))

    def show_side(self, key: str) -> None:
        self.sidebar.show()
        self.sidebar.show_key(key)
        if (key == "check") != self._page.checking:
            self._page.set_view("check", key == "check")
        if key == "check" and self.sidebar.worksheet.rows:
            self.sidebar.worksheet.rows[0][1].setFocus()

    def toggle_side(self, key: str) -> None:
        self.show_side("problem" if self.sidebar.switch.key == key else key)

    def focus_form(self) -> None:
        self.show_side("problem")
        next(field for field in self._page.form.fields.values() if not field.isHidden()).take_focus()
