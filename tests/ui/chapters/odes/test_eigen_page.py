import numpy as np


def test_trying_a_lambda(user):
    user.open("eigen", "Shooting for")
    user.drag(user.page.chart, "trial", (2 * np.pi, 0))
    assert abs(user.page.run.trial.miss) < 0.02
