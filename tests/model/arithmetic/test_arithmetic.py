import math
import operator
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.special
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.arithmetic import DOUBLE, TooManyDigits, arithmetic_named, special
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.verdict import InputError
from numexplorer.model.formula.parser import parse
from numexplorer.model.formula.program import constant_value
from numexplorer.model.notation import correct_length, plain, pretty

OPERATIONS = st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
ALL = ["double", "single", "half", "bfloat16", "decimal:4", "chop:4", "exact"]


def value(text, arithmetic):
    with np.errstate(all="ignore"):
        return plain(constant_value(parse(text)[0], arithmetic_named(arithmetic)))


@pytest.mark.parametrize(("name", "dtype", "width"), [("half", np.float16, 16), ("single", np.float32, 32)])
@given(data=st.data(), operation=OPERATIONS)
def test_binary_operations_are_numpys(name, dtype, width, data, operation):
    a, b = data.draw(st.floats(width=width)), data.draw(st.floats(width=width))
    number = arithmetic_named(name).number
    with np.errstate(all="ignore"):
        assert repr(float(operation(number(a), number(b)))) == repr(float(operation(dtype(a), dtype(b))))


@given(st.fractions(-(10**6), 10**6))
def test_bfloat16_keeps_eight_bits(x):
    with mpmath.workprec(8):
        expected = mpmath.fdiv(x.numerator, x.denominator)
    assert float(arithmetic_named("bfloat16").number(x)) == expected or abs(x) < 1e-37


def test_a_literal_is_rounded_once():
    # By way of a double it would land on the tie, and round down to 1.
    assert float(arithmetic_named("single").number(Decimal("1.00000005960464478"))) == 1 + 2**-23


@pytest.mark.parametrize(
    ("text", "arithmetic", "expected"),
    [
        ("2/3", "decimal:3", "0.667"),
        ("2/3", "chop:3", "0.666"),
        ("-2/3", "chop:3", "-0.666"),
        ("1.0005", "decimal:4", "1.001"),
        ("-1.0005", "decimal:4", "-1.001"),
        ("(1000 + 4) - 1000", "decimal:3", "0"),
        ("sqrt(0.01)", "chop:3", "0.1"),
        ("0.1^3", "chop:3", "0.001"),
        ("pi", "decimal:30", "3.14159265358979323846264338328"),
        ("sin(1e22)", "decimal:6", "-0.852201"),
        ("1e9000 * 1e9000", "chop:3", "inf"),
        ("65520", "half", "inf"),
        ("0.1 + 0.2", "exact", "3/10"),
        ("(-8/27)^(2/3)", "exact", "4/9"),
        ("log10(0.001) + gamma(5) + cos 0", "exact", "22"),
        ("1e99999999999999999999999", "double", "inf"),
    ],
)
def test_values(text, arithmetic, expected):
    assert value(text, arithmetic) == expected


@pytest.mark.parametrize("arithmetic", ALL)
def test_no_operation_raises(arithmetic):
    texts = ["1/0", "-1/0", "0/0", "sqrt(-1)", "log 0", "1/0 - 1/0", "1/(1/0)", "0^-1", "asin 2"]
    assert [value(text, arithmetic) for text in texts] == [
        "inf",
        "-inf",
        "nan",
        "nan",
        "-inf",
        "nan",
        "0",
        "inf",
        "nan",
    ]


@pytest.mark.parametrize(("text", "named"), [("sin 1", "sin"), ("sqrt 2", "sqrt"), ("pi", "pi"), ("e^2", "exp")])
def test_fractions_name_what_is_irrational(text, named):
    with pytest.raises(InputError, match=named):
        value(text, "exact")


@pytest.mark.parametrize("text", ["9^9^9^9", "1e5000", "gamma(100000)", "(1/3)^10000"])
def test_fractions_have_a_limit(text):
    with pytest.raises(TooManyDigits):
        value(text, "exact")


@pytest.mark.parametrize("name", ["quad", "decimal:0", "decimal:101", "chop", "decimal:x"])
def test_unknown_arithmetics(name):
    with pytest.raises(InputError):
        arithmetic_named(name)


def test_special_functions_agree_with_scipy():
    x, y = np.random.default_rng(1).uniform(-8, 8, (2, 2000))
    z = x + 1j * y
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(special.complex_gamma(z), scipy.special.gamma(z), rtol=1e-12)
        np.testing.assert_allclose(special.complex_erf(z), scipy.special.erf(z), rtol=1e-11)
        np.testing.assert_allclose(special.digamma(z), scipy.special.digamma(z), rtol=1e-11)
        np.testing.assert_allclose(DOUBLE.function("gamma")(x), scipy.special.gamma(x), rtol=1e-13)


@given(st.floats(allow_nan=False))
def test_plain_text_reads_back(x):
    assert float(plain(x)) == x


def test_notation():
    assert [pretty(x, 3) for x in (-1.5e-7, 1234.5, math.inf, 1 - 2j)] == ["−1.5×10⁻⁷", "1230", "∞", "1 − 2i"]
    assert plain(arithmetic_named("single").number(Fraction(1, 10))) == "0.1"
    assert correct_length("1.4142156862", 2.1e-6) == len("1.41421")
    assert correct_length("0.0012", 0.3) == 0


@pytest.mark.parametrize("x", ["3.001", "0.5", "1e-200", "-2.999999999999999999999999", "-207.5", "6", "900.25"])
def test_gamma_at_many_digits(x):
    fine = precise(250)
    list(fine.prepare_gamma())
    x = fine.mp.mpf(x)
    with mpmath.workdps(300):
        assert abs(mpmath.mpf(fine.function("gamma")(x)) / mpmath.gamma(mpmath.mpf(x)) - 1) < 1e-249
