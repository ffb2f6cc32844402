import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication


def entry(user, i, j):
    return next(box for box, _, place in user.page.work.boxes if place == (i, j)).center().toPoint()


def test_the_small_pivot_is_one_click_from_its_remedy(user):
    user.open("linear", "small pivot")
    assert "−10, 1.001" in user.verdict.message
    user.click(user.page.verdict.remedy)
    assert user.verdict.warnings == () and "(10, 1)" in user.verdict.message


def test_clicking_the_pivots(user):
    user.open("linear", "Click")
    for place in ((1, 0), (2, 2)):
        user.click(user.page.work, entry(user, *place))
    assert (user.inputs["pivots"], user.verdict.message) == ("2; 3,3", "x = (1, 1, 1), exactly.")


def test_editing_an_entry_and_pasting_a_matrix(user):
    user.open("linear", "Elimination and LU")
    user.qtbot.mouseDClick(user.page.work, Qt.MouseButton.LeftButton, pos=entry(user, 0, 3))
    user.qtbot.keyClicks(user.page.entry, "1/2")
    user.press(Qt.Key.Key_Return)
    assert user.inputs["b"].split() == ["1/2", "-7", "-6"]
    QApplication.clipboard().setText("2\t0\t0\n0\t1\t0\n0\t0\t3")
    user.page.form.fields["A"].take_focus()
    user.press(Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert "(1/4, −7, −2)" in user.verdict.message


@pytest.mark.parametrize(
    ("view", "shown"),
    [
        ("m", "M₁: 1 0 0; 1/3 1 0; −1/2 0 1"),
        ("lu", "L: 1 0 0; −1/3 1 0; 1/2 · 1"),
        ("permuted", "P⁻¹L: −1/3 1 0; 1 0 0"),
    ],
)
def test_the_factors_build_up(user, view, shown):
    user.open("linear", "Partial pivoting")
    user.choose(user.page.view, view)
    user.page.playback.go_to(3)
    assert shown in user.page.factors.accessibleDescription()
