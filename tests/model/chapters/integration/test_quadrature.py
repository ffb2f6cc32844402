import math

import mpmath
import numpy as np
import pytest
import scipy.integrate
from hypothesis import given
from hypothesis import strategies as st


def value(solve, method, arithmetic="double", **inputs):
    return solve("quadrature", method, arithmetic, **inputs)["result"]["value"]


@pytest.mark.parametrize(
    ("method", "order", "fraction"), [("midpoint", 2, "41/256"), ("trapezoid", 2, "9/32"), ("simpson", 4, "5/24")]
)
def test_order_estimate_and_fractions(solve, method, order, fraction):
    coarse, fine = (solve("quadrature", method, f="exp x", a=0, b=1, n=n)["result"] for n in (16, 32))
    errors = [abs(result["value"] - (math.e - 1)) for result in (coarse, fine)]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.01)
    assert fine["error_estimate"] == pytest.approx(errors[1], rel=0.01)
    assert value(solve, method, "exact", f="x^4", a=0, b=1, n=2) == fraction


@given(n=st.integers(1, 60))
def test_gauss_is_scipys(solve, n):
    expected = scipy.integrate.fixed_quad(lambda x: np.sqrt(x) * np.cos(5 * x), 0, 2, n=n)[0]
    assert value(solve, "gauss", f="sqrt(x) cos 5x", a=0, b=2, n=n) == pytest.approx(expected, abs=1e-13)


def test_gauss_in_thirty_digits(solve):
    assert value(solve, "gauss", "decimal:30", f="exp x", a=0, b=1, n=14).startswith("1.71828182845904523536028747")


@pytest.mark.parametrize("method", ["adaptive-simpson", "romberg"])
@given(a=st.floats(-3, 3), b=st.floats(-3, 3))
def test_tolerances_are_met_or_flagged(solve, method, a, b):
    out = solve("quadrature", method, f="exp(sin 2x)/(1+x^2)", a=a, b=b, tol=1e-9)
    true = scipy.integrate.quad(lambda x: math.exp(math.sin(2 * x)) / (1 + x * x), a, b, epsabs=1e-12)[0]
    assert out["result"]["reference"] == pytest.approx(true, abs=1e-11)
    assert bool(out["warnings"]) == (abs(out["result"]["value"] - true) > 1e-7)


def test_adaptive_simpson_is_the_courses(solve):
    out = solve("quadrature", "adaptive-simpson", "exact", f="x^4", a=0, b=1, tol=1e-4)
    assert [(step["fate"], step["tol"]) for step in out["steps"]] == [
        ("halve", 1e-4),
        ("accept", 5e-5),
        ("accept", 5e-5),
    ]
    assert (out["result"]["value"], out["result"]["extrapolated"], out["evaluations"]) == ("1229/6144", "1/5", 9)


@pytest.mark.parametrize(
    ("f", "a", "b", "true"),
    [
        ("exp(-(x-37)^2)", -1000, 1000, math.sqrt(math.pi)),
        ("1/cosh(8000(x-0.6))", 0, 1, math.pi / 8000),
        ("1/sqrt(1-x)", 0, 1, 2),
        ("log x", 1, 0, 1),
        ("floor x", 0, 3.3, 3.9),
        ("sin(100x)/x", 0, 5, float(mpmath.si(500))),
    ],
)
def test_the_reference_is_not_fooled(solve, f, a, b, true):
    assert solve("quadrature", "midpoint", f=f, a=a, b=b, n=7)["result"]["reference"] == pytest.approx(true, rel=1e-6)


@pytest.mark.parametrize(
    ("method", "f", "a", "b", "reason", "said"),
    [
        ("adaptive-simpson", "cos(4x)^2", 0, "pi", None, "missed"),
        ("romberg", "exp(-(x-37)^2)", -1000, 1000, None, "missed"),
        ("midpoint", "1/x", -1, 1, None, "diverges"),
        ("gauss", "1/x", 0, 1, None, "diverges"),
        ("simpson", "tan x", 0, 2, None, "diverges"),
        ("romberg", "1/(x-0.3)^2", 0, 1, "pole", "diverges"),
        ("simpson", "1/sqrt x", 0, 1, "not-finite", "the end"),
        ("trapezoid", "sqrt x", -1, 1, "not-finite", "no real value"),
    ],
)
def test_trouble_is_named(solve, method, f, a, b, reason, said):
    out = solve("quadrature", method, f=f, a=a, b=b)
    assert (out["reason"], out["warnings"]) == (reason, [] if reason else ["inaccurate"])
    assert said in out["message"]


def test_round_off_and_data(solve):
    assert solve("quadrature", "trapezoid", "half", f="exp x", a=0, b=1, n=5000)["warnings"] == ["inaccurate"]
    assert [value(solve, "trapezoid", data=text) for text in ("0 1\n1 3\n4 5", "4 5\n1 3\n0 1", "1 3\n4 5\n0 1")] == [
        14,
        -14,
        14,
    ]


@pytest.mark.parametrize("method", ["adaptive-simpson", "romberg"])
@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_the_default_tolerance_follows_the_size(solve, method, unit):
    out, typed = (solve("quadrature", method, f=f"{3 * unit}*exp(-x)", a=0, b=10, tol=tol) for tol in ("", 1e-8 * unit))
    assert (out["warnings"], out["evaluations"]) == ([], typed["evaluations"]) and out["correct_digits"] >= 7


def test_a_narrow_peak_does_not_shrink_the_default_tolerance(solve):
    out = solve("quadrature", "adaptive-simpson", f="exp(-x^2)", a=-1000, b=1000)
    assert (out["steps"][0]["tol"], out["warnings"]) == (1e-8, [])


@pytest.mark.parametrize(
    ("method", "arithmetic", "inputs", "warning", "said"),
    [
        ("gauss", "double", {"f": "sqrt(x^2+1)-x", "a": 1e8, "b": 1e9}, "inaccurate", "Round-off"),
        ("simpson", "decimal:4", {"f": "x", "a": 1000.1, "b": 1000.2}, "inaccurate", "true integral is 100.015"),
        ("midpoint", "double", {"f": "x^20", "a": 0, "b": 1, "n": 2}, "inaccurate", "No digit is right"),
        ("romberg", "single", {"f": "exp(x)", "a": 0, "b": 1, "tol": 1e-12}, "inaccurate", "cannot reach"),
        ("romberg", "double", {"f": "1e-9sin(x)^2", "a": 0, "b": "4pi", "tol": 1e-3}, "inaccurate", "larger than"),
        ("gauss", "double", {"f": "sin(1e9x)", "a": 0, "b": 1}, "unchecked", "too uncertain"),
        ("gauss", "double", {"f": "1/(x*ln(x)*ln(-ln(x)))", "a": 0, "b": 0.1}, "unchecked", "too uncertain"),
    ],
)
def test_each_warning_names_what_was_shown(solve, method, arithmetic, inputs, warning, said):
    out = solve("quadrature", method, arithmetic, **inputs)
    assert out["warnings"] == [warning] and said in out["message"]


def test_romberg_gives_up_sooner_in_a_slow_arithmetic(solve):
    out = solve("quadrature", "romberg", "single", f="1/(x-0.3)", a=0, b=1)
    assert (out["reason"], out["evaluations"]) == ("pole", 2**15 + 1)
