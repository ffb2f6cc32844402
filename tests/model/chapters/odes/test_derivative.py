import math

import pytest

from numexplorer.model.chapters.odes.derivative.exploration import observed_order
from numexplorer.model.chapters.odes.derivative.methods import METHODS
from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish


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


@pytest.mark.parametrize("power", [-12, 0, 12])
@pytest.mark.parametrize(
    ("method", "g", "x", "h", "words"),
    [
        ("central", "U^2 - 6U + 9", 3, 1e-5, ""),
        ("forward", "U^2", 0, 0.1, ""),
        ("forward", "cos U", 0, 0.5, ""),
        ("second", "3U + 1", 0.7, 1e-3, ""),
        ("central", "U abs(U)", 0, 0.1, ""),
        ("central", "sin(U)/U", 0.05, 0.1, ""),
        ("central", "(U - sin U - U^3/6)/U^5 + exp U", 0.05, 0.5, ""),
        ("central", "exp U + 1e-9abs(U - 0.1)", 0, 0.5, ""),
        ("forward", "exp U", 1, 1e-14, "too small"),
        ("forward", "cosh U", 0, 5, "too large"),
        ("central", "abs(U - 0.3)", 0, 0.5, "has a corner"),
        ("central", "floor U", 0.7, 0.5, "jumps"),
        ("central", "tan U", 1.5, 0.1, "grows without bound"),
        ("central", "sin(1/U)", 0.01, 0.1, "swings"),
        ("central", "U + 1e-20abs(3U - 0.3)", 0.1, 0.01, "does not exist"),
        ("second", "U abs(U)", 0, 0.1, "does not exist"),
        ("forward", "sqrt U", 0, 0.1, "does not exist"),
    ],
)
def test_the_verdict_is_the_same_at_any_scale(solve, power, method, g, x, h, words):
    f = f"1e{power}*({g.replace('U', f'(x/1e{-power})')})"
    out = solve("derivative", method, f=f, x=f"{x}*1e{-power}", h=f"{h}*1e{-power}")
    assert out["warnings"] == ["inaccurate"] * bool(words) and words in out["message"]


def test_the_step_that_is_offered_cures_it():
    scene = Scene("derivative", "central", {"f": "sin(1e9x)", "x": "0", "h": "0.1"})
    assert finish(scene.with_inputs(finish(scene)[0].remedy.inputs))[0].correct_digits > 8


@pytest.mark.parametrize(
    ("method", "f", "order"), [("forward", "sin x", 1), ("central", "sin x", 2), ("central", "x^2", None)]
)
def test_an_order_is_observed_only_where_there_is_one(method, f, order):
    _, run = finish(Scene("derivative", method, {"f": f, "x": "1", "h": "0.1"}))
    run.advance(goal="pictures")
    assert observed_order(run.errors) == pytest.approx(order, abs=0.02)
