import numpy as np
import pytest
from PySide6.QtCore import Qt

from numexplorer.model.arithmetic import doubles


def test_checking_hides_the_answers_and_marks_each_number(user):
    user.click(user.page.sidebar.switch.buttons["check"])
    rows = user.page.sidebar.worksheet.rows
    for text in ("1", "0.5", "2.25"):
        user.qtbot.keyClicks(user.window.focusWidget(), text)
        user.press(Qt.Key.Key_Return)
    assert [tick.text() for _, _, tick, _ in rows[:4]] == ["✓", "✗", "✓", ""]
    assert "sign" in rows[1][3].text()
    assert user.cell(1, 1) == "?" and "1.414" not in user.page.verdict.message.text()
    user.click(user.page.sidebar.switch.buttons["problem"])
    assert user.cell(1, 1) == "1.5" and "1.414" in user.page.verdict.message.text()


@pytest.mark.parametrize("topic", ["linear", "quadrature", "ivp"])
def test_the_other_pages_have_worksheets(user, topic):
    user.open(topic)
    user.press(Qt.Key.Key_M, Qt.KeyboardModifier.ControlModifier)
    user.qtbot.keyClicks(user.page.sidebar.worksheet.rows[0][1], "99")
    assert "first wrong" in user.page.verdict.message.text()


def test_a_number_leads_to_its_bits_and_back(user):
    table = user.page.table
    at = table.viewport().mapToGlobal(table.visualRect(table.model().index(1, 1)).center())
    user.window.links.menu_at(table.viewport(), at).actions()[0].trigger()
    user.settle()
    assert user.page.run.result()["hex"] == "3ff8000000000000"
    user.click(user.window.header.back)
    assert user.page.topic_name == "roots"


@pytest.mark.parametrize(
    ("topic", "title", "unknowns"),
    [
        ("fit", "A trend", lambda run: run.working),
        ("interpolate", "Vandermonde’s system", lambda run: run.interpolant.coefficients),
        ("nonlinear", "A circle", lambda run: run.steps[-1].change),
        (
            "bvp",
            "The heated rod",
            lambda run: [x * (1 - 2 * x**2 + x**3) / 12 + x * (1 - x) / 432 for x in np.arange(1, 6) / 6],
        ),
    ],
)
def test_a_linked_system_has_the_same_solution(user, topic, title, unknowns):
    user.open(topic, title)
    expected = doubles(unknowns(user.page.run))
    user.click(user.page.link)
    assert user.page.run.result()["x"] == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("topic", ["interpolate", "eigen"])
def test_a_banded_matrix_opens_in_elimination(user, topic):
    user.open(topic)
    user.click(user.page.link)
    assert (user.page.topic_name, user.verdict.outcome) == ("linear", "ok")
    assert not np.triu(doubles(user.page.run.given)[:, : user.page.run.n], 3).any()
