import os
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QAbstractButton, QAbstractSlider, QComboBox, QLineEdit, QScrollBar

from numexplorer.files.resources import examples
from numexplorer.model.report import finish
from numexplorer.model.topics import TOPICS
from numexplorer.ui.shell import crash
from numexplorer.ui.theme import THEMES, theme


@pytest.mark.parametrize("topic", TOPICS)
def test_every_example_is_drawn_and_ends_as_its_title_says(user, topic):
    for scene in examples(topic):
        user.window.open_scene(scene)
        user.settle()
        fails = scene.title.startswith("Fails") or scene.method == "manual"
        assert user.verdict.outcome == ("failed" if fails else "ok"), scene.title
        if user.verdict.remedy:
            mended, _ = finish(scene.with_remedy(user.verdict.remedy))
            assert mended.outcome == "ok" and "inaccurate" not in mended.warnings, scene.title
        for step in {*range(min(4, user.page.playback.last)), user.page.playback.last}:
            user.page.playback.go_to(step)
            user.settle()


@pytest.mark.parametrize("name", THEMES)
def test_every_page_fits_a_small_screen_and_names_its_controls(user, name):
    user.window.choose_theme(name)
    for topic in TOPICS:
        user.open(topic)
        needed = user.window.minimumSizeHint()
        assert needed.width() <= 1280 and needed.height() <= 700, topic
        assert user.page.form.width() <= user.page.form.parentWidget().width(), topic
        for kind in (QAbstractButton, QAbstractSlider, QComboBox, QLineEdit):
            for widget in user.page.findChildren(kind):
                if widget.isVisible() and not isinstance(widget, QScrollBar) and "qt_" not in widget.objectName():
                    assert widget.accessibleName() or widget.text(), topic
        user.layout.show_side("explanation")
        user.settle()


def test_theme_and_geometry_are_remembered(user, new_window):
    user.window.choose_theme("dark")
    assert user.pixels(user.page.plot).mean() < 80
    user.window.resize(user.window.width(), 650)
    user.window.close()
    again = new_window()
    assert (theme().name, again.height()) == ("dark", 650)


def test_a_fault_of_ours_is_logged_and_survived(user, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(crash.QStandardPaths, "writableLocation", lambda _: str(tmp_path))
    crash.catch_exceptions(user.window.notice.tell)
    with monkeypatch.context() as broken:
        broken.setattr("numexplorer.model.chapters.roots.roots.topic.judge", lambda *_: 1 / 0)
        user.type("x0", "5")
    assert user.window.notice.isVisible()
    assert "ZeroDivisionError" in (tmp_path / "errors.log").read_text()
    assert (user.inputs["x0"], user.verdict.outcome) == ("5", "failed")
    user.type("x0", "6")
    assert user.verdict.outcome == "ok"


CLOSE_MID_RENDER = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from numexplorer.cli import main

def work():
    window = next(w for w in QApplication.topLevelWidgets() if w.inherits("QMainWindow"))
    window.pages.go_to("basins").page.edit({"f": "z^3-2z+2", "window": "-.01;.01;-.01;.01", "max_steps": "1e6"})
    QTimer.singleShot(500, lambda: (print(window.controller.busy), window.close()))

application = QApplication([])
QTimer.singleShot(0, work)
sys.exit(main([]))
"""


def test_the_process_exits_with_0_when_closed_mid_render(tmp_path):
    env = os.environ | {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", CLOSE_MID_RENDER], env=env, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout.strip()) == (0, "True")
    assert "Traceback" not in done.stderr
