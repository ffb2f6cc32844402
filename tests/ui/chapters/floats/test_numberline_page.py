import pytest
from PySide6.QtCore import Qt


def test_dragging_a_number_and_sliding_the_precision(user):
    user.open("numberline")
    user.drag(user.page.line, "value", (5.2, 0.45))
    assert user.page.run.answer == 5
    user.page.form.fields["bits"].slider.setFocus()
    user.press(Qt.Key.Key_End)
    assert user.page.run.answer == pytest.approx(float(user.inputs["value"]), abs=2**-7)
