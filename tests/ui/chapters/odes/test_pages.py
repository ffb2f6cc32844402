import numpy as np
import pytest

from numexplorer.ui.chapters.odes.flow import step_latex


def test_clicking_in_the_phase_plane_sets_the_start(user):
    user.open("ivp", "Predator")
    user.click(user.page.plot.viewport(), user.point(user.page.plot, 1.5, 0.6))
    assert user.page.run.x0 == pytest.approx([1.5, 0.6], abs=0.02)


def test_inside_a_step(user):
    user.open("ivp", "Inside an RK4")
    user.page.playback.go_to(1)
    assert user.page.inside.points == pytest.approx(np.array([[0, 2], [0.5, 0.5], [0.5, 1.875], [1, -0.3125]]))
    user.click(user.page.stages.buttons["1"])
    assert user.page.formula.latex.endswith("={-0.25}")


def test_a_race_measures_each_order(user):
    user.open("ivp", "race")
    assert [float(cells[1]) for _, cells in user.page.orders.rows] == pytest.approx([1, 2, 3, 4], abs=0.1)


@pytest.mark.parametrize("side", ["h", "work", "sizes", "stability", "tableau"])
def test_each_side_view_of_an_adaptive_run(user, side):
    user.open("ivp", "van der Pol")
    user.choose(user.page.mode, side)
    assert (user.pixels(user.page.sides) < 200).any(axis=2).mean() > 0.01


def test_aiming_a_shot_and_trying_a_lambda(user):
    user.open("bvp", "by shooting")
    user.drag(user.page.plot, "aim", (0.18, 0.18 / 12))
    assert user.page.step == 0 and abs(user.page.run.steps[0].miss) < 0.005
    user.open("eigen", "Shooting for")
    user.drag(user.page.chart, "trial", (2 * np.pi, 0))
    assert abs(user.page.run.trial.miss) < 0.02


def test_aiming_after_the_guesses_were_cut_short(user):
    user.open("bvp", "by shooting")
    user.type("guesses", ";")
    user.page.plot.dragged.emit("aim", 0.18, 0.18 / 12)
    user.settle()
    assert float(user.inputs["guesses"].split(";")[0]) == pytest.approx(1 / 12, abs=0.01)


def test_dragging_h_into_round_off(user):
    user.open("derivative")
    user.drag(user.page.errors, "h", (1e-13, 1e-3))
    assert user.verdict.warnings == ("inaccurate",)


def test_a_click_on_a_matrix_that_has_just_gone(user):
    user.open("bvp")
    matrices = user.page.matrices
    at = matrices.boxes[0][0].center().toPoint()
    matrices.show_parts()
    user.click(matrices, at)
    assert matrices.number_at(matrices.mapToGlobal(at)) is None


def test_a_long_path_keeps_every_step(user):
    user.open("ivp")
    user.page.edit({"equations": "y' = cos t", "start": "y=0", "t0": "0", "t1": "6", "h": "", "n": "30000"})
    user.settle()
    path, steps = user.page.paths[""], user.page.run.steps
    assert len(steps) == 30_001
    assert path.rows.tolist() == [[step.t, *step.x] for step in steps]
    assert path.indices.tolist() == list(range(len(steps)))


@pytest.mark.parametrize(
    ("equation", "start", "begins"),
    [("dq/dt = -q", "q=1", "q_{8}=q_{7}"), ("dy/dx = x + y", "y=1", "y_{8}=y_{7}"), ("k' = -k", "k=1", "x_{8}=x_{7}")],
)
def test_a_step_is_written_in_the_users_letters(user, equation, start, begins):
    user.open("ivp")
    user.page.edit({"equations": equation, "start": start, "parameters": ""})
    user.settle()
    assert step_latex(user.page.run, 8, None, None).startswith(begins)
