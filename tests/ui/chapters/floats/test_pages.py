import pytest
from PySide6.QtCore import Qt


def test_clicking_a_bit_and_walking_to_a_neighbour(user):
    user.open("float", "1 in hex")
    page = user.page
    user.click(page.strip, page.strip.boxes[0].center().toPoint())
    assert user.inputs["value"] == "0xbf800000"
    user.click(page.next)
    assert page.run.bits.value == -1 + 2**-24
    user.click(page.mode.buttons["integers"])
    assert page.integers.isVisible() and "−1082130433" in page.integers.accessibleDescription()


def test_stepping_builds_the_bits(user):
    user.open("float", "1/3")
    user.page.playback.go_to(4)
    assert user.page.strip.found == "0101"


def test_dragging_a_number_and_sliding_the_precision(user):
    user.open("numberline")
    user.drag(user.page.line, "value", (5.2, 0.45))
    assert user.page.run.stored == 5
    user.page.form.fields["bits"].slider.setFocus()
    user.press(Qt.Key.Key_End)
    assert user.page.run.stored == pytest.approx(float(user.inputs["value"]), abs=2**-7)


def test_dragging_x_into_cancellation(user):
    user.open("roundoff")
    user.drag(user.page.plot, "x", (1e10, 1e-3))
    assert user.page.run.result()["value"] == 0
    assert user.cell(user.page.playback.last, 0).endswith("◀")
    assert len(user.page.run.sweep["rewritten"]) > 100
