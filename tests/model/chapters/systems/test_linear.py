import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.chapters.systems.linear.methods import Factors, clear_column, clear_column_in_bands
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


@pytest.mark.parametrize(("n", "sides"), [(2, 0), (13, 1), (260, 2)])  # the last takes two bands
def test_clearing_in_bands_is_the_plain_method_to_the_last_bit(n, sides):
    augmented = np.random.default_rng(n).normal(size=(n, n + sides))
    plain, tuned = Factors(augmented), Factors(augmented)
    for k in range(n):
        list(clear_column(plain, k))
        list(clear_column_in_bands(tuned, k))
    assert plain.matrix.tobytes() == tuned.matrix.tobytes() != augmented.tobytes()
    assert plain.operations == tuned.operations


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
