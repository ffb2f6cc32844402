import mpmath
import pytest

from numexplorer.model.core.scene import Scene
from numexplorer.model.report import report
from numexplorer.model.topics import start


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


@pytest.mark.parametrize(
    ("formula", "x"), [("sin x", "pi"), ("1e12(sqrt(x)^2 - x)", "2"), ("(x + 1)^2 - x^2 - 2x - 1", "1234.567")]
)
def test_what_is_left_of_a_true_zero_is_no_warning(solve, formula, x):
    out = solve("roundoff", "evaluate", formula=formula, x=x)
    assert out["result"]["value"] != 0 == out["result"]["reference"]
    assert (out["warnings"], out["result"]["culprit"]) == ([], None)


@pytest.mark.parametrize(
    ("formula", "x", "flag"),
    [
        ("sin x", "1e15 pi", "inaccurate"),
        ("floor(100x)", "0.29", "inaccurate"),
        ("sqrt(0.01 - x^2)", "0.1", "inaccurate"),
        ("1 - tanh x", "1000", "inaccurate"),
        ("1 - tanh x", "1e5", "unchecked"),
        ("1/(3x - 0.3)", "0.1", "not-finite"),
        ("tan x", "pi/2", "not-finite"),
    ],
)
def test_what_rounding_hides_is_flagged(solve, formula, x, flag):
    out = solve("roundoff", "evaluate", formula=formula, x=x)
    assert [out["reason"] or out["warnings"][0]] == [flag]


def test_a_rewrite_that_loses_the_digits_warns(solve):
    assert solve("roundoff", "evaluate", formula="x", rewritten="1 + x - 1", x="1e-12")["warnings"] == ["inaccurate"]


def test_the_operations_come_before_their_true_values():
    run = start(Scene("roundoff", "evaluate", {"formula": "1 - cos x", "x": "1e-9"}))
    run.advance(goal="answer")
    run.stop()
    out = report(run.verdict, run)
    assert [(row["operation"], row["error"]) for row in out["steps"]] == [
        ("store x", None),
        ("cos", None),
        ("subtract", None),
    ]
    assert (out["result"]["value"], out["result"]["reference"]) == (0, None)
