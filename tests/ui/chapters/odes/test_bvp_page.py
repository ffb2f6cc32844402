import pytest


def test_aiming_a_shot(user):
    user.open("bvp", "by shooting")
    user.drag(user.page.plot, "aim", (0.18, 0.18 / 12))
    assert user.page.step == 0 and abs(user.page.run.steps[0].miss) < 0.005


def test_aiming_after_the_guesses_were_cut_short(user):
    user.open("bvp", "by shooting")
    user.type("guesses", ";")
    user.page.plot.dragged.emit("aim", 0.18, 0.18 / 12)
    user.settle()
    assert float(user.inputs["guesses"].split(";")[0]) == pytest.approx(1 / 12, abs=0.01)


def test_a_click_on_a_matrix_that_has_just_gone(user):
    user.open("bvp")
    matrices = user.page.matrices
    at = matrices.boxes[0][0].center().toPoint()
    matrices.show_parts()
    user.click(matrices, at)
    assert matrices.number_at(matrices.mapToGlobal(at)) is None
