import numpy as np
import pytest
import scipy.interpolate as oracle
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.chapters.interpolation.interpolate.methods import lagrange
from numexplorer.model.chapters.systems.tridiagonal import solve_tridiagonal
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.work import completed
from numexplorer.model.report import finish

SEEDS = st.integers(0, 10**6)


def problem(seed, n, periodic=False):
    random = np.random.default_rng(seed)
    x, y = np.cumsum(random.uniform(0.2, 1.5, n)), random.normal(size=n).round(1)
    y[-1] = y[0] if periodic else y[-1]
    at = random.uniform(x[0] - 0.3, x[-1] + 0.3, 4)
    rows = random.permutation(np.column_stack([x, y]))
    return x, y, at, {"data": "\n".join(f"{a},{b}" for a, b in rows), "at": ";".join(map(str, at))}


@pytest.mark.parametrize("ends", ["not-a-knot", "clamped", "natural", "periodic"])
@given(seed=SEEDS, n=st.sampled_from([2, 3, 4, 5, 6, 7, 20]))
def test_splines_agree_with_scipy(solve, ends, seed, n):
    x, y, at, inputs = problem(seed, n, ends == "periodic")
    spline = oracle.CubicSpline(x, y, bc_type=((1, 2), (1, -1)) if ends == "clamped" else ends)
    out = solve("interpolate", "spline", ends=ends, slopes="2; -1", **inputs)
    np.testing.assert_allclose(out["result"]["coefficients"], spline.c.T, atol=1e-9)
    np.testing.assert_allclose(out["result"]["values"], spline(at), atol=1e-9)
    assert "inaccurate" not in out["warnings"]


@pytest.mark.parametrize("method", ["vandermonde", "lagrange", "newton", "linear", "pchip"])
@given(seed=SEEDS, n=st.integers(2, 7))
def test_the_others_agree_with_scipy(solve, method, seed, n):
    x, y, at, inputs = problem(seed, n)
    true = {"linear": lambda: oracle.make_interp_spline(x, y, 1), "pchip": lambda: oracle.PchipInterpolator(x, y)}
    expected = true.get(method, lambda: oracle.KroghInterpolator(x, y))()(at)
    np.testing.assert_allclose(solve("interpolate", method, **inputs)["result"]["values"], expected, atol=1e-7)


@given(seed=SEEDS, n=st.integers(1, 9))
def test_tridiagonal_systems_with_zero_pivots(seed, n):
    below, diagonal, above, right = np.random.default_rng(seed).normal(size=(4, n))
    diagonal[: n // 2] = 0
    matrix = np.diag(diagonal) + np.diag(below[1:], -1) + np.diag(above[:-1], 1)
    np.testing.assert_allclose(matrix @ completed(solve_tridiagonal(below, diagonal, above, right)), right, atol=1e-7)


@pytest.mark.parametrize("method", ["vandermonde", "lagrange", "newton", "spline"])
def test_a_cubic_is_reproduced_in_fractions(solve, method):
    assert solve("interpolate", method, "exact", f="x^3 - x", a=0, b=2, n=7, at="1/3")["result"]["values"] == ["-8/27"]


@pytest.mark.parametrize(("method", "order"), [("linear", 2), ("spline", 4)])
def test_order(solve, method, order):
    errors = [
        abs(
            solve("interpolate", method, f="exp x", a=0, b=1, n=n, at=f"0.5 + 0.5/{n}")["result"]["values"][0]
            - np.exp(0.5 + 0.5 / n)
        )
        for n in (40, 80)
    ]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.05)


@pytest.mark.parametrize(
    ("method", "n", "nodes", "warnings"),
    [
        ("lagrange", 200, "chebyshev", []),
        ("lagrange", 1500, "chebyshev", []),
        ("spline", 20000, "even", []),
        ("newton", 200, "chebyshev", ["inaccurate"]),
        ("vandermonde", 80, "chebyshev", ["ill-conditioned", "inaccurate"]),
        ("lagrange", 90, "even", ["inaccurate"]),
        ("lagrange", 300, "even", ["inaccurate"]),
    ],
)
def test_round_off_is_never_silent(solve, method, n, nodes, warnings):
    out = solve("interpolate", method, f="cos 3x", n=n, nodes=nodes, at="0.951")
    assert out["warnings"] == warnings
    assert warnings or out["result"]["values"] == pytest.approx([np.cos(2.853)], abs=1e-10)


@pytest.mark.parametrize(
    "inputs",
    [
        {"data": "0 0\n1 1\n1 2"},
        {"data": "0 0\n1 1\n2 2", "ends": "periodic"},
        {"data": "0 0\n1 1", "ends": "clamped"},
        {},
        {"f": "x", "b": "-1"},
    ],
)
def test_refusals(solve, inputs):
    assert solve("interpolate", "spline", **inputs)["outcome"] == "invalid"


@pytest.mark.parametrize("n", [13, 14, 40])
def test_lagranges_quick_sum_is_the_plain_one(n):
    x = np.sort(np.cos(np.pi * np.arange(n) / (n - 1)))
    form = completed(lagrange(x, np.random.default_rng(n).normal(size=n)))
    at = np.append(np.linspace(-1.01, 1.01, 50), x)
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(form(at), form.by_terms(at), atol=1e-10)


def verdict_of(method, arithmetic="double", **inputs):
    return finish(Scene("interpolate", method, {name: str(value) for name, value in inputs.items()}, arithmetic))[0]


@pytest.mark.parametrize(
    ("f", "said"),
    [
        ("sin(pi x)", "The largest error is 1,"),
        ("x + 1e-9 exp(-((x - 0.31)/1e-7)^2)", "The largest error is 1×10⁻⁹, near x = 0.31."),
        ("floor(x + 0.3)", "The largest error is 0.7,"),
        ("(1 - cos(x - 0.31))/(x - 0.31)^2", "The largest error is 0.001,"),
        ("tan x", "unbounded near x = 1.57"),
        ("ln(abs(x - 0.31))", "unbounded near x = 0.31"),
        ("sqrt((x - 0.3)(x - 0.31))", "no real value near x = 0.3"),
    ],
)
def test_what_lies_between_the_nodes_is_stated_and_is_no_warning(f, said):
    verdict = verdict_of("lagrange", f=f, a=0, b=3, n=3)
    assert (verdict.badge, said in verdict.message) == ("approximate", True)


def test_only_a_curve_that_reproduces_f_gets_a_tick():
    assert verdict_of("spline", f="x^3 - x", n=5, at=0.3).badge == "tick"
    assert verdict_of("spline", data="0 0\n1 1\n2 8\n3 27", at=0.3).badge == "approximate"
    assert verdict_of("newton", "decimal:4", f="ln x", a=1, b=2, n=3, at=1.5).badge == "approximate"
    runge = verdict_of("newton", f="1/(1 + 25x^2)", n=10)
    assert (runge.badge, runge.remedy.inputs) == ("approximate", {"nodes": "chebyshev"})


@pytest.mark.parametrize("unit", ["e-12", "", "e12"])
@pytest.mark.parametrize(("first", "is_ill"), [(0, False), (2000, True)])
def test_the_units_of_x_do_not_condition_vandermondes_matrix(unit, first, is_ill):
    data = "\n".join(f"{first + k}{unit} {k % 3}" for k in range(5))
    assert ("ill-conditioned" in verdict_of("vandermonde", data=data).warnings) == is_ill


@pytest.mark.parametrize("ends", ["not-a-knot", "clamped", "natural", "periodic"])
def test_a_long_spline_is_checked_from_the_nodes_near_each_value(ends):
    x, _, _, inputs = problem(1, 400, ends == "periodic")
    at = f"{x[0] + 0.1}; {x[200] + 0.1}; {x[-1] - 0.1}"
    verdict = verdict_of("spline", data=inputs["data"], at=at, ends=ends, slopes="2; -1")
    assert (verdict.warnings, verdict.correct_digits >= 11) == ((), True)


def test_rounding_the_points_counts_as_round_off():
    data = "1700000000.001 0\n1700000000.002 1"
    assert verdict_of("linear", data=data, at="1700000000.0013").warnings == ("inaccurate",)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize(("at", "warnings"), [("0.95", ["inaccurate"]), ("0.05", []), ("", [])])
def test_a_value_asked_for_inside_runges_swing_warns(solve, unit, at, warnings):
    out = solve("interpolate", "lagrange", f=f"{unit}/(1+25x^2)", n=20, at=at)
    assert out["warnings"] == warnings and "Runge" in out["message"]
