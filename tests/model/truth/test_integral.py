import pytest
from known import mp

from numexplorer.model.core.work import completed
from numexplorer.model.formula.parser import parse
from numexplorer.model.truth.integral import true_integral

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
ROOT_PI = mp.sqrt(mp.pi)


def integral(f, a, b):
    f, a, b = (parse(str(text), ["x"], {})[0] for text in (f, a, b))
    return completed(true_integral(f, "x", a, b, 17))


@pytest.mark.parametrize(
    ("f", "a", "b", "true", "digits"),
    [
        ("exp(x)", 1, 0, 1 - mp.e, 22),
        ("exp(x)", 0, 1000, mp.exp(1000) - 1, 22),
        ("x^3/(e^x-1)", 0, 10, mp.quad(lambda x: x**3 / mp.expm1(x), [0, 5, 10]), 20),
        ("(e^x-1-x)/x^2", 0, 1, mp.nsum(lambda k: 1 / (mp.factorial(k) * (k - 1)), [2, mp.inf]), 20),
        ("1+1e4*exp(-((x-656.28)/1e-4)^2)", 400, 700, 300 + ROOT_PI, 13),
        ("exp(-1e8(x^2-0.6x+0.09))", 0, 1, ROOT_PI / 10**4, 13),
        ("max(0, 1-1e6abs(x-0.37))", 0, 1, mp.mpf("1e-6"), 13),
        ("1/(x*ln(x)^2)", 0, 0.5, 1 / mp.log(2), 12),
        ("x^(-0.99)", 0, 1, 100, 13),
        ("1/sqrt(abs(x-0.3))", 0, 1, 2 * mp.sqrt("0.3") + 2 * mp.sqrt("0.7"), 13),
        ("1/(x+1e-40)", 0, 1, mp.log(1 + mp.mpf(10) ** 40), 13),
        ("floor(100x)", 0, 1, 49.5, 13),
        ("abs(sin(x))", 0, "8pi", 16, 13),
        ("floor(x)", 0, 64, 2016, 13),
        ("sin(1/x)", 0, 1, mp.sin(1) - mp.ci(1), 4),
        ("1+sin(x)", 0, 1e4, 10001 - mp.cos(10**4), 11),
        ("1/(1+x^2)", -1e12, 1e12, 2 * mp.atan(10**12), 13),
        ("1/sqrt(x-1e14)", "1e14", "1e14+1", 2, 13),
        ("x", "1e15", "1e15+1", mp.mpf(10) ** 15 + 0.5, 20),
    ],
)
def test_the_uncertainty_is_small_and_holds(f, a, b, true, digits):
    truth = integral(f, a, b).truth
    assert abs(mp.mpf(truth.value) - true) <= truth.uncertainty <= abs(true) / 10**digits


@pytest.mark.parametrize(
    ("f", "a", "b", "kind", "where"),
    [
        ("1/(x*ln(x))", 0, 0.5, "diverges", 0),
        ("1/((1-x)*ln(1-x))", 0.5, 1, "diverges", 1),
        ("(1-cos(x))/x^3", 0, 1, "diverges", 0),
        ("1/x", -1, 1, "diverges", 0),
        ("tan(x)", 0, "pi/2", "diverges", mp.pi / 2),
        ("tan(x)", 0, 2, "diverges", mp.pi / 2),
        ("1/(x*cos(x))", "2pi", "18pi", "diverges", 5 * mp.pi / 2),
        ("sqrt(x)", -1, 1, "undefined", 0),
    ],
)
def test_no_integral(f, a, b, kind, where):
    found = integral(f, a, b)
    assert (found.kind, found.trouble_at) == (kind, pytest.approx(float(where)))
