import mpmath
import pytest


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
