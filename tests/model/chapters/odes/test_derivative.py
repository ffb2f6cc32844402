import math

import pytest

from numexplorer.model.chapters.odes.derivative import METHODS


@pytest.mark.parametrize("method", METHODS)
def test_the_order_of_each_difference(solve, method):
    results = [solve("derivative", method, f="exp 2x", x=0, h=h)["result"] for h in (0.004, 0.002)]
    assert results[0]["reference"] == (4 if method == "second" else 2)
    errors = [abs(result["value"] - result["reference"]) for result in results]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(METHODS[method].order, abs=0.02)


@pytest.mark.parametrize(("f", "h"), [("sin(x + 1)", "1e-13"), ("|x|", "0.1")])
def test_a_difference_that_means_little_warns(solve, f, h):
    assert solve("derivative", "central", f=f, x=0, h=h)["warnings"] == ["inaccurate"]


def test_a_step_that_is_nothing_but_round_off(solve):
    assert solve("derivative", "forward", f="x^2", x=1, h="10^20 + 1 - 10^20 - 1")["warnings"] == ["inaccurate"]
