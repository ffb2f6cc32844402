import math

import pytest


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
