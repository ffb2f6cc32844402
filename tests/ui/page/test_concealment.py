import pytest
from PySide6.QtCore import Qt


def test_checking_hides_the_answers_and_marks_each_number(user):
    user.click(user.layout.sidebar.switch.buttons["check"])
    rows = user.layout.sidebar.worksheet.rows
    for text in ("1", "0.5", "2.25"):
        user.qtbot.keyClicks(user.window.focusWidget(), text)
        user.press(Qt.Key.Key_Return)
    assert [tick.text() for _, _, tick, _ in rows[:4]] == ["✓", "✗", "✓", ""]
    assert "sign" in rows[1][3].text()
    assert user.cell(1, 1) == "?" and "1.414" not in user.page.verdict.message.text()
    user.click(user.layout.sidebar.switch.buttons["problem"])
    assert user.cell(1, 1) == "1.5" and "1.414" in user.page.verdict.message.text()


@pytest.mark.parametrize("topic", ["linear", "quadrature", "ivp"])
def test_the_other_pages_have_worksheets(user, topic):
    user.open(topic)
    user.press(Qt.Key.Key_M, Qt.KeyboardModifier.ControlModifier)
    user.qtbot.keyClicks(user.layout.sidebar.worksheet.rows[0][1], "99")
    assert "first wrong" in user.page.verdict.message.text()
