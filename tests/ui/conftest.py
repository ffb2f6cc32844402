import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QSettings, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtWidgets import QApplication

from numexplorer.files.resources import examples
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.shell.main_window import MainWindow

LEFT = Qt.MouseButton.LeftButton


class User:
    """Works the real window with the mouse and the keys."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window

    @property
    def page(self):
        return self.window.page

    @property
    def layout(self):
        return self.window.controller.layout

    @property
    def inputs(self):
        return self.page.scene.inputs

    @property
    def verdict(self):
        return self.page.verdict.verdict

    def settle(self):
        self.qtbot.wait(1)
        self.qtbot.waitUntil(lambda: not self.window.controller.busy, timeout=60_000)
        self.window.grab()

    def open(self, topic, title=""):
        self.window.open_scene(next(scene for scene in examples(topic) if title in scene.title))
        self.settle()

    def type(self, name, text):
        field = self.page.form.fields[name]
        field.take_focus()
        self.qtbot.keyClick(field.line, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field.line, text)
        self.settle()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)
        self.settle()

    def undo(self):
        self.press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)

    def choose(self, box, key):
        box.setCurrentIndex(box.findData(key))
        box.activated.emit(box.currentIndex())
        self.settle()

    def click(self, widget, at=None):
        check_box = QPoint(6, widget.height() // 2) if widget.inherits("QCheckBox") else widget.rect().center()
        self.qtbot.mouseClick(widget, LEFT, pos=at or check_box)
        self.settle()

    def point(self, plot, x, y):
        x, y = (np.log10(v) if axis.is_log else v for v, axis in ((x, plot.x_axis), (y, plot.y_axis)))
        view, box = plot.view, plot.box
        inside = QPointF((x - view.left) / view.width * box.width(), (view.top - y) / view.height * box.height())
        return (box.scenePos() + inside).toPoint()

    def handle(self, plot, key):
        return (plot.box.scenePos() + next(h.at for h in plot.handles if h.key == key)).toPoint()

    def drag(self, plot, start, end):
        """From a handle's key or a point, to a point."""
        start = self.handle(plot, start) if isinstance(start, str) else self.point(plot, *start)
        end = self.point(plot, *end)
        self.qtbot.mousePress(plot.viewport(), LEFT, pos=start)
        for k in (1, 2, 3):
            self.qtbot.mouseMove(plot.viewport(), start + (end - start) * k / 3)
        self.qtbot.mouseRelease(plot.viewport(), LEFT, pos=end)
        self.settle()

    def scroll(self, plot, at, amount):
        none = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
        QApplication.sendEvent(plot.viewport(), QWheelEvent(at, at, QPoint(), QPoint(0, amount), *none))

    def pixels(self, widget):
        image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
        return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3].astype(int)

    def colour_at(self, plot, x, y):
        at = self.point(plot, x, y)
        return self.pixels(plot)[at.y(), at.x()]

    def cell(self, row, column):
        return self.page.table.model().index(row, column).data()


@pytest.fixture
def settings(tmp_path):
    return QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)


@pytest.fixture
def new_window(qtbot, settings, tmp_path):
    def make():
        window = MainWindow(settings, Recovery([tmp_path / "recovery"]))
        qtbot.addWidget(window, before_close_func=lambda window: setattr(window.documents, "may_discard", lambda: True))
        return window

    return make


@pytest.fixture
def user(qtbot, new_window):
    window = new_window()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1280, 700)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    user = User(qtbot, window)
    user.settle()
    return user
