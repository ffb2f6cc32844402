import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from numexplorer.model.chapters.roots.roots.methods import METHODS, Method, Point, Step, chord_zero
from numexplorer.model.chapters.roots.roots.topic import TOPIC
from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish


@pytest.mark.parametrize("method", [name for name in METHODS if name != "fixed-point"])
@given(a=st.floats(0.2, 3), b=st.floats(-2, 2))
def test_every_method_agrees_with_scipy(solve, method, a, b):
    root = brentq(lambda x: x + math.exp(x / 3) * a + b, -9, 9, xtol=1e-15)
    out = solve("roots", method, f="x + a exp(x/3) + b", x0="-9", x1="3", parameters=f"a={a}; b={b}")
    assert (out["outcome"], out["warnings"]) == ("ok", [])
    assert out["result"]["root"] == pytest.approx(root, abs=2e-11)


def test_the_square_root_of_two_in_fractions(solve):
    steps = solve("roots", "newton", "exact", f="x^2-2", x0="1")["steps"]
    assert [step["x"] for step in steps[:4]] == ["1", "3/2", "17/12", "577/408"]


@pytest.mark.parametrize(
    ("method", "f", "order", "constant"),
    [
        ("bisection", "x^2-2", 1, 0.5),
        ("newton", "x^2-2", 2, 1 / math.sqrt(8)),
        ("secant", "x^2-2", 1.618, math.sqrt(8) ** -0.618),
        ("false-position", "x^2-2", 1, 3 - math.sqrt(8)),
        ("fixed-point", "x = cos x", 1, math.sin(0.7390851332)),
        ("fixed-point", "(x + 2/x)/2", 2, 1 / math.sqrt(8)),
        ("newton", "sin x", 3, 1 / 3),
        ("newton", "(x-0.3)^3", 1, 2 / 3),
        ("secant", "(x-0.3)^2", 1, 0.618),
    ],
)
def test_order_and_constant(solve, method, f, order, constant):
    result = solve("roots", method, f=f, x0="1", x1="2")["result"]
    assert result["theoretical_order"] == pytest.approx(order, abs=1e-3)
    assert result["theoretical_constant"] == pytest.approx(constant, rel=1e-3)
    assert result["order"] == pytest.approx(order, abs=0.1)
    assert result["constant"] == pytest.approx(constant, rel=0.15)


@pytest.mark.parametrize(
    ("method", "f", "x0", "x1", "reason"),
    [
        ("bisection", "x^2+1", -1, 2, "no-bracket"),
        ("brent", "1e-200 (x^2+1)", -1, 2, "no-bracket"),
        *[(method, "tan x", 1, 2, "pole") for method in ("bisection", "brent", "false-position")],
        *[(method, "1/x", -1, 1, "pole") for method in ("bisection", "brent", "false-position")],
        ("bisection", "floor(x) - 0.5", 0, 1.7, "jump"),
        ("bisection", "x/|x|", -1, 1, "jump"),
        ("brent", "x - 1 + 1e-6 sign(x - 1 + 1e-9)", 0, 3, "jump"),
        ("newton", "x^2-2", 0, 0, "zero-slope"),
        ("secant", "x^2-2", -1, 1, "zero-slope"),
        ("newton", "x^3-2x+2", 0.1, 0, "cycle"),
        ("fixed-point", "3.2x(1-x)", 0.3, 0, "cycle"),
        ("fixed-point", "cos x - x", 1, 0, "cycle"),
        ("secant", "x^10 - 1", 0.5, 1.3, "step-limit"),
        ("newton", "cbrt x", 1, 0, "diverged"),
        ("newton", "atan x", 1.5, 0, "diverged"),
        ("secant", "atan x", 3, 4, "diverged"),
        ("fixed-point", "exp x", 1, 0, "diverged"),
        ("newton", "log x", 3, 0, "not-finite"),
        ("newton", "cbrt(x) - 1", 0, 0, "not-finite"),
        ("bisection", "sqrt(x) - 1", -1, 4, "not-finite"),
        ("newton", "x^2+1", 0.5, 0, "step-limit"),
        ("newton", "x exp(-x)", 2, 0, "step-limit"),
        ("secant", "exp(x) - 2", 40, -1, "false-root"),
        ("newton", "exp(-x)", 800, 0, "false-root"),
        ("newton", "tanh(x) - 1", 500, 0, "false-root"),
        ("newton", "x^2 + 1e-30", 1, 0, "false-root"),
    ],
)
def test_failures_are_told_apart(solve, method, f, x0, x1, reason):
    out = solve("roots", method, f=f, x0=x0, x1=x1)
    assert (out["outcome"], out["reason"], out["result"]["root"]) == ("failed", reason, None)
    assert out["steps"][0]["x"] == x0


@pytest.mark.parametrize(
    ("method", "f", "x0", "x1", "root", "warnings"),
    [
        ("newton", "1/x - 1e-10", 1, 0, 1e10, []),  # doubles for thirty steps first
        ("bisection", "1e-200 (x-0.3)", 0, 1, 0.3, []),
        ("false-position", "1e-200 (x-0.3)", 0, 1, 0.3, []),
        ("bisection", "log x", 0, 3, 1, []),
        ("bisection", "cbrt(x-0.3)", 1, 0, 0.3, []),
        ("brent", "tanh(1e9 (x-0.3))", 0, 1, 0.3, []),
        ("newton", "x^2 - 1e-20", 1e-9, 0, 1e-10, []),
        ("brent", "x^19", -1, 4, 0, ["multiple-root"]),
        ("newton", "(x-1)^2", 2, 0, 1, ["multiple-root"]),
    ],
)
def test_hard_roots(solve, method, f, x0, x1, root, warnings):
    out = solve("roots", method, f=f, x0=x0, x1=x1)
    assert out["result"]["root"] == pytest.approx(root, rel=1e-10, abs=0 if root else 1e-11)
    assert out["warnings"] == warnings


@pytest.mark.parametrize(
    "inputs",
    [{"f": "x^3-3x^2+3x-1"}, {"f": "x exp(-1/x^2)"}, {"f": "x^3-2", "tol": "1e-25"}],
)
def test_an_answer_spoilt_by_round_off_says_so(solve, inputs):
    out = solve("roots", "bisection", x0="-1", x1="4", **inputs)
    assert out["outcome"] == "ok"
    assert "inaccurate" in out["warnings"]


@pytest.mark.parametrize("method", ["bisection", "newton", "secant", "false-position", "brent"])
@pytest.mark.parametrize(
    ("arithmetic", "error"),
    [
        ("single", 4e-7),
        ("half", 3e-3),
        ("bfloat16", 3e-2),
        ("decimal:4", 3e-3),
        ("chop:6", 3e-5),
        ("exact", 3e-12),
    ],
)
def test_each_arithmetic_stops_by_itself(solve, method, arithmetic, error):
    out = solve("roots", method, arithmetic, f="x^2-2", x0="1", x1="2")
    assert (out["outcome"], out["warnings"]) == ("ok", [])
    assert abs(float(Fraction(out["result"]["root"])) - math.sqrt(2)) < error


def test_a_root_far_below_the_tolerance_is_not_passed_off(solve):
    assert solve("roots", "bisection", f="x - 1.6e-19", x0=0, x1=1)["warnings"] == ["inaccurate"]


def verdict_of(method, arithmetic="double", **inputs):
    return finish(Scene("roots", method, inputs, arithmetic))[0]


@pytest.mark.parametrize("method", ["bisection", "brent"])
@pytest.mark.parametrize(("f", "root"), [("1/sqrt(x) - 2e5", 2.5e-11), ("x^2 - 9e-20", 3e-10), ("sin x - 1e-9", 1e-9)])
def test_the_default_tolerance_follows_a_small_root(solve, method, f, root):
    out = solve("roots", method, f=f, x0="1e-16", x1="1")
    assert (out["result"]["root"], out["warnings"]) == (pytest.approx(root, rel=1e-11, abs=0), [])


@pytest.mark.parametrize("f", ["x^3", "sin(x + pi)^3"])
def test_a_root_at_zero_takes_no_more_steps(solve, f):
    default, typed = (solve("roots", "newton", f=f, x0="0.5", tol=tol)["steps"] for tol in ("", "1e-12"))
    assert default == typed


@pytest.mark.parametrize(
    ("method", "inputs"),
    [
        ("bisection", {"f": "x^2 - 1e-11", "x0": "0", "x1": "0.5", "tol": "1e-6"}),
        ("newton", {"f": "x^2 - 1e-60", "x0": "1"}),
        ("bisection", {"f": "x^3 - 1e-90", "x0": "-1", "x1": "2"}),
    ],
)
def test_a_root_that_the_tolerance_dwarfs_is_flagged_and_the_remedy_finds_it(method, inputs):
    verdict = verdict_of(method, **inputs)
    assert verdict.warnings == ("inaccurate",)
    assert verdict_of(method, **inputs | verdict.remedy.inputs).badge in ("tick", "approximate")


@pytest.mark.parametrize("arithmetic", ["double", "single", "half", "decimal:4", "decimal:30"])
@pytest.mark.parametrize(("f", "x0"), [("sin x", "pi/2"), ("cos(x/7) - 0.5", "7pi")])
def test_an_answer_that_singles_out_no_root_fails(arithmetic, f, x0):
    verdict = verdict_of("newton", arithmetic, f=f, x0=x0)
    assert (verdict.outcome, "flat tangent" in verdict.message.lower()) == ("failed", True)


@pytest.mark.parametrize(
    ("method", "inputs", "badge"),
    [
        ("newton", {"f": "x^3 - 1e45", "x0": "3e14"}, "tick"),
        ("newton", {"f": "sin x", "x0": "1e6"}, "tick"),
        ("newton", {"f": "sin(100x)", "x0": "1.002", "tol": "0.01"}, "tick"),
        ("newton", {"f": "1 + sin x", "x0": "pi/2"}, "cross"),
        ("false-position", {"f": "x^10 - 1", "x0": "0", "x1": "1.3", "tol": "0.01"}, "approximate"),
        ("false-position", {"f": "exp(x) - 2", "x0": "0", "x1": "40", "tol": "0.01"}, "cross"),
        ("fixed-point", {"f": "x - 0.001(x^2 - 2)", "x0": "1", "tol": "1e-4", "max_steps": "999"}, "caution"),
        ("bisection", {"f": "tan x", "x0": "1", "x1": "2", "tol": "3"}, "cross"),
        ("bisection", {"f": "sin(300x)", "x0": "1", "x1": "2", "tol": "0.1"}, "caution"),
        ("secant", {"f": "exp(x) - 1 - 1e-7", "x0": "-1", "x1": "0.7"}, "approximate"),
    ],
)
def test_badges(method, inputs, badge):
    assert verdict_of(method, **inputs).badge == badge


def test_iterates_that_grow_towards_a_distant_root_do_not_diverge():
    assert verdict_of("newton", f="1/x - 1e-100", x0="1").reason == "step-limit"


def test_a_bracket_that_rounding_spoilt_says_so():
    assert "rounding" in verdict_of("bisection", f="sin x", x0="1", x1="pi").message
    assert "rounding" not in verdict_of("bisection", f="sin x", x0="1", x1="3").message


@pytest.mark.parametrize("x0", ["0.4", "0.9", "1.3", "2", "3"])
@pytest.mark.parametrize(("method", "order"), [("newton", 2), ("secant", 1.618)])
def test_the_order_at_a_root_of_zero(solve, method, order, x0):
    assert solve("roots", method, f="2^x - 1", x0=x0, x1="0.3")["result"]["order"] == pytest.approx(order, abs=0.2)


def test_an_answer_that_cannot_be_checked_in_time_says_so(solve, monkeypatch):
    monkeypatch.setattr("numexplorer.model.core.run.CHECK_SECONDS", 0)
    out = solve("roots", "newton", f="x^2 - 4", x0="1")
    assert (out["warnings"], out["result"]["root"], out["result"]["reference"]) == (["unchecked"], 2, None)


def test_fixed_point_takes_the_equation_either_way_round_and_doubts_others(solve):
    assert solve("roots", "fixed-point", f="cos x = x", x0=1)["result"]["root"] == pytest.approx(0.7390851332)
    assert solve("roots", "fixed-point", f="x^2 - 2 = 0", x0=1)["warnings"] == ["ambiguous-formula"]


def test_evaluations_are_the_methods_own(solve):
    out = solve("roots", "secant", f="x^2-2", x0="1", x1="2")
    assert out["evaluations"] == len(out["steps"])


def test_a_long_run_keeps_its_ends(solve):
    steps = solve("roots", "newton", f="x^2+1", x0="0.3", max_steps="2,500")["steps"]
    assert [step["n"] for step in steps] == [*range(1000), *range(1501, 2501)]


def test_fractions_that_outgrow_the_limit_keep_their_steps(solve):
    out = solve("roots", "newton", "exact", f="x^2+1", x0="2")
    assert (out["reason"], out["steps"][1]["x"]) == ("digit-limit", "3/4")


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"f": ""}, "f"),
        ({"x1": ""}, "x1"),
        ({"x1": "1"}, "x1"),
        ({"x0": "x"}, "x0"),
        ({"x0": "1/0"}, "x0"),
        ({"tol": "-1"}, "tol"),
        ({"max_steps": "2.5"}, "max_steps"),
        ({"max_steps": "1e7"}, "max_steps"),
        ({"parameters": "a"}, "parameters"),
        ({"parameters": "x=1"}, "parameters"),
        ({"parameters": "a=1; a=2"}, "parameters"),
    ],
)
def test_invalid_input_names_its_field(solve, inputs, field):
    out = solve("roots", "secant", **{"f": "x^2-2", "x0": "1", "x1": "2"} | inputs)
    assert out["outcome"] == "invalid"
    assert out["message"].startswith(field + ":")


def test_parameters_may_use_earlier_ones_and_hide_constants(solve):
    out = solve("roots", "newton", f="x - e - gamma", x0="0,5", parameters="e=0,25\nγ=2e")
    assert (out["steps"][0]["x"], out["result"]["root"]) == (0.5, 0.75)


def test_a_new_method_is_one_generator_and_one_entry(solve, monkeypatch):
    def steffensen(problem):
        a = Point(problem.x0, problem.f(problem.x0))
        yield Step(*a)
        while True:
            b = Point(a.x + a.y, problem.f(a.x + a.y))
            x = chord_zero(b, a)
            new = Point(x, problem.f(x))
            yield Step(*new, "chord", (b, a))
            a = new

    monkeypatch.setitem(METHODS, "steffensen", Method("Steffensen", steffensen))
    monkeypatch.setitem(TOPIC.methods, "steffensen", "Steffensen")
    out = solve("roots", "steffensen", f="x^2-2", x0="1.5", attempt="1.5; 1.4231")
    assert (out["outcome"], out["result"]["first_wrong"]) == ("ok", None)
    assert out["result"]["order"] == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize(
    ("method", "arithmetic", "f", "starts", "reason", "words"),
    [
        ("brent", "single", "2(3.4e-10)^6/x^6 - 1", "3.5e-10 4e-10", "not-finite", "single precision cannot compute"),
        ("newton", "double", "exp(x) - 2", "-10", "not-finite", "double precision cannot compute"),
        ("newton", "double", "1/(x - 0.1)^2 - 1", "0.1", "not-finite", "pole"),
        ("newton", "double", "ln x", "3", "not-finite", "Left the domain"),
        ("newton", "double", "exp(x) - 2", "-5", "step-limit", "is 91 from the root"),
        ("newton", "double", "x^2 - 2", "-1e100", "step-limit", "Still on its way"),
        ("newton", "exact", "x^2 + 1", "0.3", "digit-limit", "Fractions grow"),
        ("newton", "exact", "x/(1 + x^2)", "2", "diverged", "keep growing"),
        ("newton", "double", "x^2 + 2", "1e100", "step-limit", "have not settled"),
        ("secant", "double", "x^3 - 3*x^2 + 3*x - 1", "0.3 1.5", "zero-slope", "round-off swamps f"),
        ("fixed-point", "half", "1 - 0.9x", "0", "cycle", "Round-off in half precision keeps"),
        ("fixed-point", "half", "3.2x*(1 - x)", "0.3", "cycle", "Caught in a cycle"),
        ("fixed-point", "double", "2/x", "1", "cycle", "Caught in a cycle"),
    ],
)
def test_a_failure_names_its_true_cause(solve, method, arithmetic, f, starts, reason, words):
    out = solve("roots", method, arithmetic, f=f, **{f"x{k}": x for k, x in enumerate(starts.split())})
    assert out["reason"] == reason
    assert words in out["message"]


def test_a_multiple_fixed_point_has_slope_one_and_is_not_flat(solve):
    out = solve("roots", "fixed-point", f="sin x", x0="1", tol="1e-3")
    assert "multiple-root" in out["warnings"]
    assert "f′ = 1" in out["message"]


def test_a_loose_tolerances_error_is_not_blamed_on_a_noisy_end(solve):
    out = solve("roots", "bisection", "half", f="19.7((x/0.481)exp(x/0.481) - 1.95)", x0=0.3081, x1=0.5003, tol=0.1)
    assert out["warnings"] == [] and "error of 0.048" in out["message"]
