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


@pytest.mark.parametrize("unit", [1e-12, 1e-5, 1, 1e12])
@pytest.mark.parametrize("other", [1e-12, 1, 1e17])
def test_each_unknown_is_solved_on_its_own_scale(solve, unit, other):
    out = solve("nonlinear", "newton", equations=f"x = {other}; exp(y/{unit}) = 5", start=f"x={other}; y={9 * unit}")
    assert out["result"]["root"]["y"] == pytest.approx(np.log(5) * unit, rel=1e-14, abs=0)
    assert out["warnings"] == [] and out["result"]["order"] == pytest.approx(2, abs=0.2)
    out = solve("nonlinear", "newton", equations=f"x = {other}; (y/{unit} - 1)^2", start=f"x={other}; y={9 * unit}")
    assert out["warnings"][0] == "multiple-root"


def test_a_tiny_root_is_not_taken_for_a_double_one_at_zero(solve):
    tiny, zero = (solve("nonlinear", "newton", equations=f"x^2 = {c}; y = 1", start="x=1; y=1") for c in (1e-30, 0))
    assert tiny["warnings"] == [] and tiny["result"]["root"]["x"] == pytest.approx(1e-15, rel=1e-14, abs=0)
    assert zero["warnings"] == ["multiple-root"] and len(zero["steps"]) == 40


def test_a_typed_tolerance_goes_by_the_largest_unknown_but_hides_nothing(solve):
    out = solve("nonlinear", "newton", equations="x = 1e12; y^2 = 2", start="x=1e12; y=2", tol="1e-10")
    assert (out["result"]["root"]["y"], out["warnings"]) == (1.5, ["inaccurate"])
    assert "error of 0.086 in y" in out["message"] and "largest unknown" in out["message"]


@pytest.mark.parametrize(
    ("equations", "start", "tol", "reason", "warnings"),
    [
        ("x^2 = 2; y = x", "x=1; y=1", "0.1", None, []),
        ("exp(x) = 2; y", "x=100; y=0", "0.1", None, ["inaccurate"]),
        ("exp(-x^2); y", "x=3; y=0", "0.1", "false-root", []),
        ("x = 1e12; tan y", "x=1e12; y=pi/2", "", "false-root", []),
        ("x = 1e12; atan y", "x=1e12; y=2", "", "diverged", []),
        ("sin x; y", "x=pi/2; y=1", "", None, ["inaccurate"]),
        ("sin(x + y); x = y", "x=pi/4; y=pi/4", "", None, ["inaccurate"]),
        ("cos x; y", "x=1e-30; y=1", "", None, ["inaccurate"]),
        ("sin x; y", "x=1.5707; y=1", "", None, []),
        ("exp(x) = 1; y = x", "x=1e-10; y=0", "", None, []),
        ("abs(x); y", "x=1; y=1", "", None, []),
        ("sqrt(x - 0.1); y", "x=0.1; y=0", "", None, []),
        ("x + y = 1; 2x + 2y = 2", "x=1; y=0", "", None, ["multiple-root"]),
        ("x^4 - 4x^3 + 6x^2 - 4x + 1; y", "x=2; y=0", "", None, ["multiple-root", "inaccurate"]),
    ],
)
def test_what_counts_as_a_root(solve, equations, start, tol, reason, warnings):
    out = solve("nonlinear", "newton", equations=equations, start=start, tol=tol)
    assert (out["reason"], out["warnings"]) == (reason, warnings)


def test_with_no_time_to_check_the_root_is_still_given(solve, monkeypatch):
    monkeypatch.setattr("numexplorer.model.core.run.CHECK_SECONDS", 0)
    out = solve("nonlinear", "newton", equations="x^2 = 4; y = x", start="x=1; y=1")
    assert (out["warnings"], out["result"]["root"]) == (["unchecked"], {"x": 2, "y": 2})


@pytest.mark.parametrize(
    ("arithmetic", "equations", "start", "reason", "words"),
    [
        ("double", "x^2+y^2=4; xy=1", "x=1e100; y=0.5", "step-limit", "Still on its way"),
        ("double", "1/x=1e-70; y=1", "x=1; y=0", "step-limit", "Still on its way"),
        ("double", "1/x=0; y=1", "x=1; y=0", "diverged", "keep growing"),
        ("double", "x^2+1=0; y^2=0", "x=0.3; y=1", "step-limit", "No convergence"),
        ("single", "n*p=1e32; n-p=1e23", "n=1e20; p=1e20", "not-finite", "single precision cannot compute"),
        ("double", "1/(x-0.1)=1; y=1", "x=0.1; y=0", "not-finite", "no finite value"),
        ("half", "x+y=2; x+1.0001y=2.1", "x=0; y=0", "singular", "Round-off in half precision"),
        ("double", "0.1x+0.2y=0.3; 0.3x+0.6y=1", "x=0; y=0", "singular", "all around"),
        ("half", "x^2-0.2x=1; y=1", "x=0.1; y=0", "singular", "Start elsewhere"),
        ("decimal:2", "cos x=0.5; y=1", "x=0; y=0", "singular", "Start elsewhere"),
        ("double", "x+y=2; x+1.0000001y=2.0000001", "x=0; y=0", None, "Round-off in double precision"),
    ],
)
def test_the_verdict_names_the_true_cause(solve, arithmetic, equations, start, reason, words):
    out = solve("nonlinear", "newton", arithmetic, equations=equations, start=start)
    assert out["reason"] == reason
    assert words in out["message"]


def test_a_rough_answers_error_is_from_the_nearest_root(solve):
    out = solve("nonlinear", "newton", equations="sin(x/833); y = 4.4e7", start="x=3600; y=7.8e7", tol=0.1)
    assert 2 * 833 * np.pi - out["result"]["root"]["x"] == pytest.approx(1170, abs=5)
    assert "error of 1200 in x" in out["message"]
