import contextlib
import math

import mpmath
import numpy as np
import pytest
import ziamath
from hypothesis import given, settings
from hypothesis import strategies as st

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.verdict import InputError
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.latex import to_latex
from numexplorer.model.formula.names import FUNCTIONS
from numexplorer.model.formula.parser import parse
from numexplorer.model.formula.program import function_of

X, Z = 0.7, 1.9
sin, cos = math.sin, math.cos


def evaluate(node, x=X):
    with np.errstate(all="ignore"):
        return function_of(node, ["x", "z"], DOUBLE)(np.float64(x), np.float64(Z))


@pytest.mark.parametrize(
    ("text", "expected"),
    {
        "2^3^2": 512, "-3^2": -9, "2^-1": 0.5, "2**-x**2": 2 ** -(X**2), "x.^2.*3./z": X**2 * 3 / Z,
        "2x": 2 * X, "x(1-x)": X * (1 - X), "(x+1)(x-1)": X * X - 1, "xz": X * Z, "x sin x": X * sin(X),
        "xsinx": X * sin(X), "sin 2x": sin(2 * X), "sin2x": sin(2 * X), "sin x cos x": sin(X) * cos(X),
        "sin^2(x)": sin(X) ** 2, "sin²x": sin(X) ** 2, "sin(x)^2": sin(X) ** 2, "sin x^2": sin(X**2),
        "(z-1)^2(z+1)": (Z - 1) ** 2 * (Z + 1), "x^3 z": X**3 * Z, "x^2/2": X * X / 2, "xe^x": X * math.exp(X),
        "||x-1|-2|": 1.7, "2|x||z|": 2 * X * Z, "ln|-x|": math.log(X), "sin x/cos x": math.tan(X),
        "x² − 2×10⁻³": X * X - 0.002, "√x·π ÷ 2": math.sqrt(X) * math.pi / 2, "x\u00a0+\u200b1": X + 1,
        "𝑥 + ½": X + 0.5, "e^{-x}": math.exp(-X), "2e + 1": 2 * math.e + 1, "1E3 + .5": 1000.5,
        "np.exp(x) + Math.PI": math.exp(X) + math.pi, "ArcSin(x)": math.asin(X), "max(x, 1, z)": Z,
        "cos x = x": cos(X) - X, "f(x) = x^2": X * X, "x(x) = 1": X * X - 1,
        "(-8)^(1/3)": -2, "(-8)^(2/3)": 4, "(-32)^0.2": -2, "(-8)^(-1/3)": -0.5, "log2(8)": 3,
    }.items(),
)  # fmt: skip
def test_reading(text, expected):
    node, doubts = parse(text, ["x", "z"])
    assert evaluate(node) == pytest.approx(expected, rel=1e-14)
    assert doubts == []


@pytest.mark.parametrize(
    ("text", "expected"),
    {
        "1/2x": X / 2, "e^2x": math.e**2 * X, "sin x/2": sin(X) / 2, "sin^-1 x": math.asin(X),
        "sin⁻¹(x)": math.asin(X), "x^1/2": X / 2, "√2x": math.sqrt(2) * X, "1/x(x+1)": (X + 1) / X,
        "e^-2x": math.exp(-2) * X, "sin x (1-x)": sin(X * (1 - X)),
    }.items(),
)  # fmt: skip
def test_ambiguous_text_is_read_with_a_doubt(text, expected):
    node, doubts = parse(text, ["x", "z"])
    assert evaluate(node) == pytest.approx(expected)
    assert len(doubts) == 1


@pytest.mark.parametrize(
    ("text", "said"),
    {
        "1 + sqr(x)": "character 5.*sqrt", "X": "mean x", "x2": r"x\^2", "(x+1": "never closed", "x)": "no opening",
        "1.2.3": "no operator", "1 000": "no operator", "x - 1,5": "point", "x +": "after it", "x.real": "no meaning",
        '__import__("os")': "character 1", "x = 1 = 2": "out of place", "log3(x)": "not a known",
        "log(x, 2)": "one value", "max(x)": "two or more", "5!": "gamma", " ": "no formula",
        "(" * 101 + "x" + ")" * 101: "limit of 100",
        "-" * 500 + "x": "limit of 100", "x^" * 500 + "x": "limit of 100", "x+" * 5000 + "x": "limit is 10,000",
    }.items(),
    ids=lambda text: text[:12],
)  # fmt: skip
def test_refusals_name_the_cause(text, said):
    with pytest.raises(InputError, match=said):
        parse(text, ["x"])


def test_a_leading_y_only_names_a_function_of_one_variable():
    assert evaluate(parse("y = 2x", ["x"])[0]) == 2 * X
    with pytest.raises(InputError):
        parse("y = 2x", ["x", "z"])


def test_spellings_of_one_name():
    node, _ = parse("σ x₁ + sigma x_1 + x1″", ["sigma", "x1", "x1''"])
    assert function_of(node, ["sigma", "x1", "x1''"], DOUBLE)(2.0, 3.0, 5.0) == 17


@pytest.mark.parametrize(
    ("text", "slope"),
    [("+".join("x" * 5000), 5000), ("*".join("x" * 5000), 5000), ("abs(" * 100 + "x" + ")" * 100, 1)],
    ids=["sum", "product", "nest"],
)
def test_the_largest_formulas_work(text, slope):
    assert evaluate(derivative(parse(text, ["x"])[0], "x"), 1) == slope


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS.values()) - {"min", "max"}))
def test_each_function_and_its_derivative_against_mpmath(name):
    x = 1.3 if name in ("acosh", "asec", "acsc", "acoth") else 0.6
    true = {"abs": abs, "log2": lambda t: mpmath.log(t, 2)}.get(name) or getattr(mpmath, name)
    node, _ = parse(f"{name}(x)", ["x"])
    assert evaluate(node, x) == pytest.approx(float(true(x)), rel=1e-13)
    assert evaluate(derivative(node, "x"), x) == pytest.approx(float(mpmath.diff(true, x)), rel=1e-12)


FORMULAS = st.recursive(
    st.sampled_from(["x", "x", "2", "0.5", "pi", "3"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner),
        st.builds("({} / (2 + ({})^2))".format, inner, inner),
        st.builds("(1 + ({})^2)^sin({})".format, inner, inner),
        st.builds("{}({})".format, st.sampled_from(["sin", "atan", "-", "tanh", "erf"]), inner),
        st.builds("{}({}, {} + 0.123)".format, st.sampled_from(["min", "max"]), inner, inner),
    ),
    max_leaves=8,
)


@given(FORMULAS)
def test_derivatives_match_difference_quotients(text):
    node, _ = parse(text, ["x"])
    arithmetic = precise(60)
    f, x, h = function_of(node, ["x"], arithmetic), arithmetic.number(X), arithmetic.number(1e-20)
    slope = derivative(node, "x")
    assert evaluate(slope) == pytest.approx(float((f(x + h) - f(x - h)) / (2 * h)), rel=1e-9, abs=1e-9)
    assert "<svg" in ziamath.Latex(to_latex(slope) or "x").svg()


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("1/2x", r"\frac{1}{2}\,x"),
        ("(-x)^2 - (1 - x)", r"({-x})^{2}-(1-x)"),
        ("2*3", r"2\cdot 3"),
        ("sin^2 x", r"\mathrm{sin}^{2}(x)"),
        ("(x^2)^3", "(x^{2})^{3}"),
    ],
)
def test_latex_keeps_the_meaning(text, latex):
    assert to_latex(parse(text, ["x"])[0]) == latex


@settings(max_examples=400)
@given(st.text() | st.lists(st.sampled_from([*"x2.e+-*/^()|,=²√ '_", "sin", "max", "f"])).map("".join))
def test_any_text_is_a_formula_or_a_message(text):
    with contextlib.suppress(InputError):
        node, _ = parse(text, ["x"])
        assert isinstance(evaluate(derivative(node, "x")), float)
