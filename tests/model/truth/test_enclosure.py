import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.work import completed
from numexplorer.model.formula.names import FUNCTIONS
from numexplorer.model.formula.parser import parse
from numexplorer.model.formula.program import function_of
from numexplorer.model.truth.enclosure import Interval, around, enclosure_of
from numexplorer.model.truth.survey import survey

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

CALLS = [f"{name}(x, 1 - x)" if name in ("min", "max") else f"{name}(x)" for name in sorted(set(FUNCTIONS.values()))]
POWERS = ["x^2", "x^3", "x^-2", "x^(1/3)", "x^(2/3)", "x^1.5", "x^x", "2^x", "x^(1+2)", "x*(1-x)/(x+0.1)"]


def formula(text):
    return parse(text, ["x"], {})[0]


@pytest.mark.parametrize("text", CALLS + POWERS)
def test_every_true_value_is_enclosed(text):
    rng, f = np.random.default_rng(1), function_of(formula(text), ["x"], precise(40))
    lows = rng.uniform(-4, 4, 40)
    highs = lows + 10 ** rng.uniform(-16, 0.7, 40)
    bounds, tried = enclosure_of(formula(text), ["x"])(Interval(lows, highs)), 0
    for low, high, bottom, top in zip(lows, highs, bounds.low, bounds.high, strict=True):
        for x in np.linspace(low, high, 5):
            if (value := f(precise(40).number(x))) == value:
                assert bottom <= value <= top, (low, high, x)
                tried += 1
    assert tried > 10


def test_the_radius_shows_cancellation():
    radius = enclosure_of(formula("(1 - cos(x))/x^2"), ["x"])(around(np.array([1, 1e-8]))).radius
    assert radius[0] < 1e-14 and radius[1] > 0.5


@given(place=st.floats(0.01, 0.99), narrow=st.integers(2, 10), scale=st.integers(-12, 12))
def test_a_faint_narrow_pulse_on_a_large_curve_is_found(place, narrow, scale):
    length = 10.0**scale
    centre, width = place * length, length / 10**narrow
    text = f"x*sin(x/{length!r}) + 1e-9*exp(-((x - {centre!r})/{width!r})^2)"
    edges = completed(survey([formula(text)], "x", 0, length)).edges
    k = np.searchsorted(edges, centre)
    assert edges[k] - edges[k - 1] < 12 * width and (edges[0], edges[-1]) == (0, length)


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("sign(x - 0.3) + abs(x - 0.30001)", [0.3, 0.30001]),
        ("floor(2.5x + 0.1)", [0.36, 0.76]),
        ("tan(2x) + max(x, 0.2)", [0.2, np.pi / 4]),
        ("exp(x)/(1 + x^2)", []),
    ],
)
def test_breaks(text, places):
    found = completed(survey([formula(text)], "x", 0, 1))
    assert [low for low, _ in found.breaks] == pytest.approx(places, abs=1e-13)
    assert np.diff(found.pieces).sum() == pytest.approx(1, abs=1e-12)
