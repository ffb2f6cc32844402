import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication


def test_type_drag_step_and_read_a_fraction(user):
    page = user.page
    user.type("f", "x^3 - 8")
    assert page.run.answer.x == pytest.approx(2)
    assert page.form.fields["f"].preview.latex.count("3") == 2  # f and f′
    user.drag(page.plot, "x0", (3, 0))
    assert float(user.inputs["x0"]) == pytest.approx(3, abs=0.03)
    assert page.run.steps[1].x == pytest.approx(62 / 27, abs=0.03)
    user.type("f", "x^2 - 2")
    user.type("x0", "1")
    user.choose(page.form.arithmetic, "exact")
    page.plot.setFocus()
    for key in (Qt.Key.Key_Home, Qt.Key.Key_Right, Qt.Key.Key_Right):
        user.press(key)
    assert user.cell(page.step, 1) == "17/12"
    assert page.formula.latex.endswith(r"\frac{17}{12}")


def test_the_curve_is_painted_where_it_belongs(user):
    plot = user.page.plot
    for x in (0.62, 0.75, 1.8):
        assert user.colour_at(plot, x, x * x - 2).max() < 150
        assert user.colour_at(plot, x, x * x - 1.8).min() > 200


def test_no_line_is_drawn_across_a_pole(user):
    user.type("f", "tan x")
    user.page.plot.frame([1, 2], [-9, 9])
    assert user.colour_at(user.page.plot, math.pi / 2, 3).min() > 200


def test_invalid_text_keeps_the_picture_and_names_the_cause(user):
    page, field = user.page, user.page.form.fields["f"]
    user.type("f", "sqr")
    assert page.run.answer.x == pytest.approx(math.sqrt(2))
    assert not page.stage.isEnabled()
    assert "sqrt" in field.fault.text() and field.fault.isVisible()
    user.qtbot.keyClicks(field.line, "t x - 1.5")
    user.settle()
    assert page.stage.isEnabled() and not field.fault.isVisible()
    assert page.run.answer.x == pytest.approx(2.25)


def test_undo_takes_back_a_whole_drag_or_a_whole_word(user):
    user.drag(user.page.plot, "x0", (1.8, 0))
    dragged = user.inputs["x0"]
    user.type("f", "cos x")
    user.undo()
    assert (user.page.form.fields["f"].text(), user.inputs["x0"]) == ("x^2 - 2", dragged)
    user.undo()
    assert user.inputs["x0"] == "1"
    user.press(Qt.Key.Key_Y, Qt.KeyboardModifier.ControlModifier)
    assert user.inputs["x0"] == dragged


def test_a_new_name_becomes_a_slider(user):
    user.type("f", "x^2 - a")
    user.click(user.page.verdict.remedy)
    user.page.form.sliders.sliders["a"].setFocus()
    user.press(Qt.Key.Key_End)
    assert user.inputs["parameters"] == "a=2"
    assert user.page.run.answer.x == pytest.approx(math.sqrt(2))


def test_racing_shows_the_fields_and_the_orders_of_the_others(user):
    page = user.page
    assert not page.form.fields["x1"].isVisible()
    user.click(page.race.boxes["secant"])
    assert page.form.fields["x1"].isVisible()
    assert [cells[2] for _, cells in page.rates.rows] == ["2.00", "1.62"]
    user.click(page.mode.buttons["evaluations"])
    assert page.racers[0].points("evaluations")[0].tolist() == [1, 3, 5, 7, 9, 11]
    user.click(page.mode.buttons["order"])
    assert page.errors.x_axis.is_log


def test_following_zooms_in(user):
    user.click(user.page.follow)
    user.page.playback.go_to(4)
    user.qtbot.waitUntil(lambda: user.page.plot.view.width < 1e-5)
    assert user.page.plot.view.left < math.sqrt(2) < user.page.plot.view.right


def test_playing_runs_to_the_end_and_stops(user):
    playback, seen = user.page.playback, []
    playback.moved.connect(seen.append)
    user.choose(playback.speed, "16")
    user.qtbot.mouseClick(playback.buttons["play"], Qt.MouseButton.LeftButton)
    user.qtbot.waitUntil(lambda: not playback.playing)
    assert seen == [0, 1, 2, 3, 4, 5]


def test_the_table_copies_at_full_precision(user):
    user.page.table.setFocus()
    user.press(Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text().splitlines()[3].split("\t")[1] == repr(17 / 12)


def test_escape_stops_a_long_run(user):
    user.type("f", "x^2 + 0.7")
    user.page.edit({"max_steps": "1e6"})
    assert user.window.controller.busy
    user.press(Qt.Key.Key_Escape)
    assert user.verdict.reason == "stopped"
    assert 0 < user.page.table.model().rowCount() < 10**6
