import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.integrate
import scipy.linalg
from hypothesis import given, settings
from hypothesis import strategies as st

from numexplorer.model.chapters.odes.derivative import STENCILS
from numexplorer.model.chapters.odes.ivp.tableaux import TABLEAUX, second_order


def order_of(a, b):
    """By Butcher's conditions: for each rooted tree, b·Φ = 1/γ."""
    c = a.sum(axis=1)
    ac, acc, aac = a @ c, a @ c**2, a @ a @ c
    conditions = [
        [(c**0, 1)],
        [(c, 2)],
        [(c**2, 3), (ac, 6)],
        [(c**3, 4), (c * ac, 8), (acc, 12), (aac, 24)],
        [
            (c**4, 5),
            (c * c * ac, 10),
            (c * acc, 15),
            (c * aac, 30),
            (ac**2, 20),
            (a @ c**3, 20),
            (a @ (c * ac), 40),
            (a @ acc, 60),
            (a @ aac, 120),
        ],
        [(c**5, 6), (a @ a @ aac, 720)],
    ]
    return next(
        p for p, trees in enumerate(conditions) if any(np.dot(b, phi) != Fraction(1, gamma) for phi, gamma in trees)
    )


@pytest.mark.parametrize("tableau", [*TABLEAUX.values(), second_order(Fraction(7, 9))])
def test_order_conditions(tableau):
    assert order_of(tableau.matrix(), tableau.b) == tableau.order
    assert not tableau.embedded or order_of(tableau.matrix(), tableau.embedded) == tableau.order - 1


@pytest.mark.parametrize(
    ("method", "order"),
    {"euler": 1, "backward-euler": 1, "modified-euler": 2, "midpoint": 2, "rk2": 2, "rk3": 3, "rk4": 4}.items(),
)
def test_observed_order(solve, method, order):
    results = [solve("ivp", method, equations="x' = x cos t", start="x=1", t1=2, n=n)["result"] for n in (100, 200)]
    errors = [abs(result["final"]["x"] - math.exp(math.sin(2))) for result in results]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.1)
    assert results[0]["error"] == pytest.approx(errors[0], rel=1e-2)


@settings(max_examples=15)
@given(x=st.floats(-2, 2), t1=st.floats(-2, 8))
def test_dormand_prince_agrees_with_scipy(solve, x, t1):
    true = scipy.integrate.solve_ivp(
        lambda t, y: [y[1], math.cos(t) - math.sin(y[0])], (0, t1), [x, 0], "DOP853", rtol=1e-12, atol=1e-12
    )
    out = solve("ivp", "dormand-prince", equations="x'' = cos t - sin x", start=f"x={x}; x'=0", t1=t1, tol=1e-10)
    assert list(out["result"]["final"].values()) == pytest.approx(true.y[:, -1], abs=1e-7)
    assert out["evaluations"] == 1 + 6 * (out["result"]["accepted"] + out["result"]["rejected"])


@pytest.mark.parametrize(
    ("equations", "start"),
    [
        ("x'' = -4x", "x=1; x'=0"),
        ("2x″ + 8x = 0", "x(0)=1, x′(0)=0"),
        ("d^2x/dt^2 = -4x(t)", "x=1; dx/dt=0"),
        ("ẍ = -4x", "x=1; ẋ=0"),
        ("mx'' + kx = 0", "x=1; x'=0"),
        ("dx/dt = v\ndv/dt = -4x", "v=0; x=1"),
    ],
)
def test_ways_to_write_an_oscillator(solve, equations, start):
    out = solve("ivp", "rk4", equations=equations, start=start, t1=1, n=200, parameters="m=2; k=8")
    assert out["result"]["final"]["x"] == pytest.approx(math.cos(2), abs=1e-8)


def test_fractions_and_a_short_last_step(solve):
    assert solve("ivp", "rk4", "exact", equations="x' = x", start="x=1", t1=1, n=2)["result"]["final"] == {
        "x": "44521/16384"
    }
    steps = solve("ivp", "euler", "exact", equations="y' = x", start="y=0", t1=1, h=0.4)["steps"]
    assert [(step["t"], step["x.y"]) for step in steps] == [("0", "0"), ("2/5", "0"), ("4/5", "4/25"), ("1", "8/25")]


@pytest.mark.parametrize(
    ("method", "equation", "inputs", "reason", "warnings"),
    [
        ("dormand-prince", "y' = y^2", {}, "blow-up", []),
        ("euler", "y' = y^2", {}, None, ["inaccurate"]),
        ("dormand-prince", "y' = sqrt(1 - t)", {}, "not-finite", []),
        ("dormand-prince", "y' = -1e7 y + 1", {}, "stiff", []),
        ("backward-euler", "y' = -1e7 y + 1", {}, None, []),
        ("rk4", "y' = -15y", {}, None, ["unstable"]),
        ("rk4", "y' = -13y", {}, None, []),
        ("euler", "y' = 15y", {}, None, []),
        ("euler", "y' = -1e5 y", {"n": 200}, "blow-up", ["unstable"]),
        ("euler", "y' = y", {"exact": "exp(2t)"}, None, ["inaccurate"]),
        ("backward-euler", "y' = y^2", {"n": 2}, "no-convergence", []),
    ],
)
def test_verdicts(solve, method, equation, inputs, reason, warnings):
    out = solve("ivp", method, equations=equation, start="y=1", t1=2, **inputs)
    assert (out["reason"], out["warnings"]) == (reason, warnings)


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"equations": "x'' = -x"}, "x'"),
        ({"equations": "x = 1"}, "no derivative"),
        ({"equations": "x'^2 = 1"}, "cannot be solved"),
        ({"start": "x=1; y=2"}, "y takes no"),
        ({"start": "x(1)=1"}, "not t₀"),
        ({"h": "1e-9"}, "limit"),
    ],
)
def test_refusals(solve, inputs, said):
    out = solve("ivp", "euler", **{"equations": "x' = x", "start": "x=1", "t1": 1} | inputs)
    assert out["outcome"] == "invalid" and said in out["message"]


@pytest.mark.parametrize("method", STENCILS)
def test_the_order_of_each_difference(solve, method):
    results = [solve("derivative", method, f="exp 2x", x=0, h=h)["result"] for h in (0.004, 0.002)]
    assert results[0]["reference"] == (4 if method == "second" else 2)
    errors = [abs(result["value"] - result["reference"]) for result in results]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(STENCILS[method].order, abs=0.02)


@pytest.mark.parametrize(("f", "h"), [("sin(x + 1)", "1e-13"), ("|x|", "0.1")])
def test_a_difference_that_means_little_warns(solve, f, h):
    assert solve("derivative", "central", f=f, x=0, h=h)["warnings"] == ["inaccurate"]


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


@given(n=st.integers(2, 30), left=st.booleans(), right=st.booleans())
def test_matrix_eigenvalues_agree_with_scipy(solve, n, left, right):
    h = 1 / (n + 1)
    matrix = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
    matrix[0, :2] += np.array([-4, 1]) / 3 * left
    matrix[-1, -2:] += np.array([1, -4]) / 3 * right
    expected = np.sort(scipy.linalg.eigvals(matrix / h**2 + np.diag(-30 * h * np.arange(1, n + 1))).real)
    out = solve(
        "eigen",
        "finite-difference",
        q="-30x",
        n=n,
        count=n,
        left="y" + "'" * left + "=0",
        right="y" + "'" * right + "=0",
    )
    assert out["result"]["lambda_squared"] == pytest.approx(expected, abs=1e-9)
    assert [value is None for value in out["result"]["lambda"]] == list(expected < 0)


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({"b": "pi"}, [1, 4, 9]),
        ({"b": "pi", "right": "y'=0"}, [0.25, 2.25, 6.25]),
        ({"b": "pi", "left": "y'=0", "right": "y'=0"}, [0, 1, 4]),
        ({"q": "x^2", "a": -7, "b": 7}, [1, 3, 5]),
        ({"b": "pi", "guesses": "2.8; 3.3"}, [9]),
    ],
)
def test_shooting_skips_no_eigenvalue(solve, inputs, expected):
    assert solve("eigen", "shooting", **inputs)["result"]["lambda_squared"] == pytest.approx(expected, abs=1e-8)


def test_the_references_round_off_is_not_given_as_an_error(solve):
    ends = {"left": "y=0", "right": "y'=0", "n": "3"}
    assert "too small to measure" in solve("bvp", "finite-difference", equation="y'' = -1", **ends)["message"]
    assert "largest error" in solve("bvp", "finite-difference", equation="y'' = -x^2", **ends)["message"]
