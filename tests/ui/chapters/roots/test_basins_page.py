import pytest
from PySide6.QtCore import Qt


@pytest.fixture
def plot(user):
    user.open("basins")
    return user.page.plot


def test_the_courses_colours_in_device_pixels(user, plot):
    assert [user.colour_at(plot, *at).argmax() for at in ((1.5, 0.3), (-1, 1.3), (-1, -1.3))] == [0, 2, 1]
    assert user.page.layers[-1].picture.labels.shape[::-1] == plot.device_size()


def test_roots_are_dragged_added_and_removed(user, plot):
    user.drag(plot, "0", (-1.5, -0.1))
    first = user.page.run.dynamics.roots[0].z
    assert first == pytest.approx(-1.5 - 0.1j, abs=0.03)
    assert user.colour_at(plot, -1.8, -0.1).argmax() == 0  # it has kept its red
    user.qtbot.mouseDClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=user.point(plot, 1, 1))
    user.settle()
    assert user.page.run.dynamics.roots[3].z == pytest.approx(1 + 1j, abs=0.03)
    user.qtbot.mouseClick(plot.viewport(), Qt.MouseButton.RightButton, pos=user.handle(plot, "1"))
    user.settle()
    assert [root.z for root in user.page.run.dynamics.roots] == pytest.approx([first, -0.5 - 0.866j, 1 + 1j], abs=0.03)


def test_the_orbit_follows_the_mouse(user, plot):
    user.qtbot.mouseMove(plot.viewport(), user.point(plot, 1.5, 0.5))
    user.qtbot.waitUntil(lambda: bool(user.page.hover))
    assert (user.page.hover[0], user.page.hover[-1]) == pytest.approx((1.5 + 0.5j, 1), abs=0.02)


def test_panning_moves_the_window_and_can_be_undone(user, plot):
    before = plot.view
    user.drag(plot, (1.5, 1), (0.5, 1))
    assert user.page.run.problem.window.left == pytest.approx(before.left + 1, abs=0.02)
    user.undo()
    assert plot.view == pytest.approx(before)


def test_zooming_ends_at_the_limit_of_doubles_and_says_so(user, plot):
    at = user.point(plot, 0.7, 0.7)
    for _ in range(20):
        user.scroll(plot, at, 1200)
    user.settle()
    xs = user.page.layers[-1].picture.xs
    assert len(set(xs)) == len(xs) and xs[-1] - xs[0] < 1e-12
    assert "limit of double precision" in user.verdict.message
