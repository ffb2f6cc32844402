import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish

fractions = np.frompyfunc(Fraction, 1, 1)
MATRICES = st.integers(1, 5).flatmap(
    lambda n: st.lists(st.lists(st.integers(-4, 4), min_size=n, max_size=n), min_size=n, max_size=n)
)


@pytest.mark.parametrize("method", ["no-pivoting", "partial", "complete"])
@given(rows=MATRICES)
def test_pa_is_lu_exactly(solve, method, rows):
    a, n = np.array(rows), len(rows)
    out = solve("linear", method, "exact", A=str(rows), b=str(list(range(n))))
    if np.linalg.matrix_rank(a) < n or out["reason"]:
        allowed = {"singular"} if np.linalg.matrix_rank(a) < n else set()
        assert out["reason"] in allowed | ({"zero-pivot"} if method == "no-pivoting" else set())
        return
    result = out["result"]
    lower, upper, x = (fractions(np.array(result[key], object)) for key in "LUx")
    assert (lower @ upper == a[result["rows"]][:, result["columns"]]).all()
    assert (np.tril(lower) == lower).all() and (np.triu(upper) == upper).all()
    assert (a @ x).tolist() == list(range(n))


@pytest.mark.parametrize("n", [3, 12, 13, 40, 300])
def test_partial_pivoting_is_lapacks(solve, n):
    a, b = np.random.default_rng(n).normal(size=(n, n)), np.random.default_rng(0).normal(size=(n, 2))
    out = solve("linear", "partial", A=str(a.tolist()), b=str(b.tolist()))
    _, lower, upper = scipy.linalg.lu(a)
    result = out["result"]
    for key, expected in (("L", lower), ("U", upper), ("x", scipy.linalg.solve(a, b))):
        np.testing.assert_allclose(result[key], expected, atol=1e-8)
    assert result["condition"] == pytest.approx(np.linalg.cond(a))
    assert result["operations"]["elimination"] == sum(i * i for i in range(n))
    assert out["warnings"] == [] and result["error"] < 1e-11


def test_memory_grows_as_the_square():
    tracemalloc.start()
    finish(Scene("linear", "partial", {"A": "rand(400)", "b": "ones(400,1)"}))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15 * 8 * 400**2


@pytest.mark.parametrize(
    "text",
    [
        "[1 -2; 3.5 4]",
        "A = [1, -2\n 7/2, 2 + 2];",
        "[1 3.5; -2 4]'",
        "np.array([[1, -2],\n  [3.5, 4]])",
        "[[ 1.  -2. ]\n [ 3.5  4. ]]",
        "1 −2; 3.5 sqrt(16)",
        "1\t-2\r\n3,5\t4\r\n",
        "a;b\n1;-2\n3,5;4",
        "# saved\n1,-2\n3.5,4",
        "A =\n\n   1.0e+03 *\n\n  0.0010  -0.0020\n  0.0035   0.0040",
        "%%MatrixMarket matrix array real general\n2 2\n1\n3.5\n-2\n4",
        "%%MatrixMarket matrix coordinate real general\n% note\n2 2 4\n1 1 1\n2 1 3.5\n1 2 -2\n2 2 4",
    ],
)
def test_ways_to_write_a_matrix(solve, text):
    assert solve("linear", "no-pivoting", "exact", A=text)["result"]["U"] == [["1", "-2"], ["0", "11"]]


@pytest.mark.parametrize("b", ["0,5; 2", "[0.5 2]", "0.5\n2", "0,5\n2", "[0.5, 2]'", "1/2 2"])
def test_ways_to_write_a_vector(solve, b):
    assert solve("linear", "partial", A="eye(2)", b=b)["result"]["x"] == [0.5, 2]


@pytest.mark.parametrize(
    ("a", "b", "said"),
    [
        ("[1 2; 3]", "1; 2", "ragged"),
        ("[1 2 3; 4 5 6]", "1; 2", "square"),
        ("eye(3)", "1; 2", "do not match"),
        ("[1 2; 3 q]", "1; 2", "Row 2, column 2"),
        ("[1 2; 3 4", "1; 2", "brackets"),
        ("eye(2001)", "", "limit"),
        ("%%MatrixMarket matrix coordinate real general\n99999 99999 1\n1 1 1", "", "limit"),
    ],
)
def test_refusals(solve, a, b, said):
    out = solve("linear", "partial", A=a, b=b)
    assert out["outcome"] == "invalid" and said in out["message"]


@pytest.mark.parametrize(
    ("method", "arithmetic", "a", "b", "reason", "warnings"),
    [
        ("no-pivoting", "decimal:4", "[0.003 59.14; 5.291 -6.130]", "59.17; 46.78", None, ["inaccurate"]),
        ("partial", "decimal:4", "[0.003 59.14; 5.291 -6.130]", "59.17; 46.78", None, []),
        ("no-pivoting", "double", "[1e-20 1; 1 1]", "1; 2", None, ["inaccurate"]),
        ("no-pivoting", "double", "[0 1; 1 1]", "1; 2", "zero-pivot", []),
        ("partial", "double", "[.1 .2 .3; .4 .5 .6; .7 .8 .9]", "1; 0; 0", "singular", []),
        ("partial", "double", "ones(20)", "ones(20,1)", "singular", []),
        ("partial", "double", "hilb(12)", "ones(12,1)", None, ["ill-conditioned", "inaccurate"]),
        ("partial", "double", "hilb(30)", "ones(30,1)", None, ["ill-conditioned", "inaccurate"]),
        ("partial", "exact", "hilb(18)", "ones(18,1)", None, []),
        ("partial", "double", "growth(60)", "rand(60,1)", None, ["inaccurate"]),
        ("complete", "double", "growth(60)", "rand(60,1)", None, []),
        ("partial", "half", "[1 1e5; 1 1]", "1; 2", "not-finite", []),
    ],
)
def test_verdicts(solve, method, arithmetic, a, b, reason, warnings):
    out = solve("linear", method, arithmetic, A=a, b=b)
    assert (out["reason"], out["warnings"]) == (reason, warnings)


def test_chosen_pivots(solve):
    problem = {"A": "[1 2 0; 3 4 1; 0 5 6]", "b": "3; 8; 11"}
    assert solve("linear", "manual", pivots="2", **problem)["reason"] == "needs-pivot"
    result = solve("linear", "manual", "exact", pivots="3,2; 2", **problem)["result"]
    assert (result["rows"], result["columns"], result["x"]) == ([2, 1, 0], [1, 0, 2], ["1", "1", "1"])
    assert solve("linear", "manual", pivots="2; 1", **problem)["outcome"] == "invalid"


def test_counts_and_times(solve):
    result = solve("cost", "count", sizes="3; 50; 100; 200")["result"]
    assert {name: counts[0] for name, counts in result["counts"].items()} == {
        "product": 45,
        "elimination": 5,
        "back_substitution": 6,
    }
    assert list(result["exponents"].values()) == pytest.approx([3, 3, 2], abs=0.03)
    assert all(seconds > 0 for seconds in solve("cost", "time", sizes="5; 9")["result"]["seconds"]["elimination"])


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
