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


def verdict_of(a, b="", method="partial", arithmetic="double"):
    return finish(Scene("linear", method, {"A": a, "b": b}, arithmetic))[0]


def typed(n, entry):
    return "[" + "; ".join(" ".join(str(entry(i, j)) for j in range(n)) for i in range(n)) + "]"


@pytest.mark.parametrize("n", [2, 20, 120])
@pytest.mark.parametrize(("gap", "is_ill"), [(1, False), (1e-10, True)])
def test_units_change_no_warning_of_conditioning(solve, n, gap, is_ill):
    a = 4 * np.eye(n) + np.eye(n, k=1) + np.eye(n, k=-1)
    a[1] = a[0] + gap * a[1]
    rows, columns = 10.0 ** np.random.default_rng(n).integers(-12, 13, (2, n))
    for scaled in (a, rows[:, None] * a * columns):
        out = solve("linear", "no-pivoting", A=str(scaled.tolist()))
        assert ("ill-conditioned" in out["warnings"]) == is_ill


def test_a_large_unknown_hides_no_wrong_small_one(solve):
    out = solve("linear", "partial", A="[1 1; 0 1]", b="1e12 + 1e-3; 1e12")
    assert out["result"]["error"] < 1e-15 and out["warnings"] == ["inaccurate"] and out["correct_digits"] == 1
    assert "relative error of 0.023 in x₁" in out["message"] and "pivot" not in out["message"]


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("[0.1 0.7; 0.3 0.9]", "0.21; 0.27"),
        ("[0.1 0; 0.3 0.7]", "0; 0.1"),
        ("[cos(pi/2) -1; 1 cos(pi/2)]", "1; 0"),
        (typed(30, lambda i, j: 4.1 if i == j else 0.3), "4.1" + "; 0.3" * 29),
        (typed(600, lambda i, j: 4 if i == j else int(abs(i - j) == 1)), "1" + "; 0" * 599),
    ],
    ids=["cancels", "by the pattern", "irrational", "large", "underflows"],
)
def test_an_unknown_that_is_zero_is_no_alarm(a, b):
    assert verdict_of(a, b).badge == "tick"


@pytest.mark.parametrize("arithmetic", ["double", "decimal:40"])
@pytest.mark.parametrize("kind", ["tenths", "hilbert"])
def test_a_large_reference_is_of_the_entries_as_typed(solve, arithmetic, kind):
    def entry(i, j):
        return Fraction(1, i + j + 1) if kind == "hilbert" else Fraction(1, 10) + Fraction(i == j, 10**9)

    b = "; ".join(str(sum(entry(i, j) for j in range(20))) for i in range(20))
    result = solve("linear", "partial", arithmetic, A=typed(20, entry), b=b)["result"]
    assert result["error"] == pytest.approx(float(max(abs(Fraction(x) - 1) for x in result["x"])), rel=1e-3, abs=0)


def test_many_right_hand_sides_are_checked(solve):
    out = solve("linear", "partial", A="rand(120)", b="rand(120)")
    assert out["result"]["error"] == pytest.approx(abs(out["result"]["x"] - np.eye(120)).max(), rel=1e-2, abs=0)
    assert out["warnings"] == []


@pytest.mark.parametrize("n", [2, 30])
def test_factors_are_checked_without_b(n):
    a = typed(n, lambda i, j: "1e-20" if i == j == 0 else 1 + (i == j))
    assert verdict_of(a).badge == "tick"
    careless = verdict_of(a, method="no-pivoting")
    assert careless.badge in ("caution", "cross") and careless.remedy.method == "partial"


@pytest.mark.parametrize(
    ("method", "a", "b", "cause"),
    [
        ("no-pivoting", "[1e-20 1; 1 1]", "1; 2", "A small pivot"),
        ("partial", "growth(200)", "rand(200,1)", "Even with partial pivoting"),
        ("partial", "[2 2e20; 1 1]", "2e20; 2", "differ greatly in size"),
        ("no-pivoting", "hilb(12)", "ones(12,1)", "nearly singular"),
        ("no-pivoting", "[1 1; 1 2]", "0.3; 0.3000000000001", "what is left of terms"),
        ("partial", "[1e200 0; 0 1]", "1e-200; 1", "too small"),
        ("partial", "hilb(200)", "ones(200,1)", "No digit can be trusted"),
    ],
)
def test_each_cause_has_its_evidence(method, a, b, cause):
    verdict = verdict_of(a, b, method)
    assert "inaccurate" in verdict.warnings and cause in verdict.message and len(verdict.message) < 230
    assert ("small pivot" in verdict.message) == (cause == "A small pivot")


def test_with_no_time_to_check_the_solution_is_still_given(solve, monkeypatch):
    monkeypatch.setattr("numexplorer.model.core.run.CHECK_SECONDS", 0)
    out = solve("linear", "partial", A="[2 0; 0 1]", b="2; 3")
    assert (out["warnings"], out["result"]["x"], out["result"]["condition"]) == (["unchecked"], [1, 3], 2)
