from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from numexplorer.model.core.scene import Scene
from numexplorer.model.core.work import completed
from numexplorer.ui.export.backstage import Backstage
from numexplorer.ui.page import controller


def test_every_panel_is_painted_after_a_long_run(user, monkeypatch):
    for name in ("FIRST_SLICE", "SLICE", "PATIENCE"):
        monkeypatch.setattr(controller, name, 0)
    user.type("f", "x^3 - 5")
    assert user.verdict.outcome == "ok"
    assert all(part.updatesEnabled() for part in (*user.page.figures, user.page.table))


def table_of(rows, height):
    return Scene("quadrature", "trapezoid", {"data": "\n".join(f"{k}\t{height}" for k in range(rows))})


def test_a_table_that_is_still_being_read_dims_the_page_and_can_be_stopped(user, monkeypatch):
    for name in ("FIRST_SLICE", "PATIENCE"):
        monkeypatch.setattr(controller, name, 0)
    user.open("quadrature")
    page, old = user.page, user.page.run
    page.setFocus()
    user.window.open_scene(table_of(30_001, 2))
    assert page.run is old and not page.stage.isEnabled() and page.verdict.stop.isVisible()
    user.press(Qt.Key.Key_Escape)
    assert page.run is old and not page.stage.isEnabled() and "being read" in user.verdict.message
    user.window.exporter.copy_figure()
    assert "has been read" in user.window.notice.message.text()
    user.window.open_scene(replace(page.scene, title="Again"))
    user.settle()
    assert page.stage.isEnabled() and (user.verdict.outcome, page.run.answer.value) == ("ok", 60_000)
    assert QApplication.focusWidget() is page.plot


def test_a_point_stays_in_hand_while_its_table_is_read(user, monkeypatch):
    user.window.open_scene(table_of(5, 2))
    user.settle()
    for name in ("FIRST_SLICE", "SLICE", "GLANCE", "PATIENCE"):
        monkeypatch.setattr(controller, name, 0)
    user.drag(user.page.plot, "point 2", (2, 1))
    assert user.page.stage.isEnabled() and abs(user.page.run.answer.value - 7) < 0.05


def test_an_export_waits_until_the_table_is_read(user, monkeypatch):
    for name in ("FIRST_SLICE", "PATIENCE"):
        monkeypatch.setattr(controller, name, 0)
    page = completed((backstage := Backstage()).staged(table_of(30_001, 3)))
    assert page.stage.isEnabled() and (page.verdict.verdict.outcome, page.run.answer.value) == ("ok", 90_000)
    backstage.close()
