import pytest


def test_dragging_the_point_on_a_surface(user):
    user.open("surface", "Bilinear")
    user.drag(user.page.plot, "at", (0.75, 0.5))
    assert user.page.run.result()["value"] == pytest.approx(5.25, abs=0.1)
