import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

CONTROL, LEFT = Qt.KeyboardModifier.ControlModifier, Qt.MouseButton.LeftButton


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier))
    user.qtbot.waitUntil(lambda: not user.window.tasks.busy)
    user.settle()


def test_a_dropped_file_is_fitted_and_its_header_stays_text(user, tmp_path):
    (tmp_path / "a.csv").write_bytes("t;a<s>b;c\n0;1;9\n1;3;7\n2;NA;5\n3;7;3\n".encode("utf-16"))
    drop(user, tmp_path / "a.csv")
    page, field = user.page, user.page.form.fields["data"]
    assert page.run.answer.coefficients == pytest.approx([1, 2])
    assert page.plot.y_axis.label.toPlainText().strip() == "a<s>b"
    assert "missing" in field.cells.index(2, 0).data(Qt.ItemDataRole.ToolTipRole)
    user.choose(field.pickers["y"], "3")
    assert (page.run.answer.coefficients, user.verdict.warnings) == (pytest.approx([9, -2]), ())


def test_a_file_that_cannot_be_read_changes_nothing(user, tmp_path):
    user.open("fit")
    before = user.page.scene
    (tmp_path / "a.xls").write_bytes(b"\xd0\xcf\x11\xe0rest")
    drop(user, tmp_path / "a.xls")
    assert "Save it as" in user.window.notice.message.text() and user.page.scene == before


def test_pasting_and_typing_in_the_table(user):
    user.open("fit")
    field = user.page.form.fields["data"]
    QApplication.clipboard().setText("0\t0\n1\t1\n2\t2")
    field.grid.setFocus()
    user.press(Qt.Key.Key_V, CONTROL)
    for place, key in (((2, 1), Qt.Key.Key_8), ((3, 0), Qt.Key.Key_3), ((3, 1), Qt.Key.Key_5)):
        field.grid.setCurrentIndex(field.cells.index(*place))
        user.press(key)
        user.press(Qt.Key.Key_Return)
        user.settle()
    assert user.inputs["data"] == "0\t0\n1\t1\n2\t8\n3\t5"


def test_dragging_adding_and_removing_points(user):
    user.open("fit")
    page, plot = user.page, user.page.plot
    user.drag(plot, "point 0", (1, 6))
    user.qtbot.mouseDClick(plot.viewport(), LEFT, pos=user.point(plot, 6.5, 2))
    user.settle()
    user.qtbot.mouseClick(plot.viewport(), Qt.MouseButton.RightButton, pos=user.handle(plot, "point 3"))
    user.settle()
    assert page.xs == pytest.approx([1, 2, 3, 5, 6, 7, 6.5], abs=0.05)
    assert page.ys[[0, -1]] == pytest.approx([6, 2], abs=0.1)
    assert page.run.answer.coefficients == pytest.approx(np.polyfit(page.xs, page.ys, 1)[::-1])


def test_a_plot_is_painted_while_its_run_is_ahead_of_it(user):
    user.open("fit")
    page = user.page
    page.xs, page.ys, page.residuals = page.xs[:3], page.ys[:3], page.residuals[:3]
    user.settle()
    assert not page.plot.handles  # they would move the wrong rows


def test_fitting_by_eye(user):
    user.open("fit", "by eye")
    page = user.page
    flat = page.residuals @ page.residuals
    for key, x in (("eye 0", 1.5), ("eye 1", 6.5)):
        user.drag(page.plot, key, (x, float(page.run.problem.curve(page.run.answer.working, np.float64(x)))))
    rho = page.run.residuals.rho
    assert page.residuals @ page.residuals == pytest.approx(rho, rel=0.02) and flat > 5 * rho
