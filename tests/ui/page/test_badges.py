import itertools

import pytest
from PySide6.QtCore import Qt

from numexplorer.model.core.scene import Scene

QUADRATURE = "numexplorer.model.chapters.integration.quadrature.topic"


def integral(method, f, **inputs):
    return Scene("quadrature", method, {"f": f, "a": "0", "b": "1", **inputs})


def test_the_four_badges_differ_in_shape_and_say_what_they_mean(user):
    shapes, meanings = [], []
    for scene, badge in [
        (integral("romberg", "exp(x)"), "tick"),
        (integral("trapezoid", "exp(x)"), "approximate"),
        (integral("midpoint", "1/x"), "caution"),
        (integral("simpson", "1/x"), "cross"),
    ]:
        user.window.open_scene(scene)
        user.settle()
        assert user.verdict.badge == badge
        image = user.page.verdict.badge.pixmap().toImage()
        shapes.append({(x, y) for x in range(64) for y in range(64) if image.pixelColor(x, y).alpha() > 128})
        meanings.append(user.page.verdict.badge.accessibleName())
    assert all(len(a ^ b) > 100 for a, b in itertools.combinations(shapes, 2)) and len(set(meanings)) == 4


@pytest.fixture
def endless_check(user, monkeypatch):
    user.open("quadrature")
    monkeypatch.setattr(f"{QUADRATURE}.find_reference", lambda *_: (None for _ in itertools.count()))
    user.window.open_scene(integral("trapezoid", "x^2", n="2"))
    user.qtbot.waitUntil(user.page.verdict.stop.isVisible)
    return user


def test_the_answer_is_shown_while_it_is_checked(endless_check):
    user, bar = endless_check, endless_check.page.verdict
    assert (
        bar.message.text() == "I ≈ 0.375, from 3 evaluations. Checking…" and "under way" in bar.badge.accessibleName()
    )
    assert user.page.table.model().rowCount() == 2 and user.page.stage.isEnabled()
    user.press(Qt.Key.Key_Escape)
    assert (user.verdict.badge, user.verdict.message) == (
        "waiting",
        "I ≈ 0.375, from 3 evaluations. Stopped before this was checked.",
    )


def test_a_check_that_takes_too_long_says_unchecked(endless_check, monkeypatch):
    monkeypatch.setattr("numexplorer.model.core.run.CHECK_SECONDS", 0)
    endless_check.settle()
    assert (endless_check.verdict.badge, endless_check.verdict.warnings) == ("caution", ("unchecked",))


def test_checking_by_hand_hides_the_unchecked_answer_too(endless_check):
    endless_check.layout.show_side("check")
    assert "0.375" not in endless_check.page.verdict.message.text()
    endless_check.press(Qt.Key.Key_Escape)
