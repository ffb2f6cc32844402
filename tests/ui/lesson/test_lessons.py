import json
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from numexplorer.files.lessons import read_lesson
from numexplorer.files.resources import lesson_path
from numexplorer.ui.chapters import CHAPTERS
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.page.views import captured
from numexplorer.ui.shell.manual import Manual
from numexplorer.ui.theme import theme

Key, CTRL, SHIFT = Qt.Key, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def titles(user):
    return [entry["title"] for entry in user.window.editor.lesson.entries]


@pytest.mark.parametrize("chapter", range(1, 8))
def test_every_shipped_scene_runs_as_meant_and_survives_a_save(user, tmp_path, chapter):
    window, shipped = user.window, read_lesson(lesson_path(chapter))
    window.documents.open_lesson(lesson_path(chapter), as_copy=True)
    for k in range(len(shipped.entries)):
        window.editor.go_to(k)
        user.settle()
        scene = shipped.scene(k)
        assert user.verdict.outcome == ("failed" if scene.title.startswith("Fails") else "ok"), scene.title
        assert "?" in scene.note
        assert captured(user.page) == scene
        assert (window.width(), window.height()) == (1280, 700)
    assert window.documents.save_to(tmp_path / "copy.numx")
    assert read_lesson(tmp_path / "copy.numx") == shipped


def test_a_scene_restores_inputs_step_and_view(user, new_window, tmp_path):
    user.type("f", "x^3 - 5")
    user.page.playback.go_to(2)
    user.scroll(user.page.plot, user.point(user.page.plot, 1.5, 0).toPointF(), 240)
    view = user.page.plot.view
    user.press(Key.Key_K, CTRL)
    user.window.documents.save_to(tmp_path / "a.numx")
    other = new_window()
    other.opener.open(tmp_path / "a.numx")
    user.qtbot.waitUntil(lambda: not other.controller.busy)
    assert (other.page.scene.inputs["f"], other.page.step) == ("x^3 - 5", 2)
    assert other.page.plot.view == pytest.approx(view)


def test_rename_reorder_delete_and_undo(user):
    panel = user.window.editor.panel
    for topic, title in (("roots", "one"), ("fit", "<b>two")):
        user.open(topic)
        user.press(Key.Key_K, CTRL)
        panel.scene_title.selectAll()
        user.qtbot.keyClicks(panel.scene_title, title)
    user.click(panel.up)
    assert titles(user) == ["<b>two", "one"]
    user.click(panel.delete)
    assert titles(user) == ["one"] and not panel.store.isEnabled()
    user.window.history.undo()
    user.window.history.undo()
    assert titles(user) == ["one", "<b>two"]


def test_what_this_version_does_not_know_survives(user, tmp_path):
    known = {
        "topic": "roots",
        "method": "newton",
        "inputs": {"f": "x-1", "x0": "3", "later": "1"},
        "timer": 5,
        "view": {"glow": 1},
    }
    data = {
        "format": 1,
        "title": "t",
        "course": {"a": 1},
        "scenes": [known, {"topic": "fourier", "method": "fft", "inputs": {}}],
    }
    (path := tmp_path / "a.numx").write_text(json.dumps(data))
    user.window.opener.open(path)
    user.type("x0", "4")
    user.click(user.window.editor.panel.store)
    user.window.editor.go_to(1)
    assert "fourier" in user.window.notice.message.text()
    user.press(Key.Key_S, CTRL)
    after = json.loads(path.read_text())
    assert (after["course"], after["scenes"][1]) == (data["course"], data["scenes"][1])
    assert [after["scenes"][0][key] for key in ("timer", "view", "inputs")] == [
        5,
        {"glow": 1},
        {"f": "x-1", "x0": "4", "later": "1"},
    ]


def test_unsaved_work_is_asked_about(user, monkeypatch):
    user.press(Key.Key_K, CTRL)
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Cancel)
    assert not user.window.close()
    monkeypatch.setattr(QMessageBox, "question", lambda *_: QMessageBox.StandardButton.Discard)
    assert user.window.close()


def test_another_copys_save_is_not_overwritten(user, tmp_path):
    user.window.documents.save_to(path := tmp_path / "a.numx")
    path.write_text("theirs")
    user.press(Key.Key_S, CTRL)
    assert path.read_text() == "theirs"
    assert "someone else" in user.window.notice.message.text()


WORKER = """
import sys, pathlib
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.shell.main_window import MainWindow
application, folder = QApplication([]), pathlib.Path(sys.argv[1])
window = MainWindow(QSettings(str(folder / "other.ini"), QSettings.Format.IniFormat), Recovery([folder / "recovery"]))
window.editor.add()
window.page.edit({"f": "x^5 - 7"})
application.exec()
"""


def test_work_comes_back_after_a_kill_but_not_from_a_living_copy(user, tmp_path):
    other = subprocess.Popen(
        [sys.executable, "-c", WORKER, tmp_path], env={**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    )
    try:
        user.qtbot.waitUntil(
            lambda: any("x^5 - 7" in f.read_text("utf-8") for f in tmp_path.glob("recovery/*.json")), timeout=60_000
        )
        user.window.autosave.recover()
        assert not titles(user)
    finally:
        other.kill()
        other.wait()
    user.window.autosave.recover()
    assert (len(titles(user)), user.inputs["f"], user.window.documents.unsaved) == (1, "x^5 - 7", True)


def test_recovery_goes_elsewhere_when_home_cannot_be_written(tmp_path):
    (tmp_path / "home").write_text("no folder")
    recovery = Recovery([tmp_path / "home" / "recovery", tmp_path / "spare"])
    assert recovery.path.parent == tmp_path / "spare"
    recovery.end()


def test_a_clicker_walks_through_steps_and_then_scenes(user):
    user.window.opener.open(lesson_path(2))
    user.press(Key.Key_F5, SHIFT)
    assert theme().name == "presentation" and not user.page.form.isVisible()
    for _ in range(user.page.playback.last + 1):
        user.press(Key.Key_PageDown)
    assert (user.page.scene.method, user.page.step) == ("newton", 0)
    user.press(Key.Key_G, CTRL)
    assert user.cell(1, 1) == "?" and "1.414" not in user.page.verdict.message.text()
    user.press(Key.Key_PageDown)
    assert (user.cell(1, 1), user.cell(2, 1)) == ("1.5", "?")
    user.press(Key.Key_PageDown, SHIFT)
    user.press(Key.Key_PageDown, SHIFT)
    assert (user.page.scene.method, user.cell(1, 1)) == ("secant", "?")
    user.press(Key.Key_Escape)
    assert theme().name != "presentation" and user.page.form.isVisible()


def test_f1_opens_the_manual_at_the_page(user):
    for chapter in CHAPTERS:
        user.window.pages.go_to(list(chapter.pages)[-1])
        next(action for action in user.window.actions() if action.shortcut() == "F1").trigger()
        assert user.window.findChild(Manual).text.toPlainText().startswith(chapter.title)


@pytest.mark.parametrize("scenes", [0, 1])
def test_a_logout_leaves_only_unsaved_lessons_to_recover(user, new_window, scenes):
    user.type("f", "x - 3")
    for _ in range(scenes):
        user.press(Key.Key_K, CTRL)
    user.window.leave_unasked()
    assert not user.window.isVisible()
    (again := new_window()).autosave.recover()
    assert (len(again.editor.lesson.entries), again.notice.isHidden()) == (scenes, not scenes)
