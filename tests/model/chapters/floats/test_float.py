import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.arithmetic.binary import FORMATS
from numexplorer.model.chapters.floats.bits import Bits
from numexplorer.model.chapters.floats.float import doublings
from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish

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


@pytest.mark.parametrize(
    ("value", "badge", "warnings"),
    [
        *((value, "tick", ()) for value in ("0.5", "-0", "inf", "nan", "0x00000001", "sqrt(2)^2", "sin(pi)")),
        *((value, "approximate", ()) for value in ("0.1", "2^24 + 1", "1 + exp(-1000)", "1e-44")),
        *((value, "caution", ("overflow",)) for value in ("-1e39", "1e99999999")),
        *((value, "caution", ("underflow",)) for value in ("1e-46", "exp(-1e9)")),
    ],
)
def test_only_an_exact_number_gets_the_tick(value, badge, warnings):
    verdict, _ = finish(Scene("float", "inspect", {"value": value}, "single"))
    assert (verdict.badge, verdict.warnings) == (badge, warnings)


def test_a_constant_that_never_settles_is_stored_unchecked(solve):
    out = solve("float", "inspect", "single", value="tanh(1e4)")
    assert (out["result"]["hex"], out["warnings"]) == ("3f800000", ["unchecked"])
