import numpy as np
import pytest

from numexplorer.ui.chapters.systems.contours import zero_segments


def test_dragging_the_start_finds_another_root(user):
    user.open("nonlinear", "circle")
    user.drag(user.page.plot, "start", (1.2, 2.4))
    assert list(user.page.run.result()["root"].values()) == pytest.approx([0.5176381, 1.9318517])


def test_contours_lie_on_the_curve_and_skip_poles():
    grid = np.linspace(-2.03, 2, 90)
    a, b = zero_segments(lambda x, y: (x * x + y * y - 1) / (x - 1.5), grid, grid)
    assert abs(abs(np.concatenate([a, b])) - 1).max() < 0.01
    assert abs(b - a).sum() == pytest.approx(2 * np.pi, rel=0.02)
