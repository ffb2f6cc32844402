import pytest
from PySide6.QtCore import Qt


def test_dragging_a_limit_and_sliding_n(user):
    user.open("quadrature", "trapezoid")
    page = user.page
    user.drag(page.plot, "b", (2, 0))
    assert float(page.run.problem.b) == pytest.approx(2, abs=0.03)
    assert [cells[1] for _, cells in page.facts.rows] == ["2.00", "3.00"]
    user.choose(page.form.method, "simpson")
    page.form.fields["n"].slider.setFocus()
    user.press(Qt.Key.Key_Right)
    assert (user.inputs["n"], user.verdict.outcome) == ("8", "ok")
    user.click(page.source.buttons["data"])
    assert len(page.run.steps) == 5 and page.form.fields["data"].isVisible()
