import math

import pytest

from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish


@pytest.mark.parametrize("left", ["y=1", "y'=-1"])
@pytest.mark.parametrize("right", ["y=1/2", "y'=-1/4"])
def test_a_nonlinear_boundary_value_problem(solve, left, right):
    problem = {"equation": "y'' = 2y^3 + y' + 1/(1+x)^2", "left": left, "right": right, "at": "0.3"}  # y = 1/(1 + x)
    shot = solve("bvp", "shooting", guesses="0.8; 0.9" if "'" in left else "-1.2; -0.9", **problem)
    assert (shot["result"]["values"][0], shot["result"]["slope"], shot["warnings"]) == (
        pytest.approx(1 / 1.3),
        pytest.approx(-1),
        [],
    )
    if "'" not in left or "'" not in right:  # with two slopes, y = 0 is a singular first guess
        errors = [
            abs(solve("bvp", "finite-difference", n=n, **problem)["result"]["values"][0] - 1 / 1.3) for n in (199, 399)
        ]
        assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.1)


def test_the_heated_rod_in_fractions(solve):
    assert solve("bvp", "finite-difference", "exact", equation="-y'' = x(1-x)", n=3, at="1/2")["result"]["values"] == [
        "7/256"
    ]


@pytest.mark.parametrize("method", ["finite-difference", "shooting"])
@pytest.mark.parametrize(
    ("equation", "left", "right"),
    [("y'' = -4exp y", "y=0", "y=0"), ("y'' = 1", "y'=0", "y'=0"), ("y'' = -pi^2 y", "y=0", "y=1")],
)
def test_no_solution_is_never_passed_off(solve, method, equation, left, right):
    out = solve("bvp", method, equation=equation, left=left, right=right)
    assert out["outcome"] == "failed" or out["warnings"]


def test_the_references_round_off_is_not_given_as_an_error(solve):
    ends = {"left": "y=0", "right": "y'=0", "n": "3"}
    assert "too small to measure" in solve("bvp", "finite-difference", equation="y'' = -1", **ends)["message"]
    assert "largest error" in solve("bvp", "finite-difference", equation="y'' = -x^2", **ends)["message"]


@pytest.mark.parametrize(
    ("inputs", "warning", "said"),
    [
        ({"equation": "y'' = -(3pi/2e-9)^2 y", "b": "2e-9"}, "ill-conditioned", "infinitely many"),
        ({"equation": "y'' = -pi^2 y + 1e-12 (2x - 1)"}, "ill-conditioned", "infinitely many"),
        ({"equation": "y'' = (x^2 - 3) y", "a": -9, "b": 9}, "ill-conditioned", "infinitely many"),
        ({"equation": "y'' = -pi^2 y + 1e-12 x"}, "inaccurate", "resonance: it has no solution"),
        ({"equation": "y'' = 1e-9/(1 - x)^2"}, "inaccurate", "too singular at x = 1"),
        ({"equation": "y'' = -y'/x", "left": "y=1"}, "inaccurate", "too singular at x = 0"),
        ({"equation": "y'' = sqrt(x - 0.001)"}, "inaccurate", "no real value"),
        ({"equation": "y'' = 1/x"}, "inaccurate", "y′(0) is infinite"),
        ({"equation": "y'' = exp(-(1e6 (x - 0.333))^2)"}, "inaccurate", "too coarse"),
        ({"equation": "y'' = 2y'/x", "left": "y'=0", "right": "y=1"}, "unchecked", "not known"),
        ({"equation": "y'' = -y'/x - 4", "a": -1, "n": 20}, "unchecked", "not known"),
    ],
)
def test_each_warning_names_what_was_shown(solve, inputs, warning, said):
    out = solve("bvp", "finite-difference", **{"n": 19, **inputs})
    assert out["warnings"] == [warning] and said in out["message"]


@pytest.mark.parametrize(
    ("inputs", "middle"),
    [
        ({"equation": "y'' = -9.869 y", "right": "y=1", "n": 9999}, 0.5 / math.cos(math.sqrt(9.869) / 2)),
        ({"equation": "y'' = y'/(1 - x) - 4", "right": "y'=0"}, 0.75),
        ({"equation": "y'' = 2y/x^2", "right": "y=1"}, 0.25),
        ({"equation": "y'' = -2y'/x - y^5", "left": "y'=0", "right": "y=sqrt(3)/2"}, (13 / 12) ** -0.5),
        ({"equation": "y'' = -400 exp(-(400 (x - 0.25))^2)/sqrt(pi)", "n": 1999}, 0.125),
        ({"equation": "y'' = -1000 y'", "right": "y=1", "n": 9999}, 1),
        ({"equation": "y'' = (1 - cos x)/x^2"}, -0.0610031),
    ],
)
def test_a_hard_problem_that_is_well_posed_passes(solve, inputs, middle):
    out = solve("bvp", "finite-difference", **{"n": 199, "at": "0.5", **inputs})
    assert out["warnings"] == [] and out["correct_digits"] >= 2
    assert out["result"]["values"] == pytest.approx([middle], rel=1e-3)


@pytest.mark.parametrize("height", [1e-12, 1, 1e12])
@pytest.mark.parametrize("length", [1e-9, 1, 1e9])
@pytest.mark.parametrize("by_load", [False, True])
def test_shooting_follows_the_size_of_the_problem(solve, height, length, by_load):
    inputs = {"equation": f"y'' = (y - {height * by_load})/{length}^2", "right": f"y={height * (not by_load)}"}
    out = solve("bvp", "shooting", b=length, at=f"{length}/2", **inputs)
    middle = 1 - 1 / math.cosh(0.5) if by_load else 0.5 / math.cosh(0.5)
    assert out["warnings"] == [] and out["result"]["values"][0] / height == pytest.approx(middle, rel=1e-8)


def test_a_failure_does_not_blame_a_sound_problem(solve):
    out = solve("bvp", "finite-difference", equation="y'' = -8y", right="y=1", n=1)
    assert out["reason"] == "singular" and "has one solution, with y′(0) = 9.18107" in out["message"]


def test_the_users_own_letters(solve):
    assert "blows up at t = 0.69" in solve("bvp", "shooting", equation="u'' = u^2 + t", guesses="100; 200")["message"]
    _, run = finish(Scene("bvp", "finite-difference", {"equation": "u'' = t", "at": "0.5"}))
    assert run.summary()[0].startswith("u(0.5) = ")


def test_a_node_where_y_is_zero_does_not_take_the_digits(solve):
    assert solve("bvp", "shooting", equation="y''=sign(x-0.5)", at="0.25")["correct_digits"] >= 6


def test_the_true_end_value_is_the_typed_one_in_single(solve):
    out = solve("bvp", "shooting", "single", equation="y''=y/9.6e-9^2", b="1e-7", left="y=0.025", at="1e-8")
    assert out["message"].endswith("the true y(1×10⁻⁷) is 0.")


@pytest.mark.parametrize(("equation", "said"), [("y''=-2y'/x-y^5", "no guess can help"), ("y''=1/y", "other guesses")])
def test_other_guesses_are_advised_only_where_they_can_help(solve, equation, said):
    assert said in solve("bvp", "shooting", equation=equation, left="y'=0", right="y=0.9")["message"]
