import mpmath
import pytest

from numexplorer.model.core.work import completed
from numexplorer.model.formula.parser import parse
from numexplorer.model.truth.settling import is_settled, true_values


def truth_of(text, x):
    formula, at = parse(text, ["x"], {})[0], parse(x, [], {})[0]
    return completed(true_values([formula], 20, at)).of[formula]


@pytest.mark.parametrize(
    ("text", "x", "true"),
    [
        ("(1 + x) - 1 + 1e-305", "1e-300", "1.00001e-300"),
        ("floor(100x)", "0.29", "29"),
        ("sign(sin x)", "pi", "0"),
        ("sqrt(0.01 - x^2)", "0.1", "0"),
        ("(1 - tanh x) exp(2x)", "1000", "2"),
        ("x^(2 + 1)", "-2", "-8"),
    ],
)
def test_a_formula_settles_on_its_true_value(text, x, true):
    truth = truth_of(text, x)
    assert is_settled(truth, 20) and mpmath.nstr(truth.value, 15) == mpmath.nstr(mpmath.mpf(true), 15)


@pytest.mark.parametrize(("text", "x"), [("1 - tanh x", "1e5"), ("(1 + x - 1)/x", "1e-9000"), ("sin x", "1e600")])
def test_what_is_beyond_the_digits_is_not_guessed(text, x):
    assert not is_settled(truth_of(text, x), 1)


def test_a_zero_has_the_size_of_what_was_added_up():
    assert float(truth_of("1e-9(x^2 - 2x + 1 - (x - 1)^2)", "1000").size) == pytest.approx(1e-3)
