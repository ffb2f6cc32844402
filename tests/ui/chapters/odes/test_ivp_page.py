import numpy as np
import pytest

from numexplorer.ui.chapters.odes.flow import step_latex


def test_clicking_in_the_phase_plane_sets_the_start(user):
    user.open("ivp", "Predator")
    user.click(user.page.plot.viewport(), user.point(user.page.plot, 1.5, 0.6))
    assert user.page.run.problem.x0 == pytest.approx([1.5, 0.6], abs=0.02)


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
    run = user.page.run
    assert step_latex(run.problem, 8, run.steps[8], None, None).startswith(begins)
