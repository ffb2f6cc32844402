import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.arithmetic.binary import FORMATS
from numexplorer.model.chapters.floats.float.bits import Bits, doublings
from numexplorer.model.chapters.floats.numberline import machine_epsilon

NUMPY = {"half": np.float16, "single": np.float32, "double": np.float64}


@pytest.mark.parametrize("name", NUMPY)
@given(x=st.floats(allow_nan=False) | st.floats(-7e4, 7e4) | st.floats(-1e-4, 1e-4))
def test_rounding_and_neighbours_are_numpys(solve, name, x):
    with np.errstate(all="ignore"):
        held = NUMPY[name](x)
        up, down = (float(np.nextafter(held, NUMPY[name](end))) for end in (np.inf, -np.inf))
    result = solve("float", "inspect", name, value=str(Decimal(x)))["result"]
    assert result["hex"] == np.array(held).astype(held.dtype.newbyteorder(">")).tobytes().hex()
    assert (float(result["next"]), float(result["previous"]), Decimal(result["exact"])) == (
        up,
        down,
        Decimal(float(held)),
    )


@pytest.mark.parametrize("name", FORMATS)
@given(x=st.fractions(Fraction(1, 10**9), 60000))
def test_doubling_finds_the_stored_bits(name, x):
    format = FORMATS[name]
    first, *_, last = doublings(x, format)
    scale = x / (first.bit + first.rest)
    assert int(last.digits.replace(".", ""), 2) * scale / 2**format.fraction_bits == format.round(x)


@pytest.mark.parametrize(
    ("value", "arithmetic", "pattern", "kind"),
    [
        ("1/3", "single", "3eaaaaab", "normal"),
        ("2^24+1", "single", "4b800000", "normal"),
        ("pi", "bfloat16", "4049", "normal"),
        ("-1e-99999999", "half", "8000", "zero"),
        ("1e99999999", "half", "7c00", "infinity"),
        ("-0", "double", "8000000000000000", "zero"),
        ("2^-149", "single", "00000001", "subnormal"),
        ("0/0", "half", "7e00", "nan"),
        ("0x7F80 0001", "single", "7f800001", "nan"),
        ("0x1.8p1", "half", "4200", "normal"),
        ("0,1", "double", "3fb999999999999a", "normal"),
    ],
)
def test_values(solve, value, arithmetic, pattern, kind):
    result = solve("float", "inspect", arithmetic, value=value)["result"]
    assert (result["hex"], result["kind"]) == (pattern, kind)


@pytest.mark.parametrize(
    ("value", "arithmetic"), [("0x3f800000", "half"), ("0xg", "half"), ("1", "exact"), ("3f80", "half")]
)
def test_refusals(solve, value, arithmetic):
    assert solve("float", "inspect", arithmetic, value=value)["outcome"] == "invalid"


def test_integers_are_numpys():
    bits = Bits.of(-math.pi, FORMATS["double"])
    for size in (1, 2, 4, 8):
        for kind in "iu":
            assert bits.integers(size, kind == "i") == np.array([-math.pi], ">f8").view(f">{kind}{size}").tolist()


def test_machine_epsilon_by_halving():
    assert [machine_epsilon(FORMATS[name]) for name in NUMPY] == [np.finfo(dtype).eps for dtype in NUMPY.values()]


@pytest.mark.parametrize(
    ("value", "subnormals", "rounded"),
    [
        ("2.7", "on", 2.5),
        ("2.25", "on", 2),
        ("2.75", "on", 3),
        ("7.5", "on", "inf"),
        ("0.2", "on", 0.25),
        ("0.2", "off", 0),
        ("-0.3", "off", -0.5),
    ],
)
def test_the_toy_format(solve, value, subnormals, rounded):
    assert solve("numberline", "round", value=value, subnormals=subnormals)["result"]["rounded"] == rounded


@pytest.mark.parametrize(
    ("formula", "x", "true"),
    [
        ("-x + sqrt(x^2+1)", "1e307", 5e-308),
        ("(1 - cos x)/x^2", "1e-300", 0.5),
        ("(1 + x) - 1 + 1e-305", "1e-300", 1.00001e-300),
        ("(tan(sin x) - sin(tan x))/x^7", "1e-40", 1 / 30),
        ("sin^2 x + cos^2 x - 1", "0.7", 0),
        ("erf(x) - 1", "10", -float(mpmath.erfc(10))),
    ],
)
def test_the_reference_survives_cancellation(solve, formula, x, true):
    assert solve("roundoff", "evaluate", formula=formula, x=x)["result"]["reference"] == pytest.approx(
        true, rel=1e-13, abs=0
    )


def test_the_culprit_is_named(solve):
    out = solve("roundoff", "evaluate", formula="2(1 - cos x)/x", rewritten="4sin^2(x/2)/x", x="1e-7")
    assert out["steps"][out["result"]["culprit"]]["operation"].startswith("subtract")
    assert out["warnings"] == ["inaccurate"]
    assert out["result"]["rewritten_value"] == pytest.approx(1e-7, rel=1e-14)


def test_a_wrong_rewrite_and_a_clean_formula(solve):
    assert solve("roundoff", "evaluate", formula="exp x", rewritten="1 + x", x="0.3")["warnings"] == ["not-equivalent"]
    assert solve("roundoff", "evaluate", formula="sqrt x", x="-1")["reason"] == "not-finite"
    assert solve("roundoff", "evaluate", "exact", formula="x/3", x="0.1")["result"]["value"] == "1/30"


def test_numbers_that_cancel_are_shown_until_they_differ(solve):
    assert "1 and 0.9999999999995 cancel" in solve("roundoff", "evaluate", formula="1 - cos x", x="1e-6")["message"]
