import numpy as np
import pytest
import scipy.optimize
from hypothesis import given
from hypothesis import strategies as st


@given(a=st.floats(-1, 1), b=st.floats(-1, 1))
def test_newton_agrees_with_scipy(solve, a, b):
    expected = scipy.optimize.root(
        lambda v: [3 * v[0] + np.sin(v[1]) - a, 4 * v[1] - np.cos(v[0]) - b], [1, 1], tol=1e-13
    ).x
    out = solve(
        "nonlinear", "newton", equations="3x + sin y = a; 4y - cos x = b", start="x=1; y=1", parameters=f"a={a}; b={b}"
    )
    assert list(out["result"]["root"].values()) == pytest.approx(expected, abs=1e-11)
    assert out["warnings"] == []


@pytest.mark.parametrize(
    ("equations", "start", "reason", "warnings"),
    [
        ("x^2+y^2=4; xy=1", "x=0; y=0", "singular", []),
        ("x^2+y^2=1; y = 1+x^2", "x=1; y=1.5", None, ["multiple-root", "inaccurate"]),
        ("atan x; y", "x=2; y=1", "diverged", []),
        ("x^3-2x+2; y-x", "x=0; y=0", "cycle", []),
        ("log x; y", "x=3; y=0", "not-finite", []),
        ("exp(-x); y", "x=800; y=0", "false-root", []),
        ("x^2+1; y", "x=0.3; y=0", "step-limit", []),
    ],
)
def test_nonlinear_verdicts(solve, equations, start, reason, warnings):
    out = solve("nonlinear", "newton", equations=equations, start=start)
    assert (out["reason"], out["warnings"]) == (reason, warnings)


def test_nonlinear_in_fractions(solve):
    out = solve("nonlinear", "newton", "exact", equations="x^2 = 2; y = x", start="x=1, y=0")
    assert (out["steps"][2]["x.y"], out["result"]["order"]) == ("17/12", pytest.approx(2, abs=0.1))
