"""A seeded monkey at the real window. MONKEY_ACTIONS=20000 with -s makes a long run, and MONKEY_SEED another."""

import gc
import multiprocessing
import os
import random
import re
import threading
import time
from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QPlainTextEdit, QSlider

from numexplorer.model.core.workers import POOL
from numexplorer.model.topics import TOPICS
from numexplorer.ui.export.figures import figure_bytes, shown_figures
from numexplorer.ui.theme import THEMES

ACTIONS, SEED = int(os.environ.get("MONKEY_ACTIONS", 300)), int(os.environ.get("MONKEY_SEED", 1))
TEXTS = [
    "0", "-1", "2", "7", "40", "0.5", "1e308", "1e-320", "1e6", "x", "1/x", "tan x", "x^x", "sqrt(-x)", "z^5-z", "(",
    "^", ";", " ", "pi", "a=2", "y'=0", "[1 2; 2 4]", "hilb(7)", "<b>", "$x^{$", "nan", "1; 2; 3",
]  # fmt: skip
KEYS = [Qt.Key[f"Key_{name}"] for name in re.findall(r"\w+", "Left Right Home End Space Backspace Return Plus Escape")]
SHORTCUTS = [
    "Ctrl+Z", "Ctrl+Z", "Ctrl+Y", "Ctrl+K", "Ctrl+G", "Ctrl+M", "Shift+F5", "PgDown", "PgUp", "Ctrl+L", "Ctrl+0", "F9",
    "Shift+PgDown", "Shift+F1",
]  # fmt: skip


class Monkey:
    def __init__(self, user):
        self.user, self.window, self.random = user, user.window, random.Random(SEED)

    def some(self, *kinds, within=None):
        found = [
            w for kind in kinds for w in (within or self.window).findChildren(kind) if w.isVisible() and w.isEnabled()
        ]
        return [self.random.choice(found)] if found else []

    def spot(self, widget):
        return QPoint(self.random.randrange(max(1, widget.width())), self.random.randrange(max(1, widget.height())))

    def type(self):
        for box in self.some(QLineEdit, QPlainTextEdit):
            if self.random.random() < 0.75:
                box.selectAll()
            QTest.keyClicks(box, self.random.choice(TEXTS))

    def click(self):
        for button in self.some(QAbstractButton):
            if (
                not (button.inherits("QToolButton") and button.menu()) and "…" not in button.text()
            ):  # those wait for an answer
                button.click()

    def choose(self):
        for box in self.some(QComboBox):
            box.setCurrentIndex(self.random.randrange(max(1, box.count())))
            box.activated.emit(box.currentIndex())

    def slide(self):
        for slider in self.some(QSlider):
            QTest.mouseClick(slider, Qt.MouseButton.LeftButton, pos=self.spot(slider))

    def drag(self):
        figure = self.random.choice(shown_figures(self.window.page))
        target, handles = (figure.viewport(), figure.handles) if figure in self.window.page.plots else (figure, [])
        at = (
            self.user.handle(figure, self.random.choice(handles).key)
            if handles and self.random.random() < 0.7
            else self.spot(target)
        )
        if self.random.random() < 0.2:
            QTest.mouseDClick(target, Qt.MouseButton.LeftButton, pos=at)
        QTest.mousePress(target, Qt.MouseButton.LeftButton, pos=at)
        for _ in range(self.random.randrange(3)):
            QTest.mouseMove(target, at := self.spot(target))
        QTest.mouseRelease(target, Qt.MouseButton.LeftButton, pos=at)

    def zoom(self):
        plot = self.random.choice(self.window.page.plots)
        self.user.scroll(plot, self.spot(plot).toPointF(), self.random.choice([-9000, -240, 240, 9000]))

    def press(self):
        QTest.keyClick(self.window.page, self.random.choice(KEYS))

    def command(self):
        keys = self.random.choice(SHORTCUTS)
        next(action for action in self.window.actions() if keys in action.shortcuts()).trigger()

    def turn(self):
        self.window.pages.go_to(self.random.choice(list(TOPICS)))

    def example(self):
        self.window.open_scene(self.random.choice(self.window.page.examples))

    def rarely(self):
        page = self.window.page
        if self.random.random() < 0.3:
            self.window.choose_theme(self.random.choice(list(THEMES)))
        elif page.run:
            figure_bytes(page, self.random.choice(shown_figures(page)), "svg")

    def act(self):
        weights = {
            self.type: 24,
            self.click: 12,
            self.choose: 14,
            self.slide: 4,
            self.drag: 16,
            self.zoom: 4,
            self.press: 6,
            self.command: 8,
            self.turn: 4,
            self.example: 8,
            self.rarely: 1,
        }
        (action,) = self.random.choices(list(weights), list(weights.values()))
        action()
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        return action.__name__


def test_nothing_breaks_or_leaks(user):
    monkey, window, slowest = Monkey(user), user.window, (0, "")
    for k in range(1, ACTIONS + 1):
        began = time.perf_counter()
        name = monkey.act()
        slowest = max(
            slowest, (round(time.perf_counter() - began, 2), f"{name} {str(window.page.scene.problem())[:300]}")
        )
        if k % 1000 == 0 and (status := Path("/proc/self/statm")).exists():
            gc.collect()
            print(k, f"actions, {int(status.read_text().split()[1]) * 4096 // 10**6} MB, slowest", *slowest, flush=True)
            slowest = (0, "")
    user.open("basins", "sine")
    window.page.edit({"max_steps": "1e6", "f": "exp z"})
    assert window.controller.busy
    window.documents.may_discard = lambda: True
    assert window.close()
    assert not any(controller.busy for controller in window.pages.controllers.values())
    assert POOL.submit(int).result(timeout=60) == 0  # the workers are free again
    assert {thread.name.partition("_")[0] for thread in threading.enumerate()} <= {
        "MainThread",
        "worker",
        "basin-kernel",
        "typesetter",
    }
    assert not multiprocessing.active_children()
