import pytest
from PySide6.QtCore import Qt

from numexplorer.files.resources import examples

LEFT = Qt.MouseButton.LeftButton


def test_the_points_of_an_earlier_problem_cannot_be_dragged(user):
    user.open("interpolate", "cubic spline")
    plot = user.page.plot
    at = user.handle(plot, "at 0")
    user.window.open_scene(scene := next(each for each in examples("interpolate") if "at" not in each.inputs))
    user.qtbot.mousePress(plot.viewport(), LEFT, pos=at)  # before the new picture is painted
    assert plot.grabbed is None
    user.qtbot.mouseRelease(plot.viewport(), LEFT, pos=at)
    assert user.inputs == scene.inputs


def test_a_value_with_too_many_digits_is_a_verdict(user):
    user.open("interpolate", "Vandermonde’s system")
    user.type("at", "1e-1500")
    assert user.verdict.reason == "digit-limit"


def test_runge_is_one_click_from_chebyshev_and_then_becomes_data(user):
    user.open("interpolate", "Runge")
    wild = user.page.run.reference.largest_error
    user.click(user.page.verdict.remedy)
    assert (wild, user.page.run.reference.largest_error) == pytest.approx((1.9156, 0.1092), abs=1e-3)
    user.click(user.page.source.buttons["data"])
    user.drag(user.page.plot, "point 5", (0, 0.5))
    assert user.page.run.answer.curve(user.page.run.problem.x[5:6])[0] == pytest.approx(0.5, abs=0.02)
