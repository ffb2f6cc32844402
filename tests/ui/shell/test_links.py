import numpy as np
import pytest
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from numexplorer.model.arithmetic import doubles


def test_a_number_leads_to_its_bits_and_back(user):
    table = user.page.table
    at = table.viewport().mapToGlobal(table.visualRect(table.model().index(1, 1)).center())
    user.window.contextMenuEvent(QContextMenuEvent(QContextMenuEvent.Reason.Mouse, user.window.mapFromGlobal(at), at))
    menu = QApplication.activePopupWidget()
    user.click(menu, menu.actionGeometry(menu.actions()[0]).center())
    assert user.page.run.result()["hex"] == "3ff8000000000000"
    user.click(user.window.header.back)
    assert user.page.topic_name == "roots"


@pytest.mark.parametrize(
    ("topic", "title", "unknowns"),
    [
        ("fit", "A trend", lambda run: run.answer.working),
        ("interpolate", "Vandermonde’s system", lambda run: run.answer.interpolant.coefficients),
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
    user.click(user.layout.link)
    assert user.page.run.result()["x"] == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("topic", ["interpolate", "eigen"])
def test_a_banded_matrix_opens_in_elimination(user, topic):
    user.open(topic)
    user.click(user.layout.link)
    assert (user.page.topic_name, user.verdict.outcome) == ("linear", "ok")
    assert not np.triu(doubles(user.page.run.problem.given)[:, : user.page.run.problem.n], 3).any()
