import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.integrate

from numexplorer.model.chapters.odes.ivp.radau import rule_of
from numexplorer.model.core.scene import Scene
from numexplorer.model.topics import start

ADAPTIVE, IMPLICIT = "dormand-prince", "backward-euler"
KINETICS = {"equations": "a' = -0.04a + 1e4bc; b' = 0.04a - 1e4bc - 3e7b^2; c' = 3e7b^2", "start": "a=1; b=0; c=0"}
LORENZ = {"equations": "x' = 10(y - x); y' = 28x - y - xz; z' = xy - 8z/3", "start": "x=1; y=1; z=1"}


def finished(method, arithmetic="double", **inputs):
    run = start(Scene("ivp", method, {name: str(value) for name, value in inputs.items()}, arithmetic))
    run.advance()
    return run


@pytest.mark.parametrize("stages", [6, 10, 16, 18])
def test_the_rule_has_radaus_order(stages):
    c, a = rule_of(stages).nodes[1:], rule_of(stages).a
    assert [a[-1] @ c**k * (k + 1) for k in range(2 * stages - 1)] == pytest.approx([1] * (2 * stages - 1), abs=1e-13)
    assert a @ c ** (stages - 1) == pytest.approx(c**stages / stages, abs=1e-15)


@pytest.mark.parametrize(
    ("equations", "begin", "t1", "true"),
    [
        ("y' = -y", "y=1", 200, math.exp(-200)),
        ("y'' = -y", "y=1e-11; y'=0", 300, 1e-11 * math.cos(300)),
        ("y' = 1e-4 - 1e18y^2", "y=0", 1, 1e-11),
        ("y' = -1e9(y - cos t) - sin t", "y=5", 3, math.cos(3)),
        ("y' = sign(t - 2) - sign(t - 2.5)", "y=0", 900, 1),
        ("y' = exp(-((t - 7)/0.01)^2)", "y=0", 90, math.sqrt(math.pi) / 100),
        ("y' = 1 + sign(y - 2) - sign(y - 2.003)", "y=0", 5, 5.002),
        ("y' = y - 1", "y=1 + 1e-15", 36, 1 + 1e-15 * math.exp(36)),
        ("y' = 1/sqrt(abs(t - 0.36))", "y=0", 1, 2.8),
    ],
)
def test_the_reference_is_within_its_uncertainty(equations, begin, t1, true):
    end = finished(IMPLICIT, equations=equations, start=begin, t1=t1, n=7).reference.solution
    assert end.complete and abs(end.last[0] - true) <= end.last_doubt[0] + 1e-15 * abs(true)


def test_stiff_kinetics_agree_with_scipy():
    def slopes(t, x):
        fast, slow = 3e7 * x[1] ** 2, 0.04 * x[0] - 1e4 * x[1] * x[2]
        return [-slow, slow - fast, fast]

    true = scipy.integrate.solve_ivp(slopes, (0, 500), [1, 0, 0], "LSODA", rtol=1e-11, atol=1e-18).y[:, -1]
    run = finished(IMPLICIT, **KINETICS, t1=500, n=50)
    assert [float(end.value) for end in run.reference.ends] == pytest.approx(true, rel=1e-8, abs=0)
    assert not run.verdict.warnings


def test_an_error_near_round_off_is_measured():
    run = finished("rk4", equations="y' = 3t^2", start="y=0", t1="0.1", n=3)
    true = abs(Fraction(run.answer.last.x[0]) - Fraction(1, 1000))
    assert run.result()["error"] == pytest.approx(float(true), rel=1e-3, abs=0)
    assert run.verdict.badge == "tick"


def test_uncertainty_grows_in_chaos():
    run = finished("rk4", **LORENZ, t1=60, n=3000)
    assert set(run.verdict.warnings) == {"inaccurate", "unchecked"}
    assert run.result()["error"] is None and run.row(50)["error"] < 1


@pytest.mark.parametrize("size", [1e-12, 1e-6, 1e9])
def test_the_default_tolerance_follows_each_unknown(size):
    run = finished(ADAPTIVE, equations="x'' = -x; y' = -y/9", start=f"x={size}; x'=0; y=1", t1=9)
    assert run.answer.last.x[0] == pytest.approx(size * math.cos(9), rel=1e-4, abs=0)
    assert not run.verdict.warnings


def test_an_ordinary_problem_takes_the_steps_of_the_typed_tolerance():
    inputs = {"equations": "x'' = 30 - x", "start": "x=0; x'=0", "t1": 9}
    assert finished(ADAPTIVE, **inputs).steps == finished(ADAPTIVE, **inputs, tol=1e-6).steps


@pytest.mark.parametrize(
    ("method", "equations", "begin", "inputs", "warnings", "said"),
    [
        (ADAPTIVE, "y' = 1 - 5y + 10exp(-((t-3)/0.001)^2)", "y=0.2", {"t1": 19}, ["inaccurate"], "passed over"),
        ("rk4", "y' = -20y + exp(-((t-3.04)/0.001)^2)", "y=0", {"t1": 9, "n": 90}, ["inaccurate"], "passed over"),
        (ADAPTIVE, "y' = 1 + 900exp(-((y-3)/0.001)^2)", "y=0", {"t1": 5}, ["inaccurate"], "true y is 5.005"),
        (IMPLICIT, "y' = -1000(y - cos t)", "y=0", {"t1": 100}, [], "error of"),
        (ADAPTIVE, "y'' = -y", "y=1e-12; y'=0", {"t1": 20, "tol": 1e-6}, ["inaccurate"], "too loose"),
        ("rk4", "y' = 6y(1 - y)", "y=0.2", {"t1": 16, "n": 30}, ["unstable"], "hλ = −3.2 "),
        ("rk4", "y'' = -49y", "y=1; y'=0", {"t1": 9, "n": 18}, ["unstable"], "oscillation grows"),
        ("euler", "y'' = -y", "y=1; y'=0", {"t1": 20, "n": 100}, ["inaccurate"], "too long"),
        ("euler", "y'' = -y", "y=1; y'=0", {"t1": 9, "n": 300}, [], "error of"),
        ("rk4", "y' = y - 1", "y=1", {"t1": 100}, [], "no error"),
        (IMPLICIT, "y' = y^2 - 0.02", "y=sqrt(0.02) - 1e-30", {"t1": 900}, ["unchecked"], "Small errors grow"),
        ("rk4", "y' = -50y", "y=0", {"t1": 1}, [], "no error"),
        ("euler", "y' = 1/(t - 0.55)", "y=0", {"t1": 1}, ["inaccurate"], "blows up at t = 0.55"),
        ("rk4", "y' = -1/y", "y=1", {"t1": 1, "n": 7}, ["inaccurate"], "slope becomes infinite at t = 0.5"),
        ("euler", "y' = (1e16 + t) - 1e16", "y=0", {"t1": 1}, ["inaccurate"], "Round-off"),
        ("rk4", "x' = -x; y' = -y", "x=1; y=1e-9", {"t1": 1, "exact": "exp(-t); 0"}, ["inaccurate"], "typed solution"),
        ("rk4", "y' = y", "y=1", {"t1": 1, "n": 100, "exact": "2.71828^t"}, [], "error of 2.2×10⁻¹⁰"),
    ],
)
def test_warnings(method, equations, begin, inputs, warnings, said):
    verdict = finished(method, equations=equations, start=begin, **inputs).verdict
    assert list(verdict.warnings) == warnings and said in verdict.message


@pytest.mark.parametrize(
    ("method", "arithmetic", "inputs", "said"),
    [
        (ADAPTIVE, "double", {**KINETICS, "t1": 9, "tol": 1e-4}, "lost the solution"),
        ("rk3", "double", {**KINETICS, "t1": 9, "n": 9}, "Unstable"),
        (ADAPTIVE, "decimal:3", {"equations": "y' = -y", "start": "y=1", "t0": 300, "t1": 304}, "too small to advance"),
        ("rk4", "single", {"equations": "y' = y", "start": "y=1", "t1": 100, "n": 200}, "overflow in single"),
    ],
)
def test_a_bounded_solution_is_not_said_to_blow_up(method, arithmetic, inputs, said):
    verdict = finished(method, arithmetic, **inputs).verdict
    assert verdict.outcome == "failed" and said in verdict.message and "blows up" not in verdict.message


def test_a_typed_solution_stands_in_for_a_reference_that_gives_up():
    inputs = {"equations": "y' = 30(y - cos t) - sin t", "start": "y=1", "t1": 150, "n": 100}
    run = finished(IMPLICIT, **inputs, exact="cos t")
    assert run.result()["error"] == pytest.approx(abs(run.answer.last.x[0] - math.cos(150)))
    assert finished(IMPLICIT, **inputs).verdict.warnings == ("unchecked",)


def test_steps_are_counted_from_the_typed_h():
    run = finished("euler", "decimal:2", equations="y' = 1", start="y=0", t1=1, h=0.05)
    assert run.answer.accepted == 20


def test_the_answer_comes_before_its_check():
    run = start(Scene("ivp", "rk4", {"equations": "y' = -y", "start": "y=1", "t1": "1"}))
    run.advance(goal="answer")
    assert run.claim.startswith("At t = 1, y = 0.3678") and run.row(3)["error"] is None
    run.stop()
    assert np.isfinite(run.result()["final"]["y"]) and run.result()["error"] is None


@pytest.mark.parametrize(("b", "x", "y", "t1"), [(3, 1.5, 3, 20), (4.32, 1.69, 1.52, 32)])
def test_newtons_runaway_iterate_is_no_reference(b, x, y, t1):
    def brusselator(_, state):
        x, y = state
        return 1 + x * x * y - (b + 1) * x, b * x - x * x * y

    true = scipy.integrate.solve_ivp(brusselator, (0, t1), [x, y], "DOP853", rtol=1e-12, atol=1e-12).y[:, -1]
    equations = f"x'=1+x^2*y-({b}+1)*x; y'={b}x-x^2*y"
    run = finished("rk4", equations=equations, start=f"x={x}; y={y}", t1=str(t1), n="1000")
    assert [float(end.value) for end in run.reference.ends] == pytest.approx(true, rel=1e-8)
    assert not run.verdict.is_right and not run.verdict.warnings


def test_the_reference_follows_sliding_friction_through_its_turns():
    run = finished("dormand-prince", equations="x''=-x-0.1sign(x')", start="x=2; x'=0", t1="10")
    assert run.reference.ends[0].value == pytest.approx(1.3 * math.cos(10) - 0.1, rel=1e-10)


def test_a_square_wave_of_whole_periods_is_followed():
    run = finished("rk4", equations="y'=t*sign(sin(pi*t))", start="y=0", t1="8", n="1001")
    assert run.reference.ends[0].value == pytest.approx(-4, rel=1e-10)


def test_one_harmless_step_beside_a_singular_start_is_not_unstable():
    run = finished("rk4", equations="y''=-2y'/t-y^3", start="y=1; y'=0", t0="1e-6", t1="6", n="200")
    assert not run.verdict.warnings


def test_a_ruined_oscillation_is_unstable_even_where_no_reference_reaches_the_end(solve):
    out = solve("ivp", "euler", equations="q'' = -1e12 q", start="q=1e-12; q'=0", t1=4, n=8)
    assert out["warnings"] == ["unstable"] and "steady oscillation" in out["message"]


def test_a_diode_that_conducts_only_at_the_crests_is_followed():
    def slope(t, v):
        return 1000 * max(10 * math.sin(314 * t) - v[0] - 0.7, 0) - v / 100

    true = scipy.integrate.solve_ivp(slope, (0, 0.05), [9.29], max_step=2e-5, rtol=1e-11, atol=0).y[0, -1]
    run = finished("rk4", equations="v'=1000max(10sin(314t)-v-0.7, 0)-v/100", start="v=9.29", t1="0.05")
    assert run.reference.ends[0].value == pytest.approx(true, rel=1e-8)


def test_an_exponential_diode_at_a_high_voltage_is_followed():
    equations = "v'=1e-11exp((50sin(314t)-v)/0.026)-v/100"
    run = finished("rk4", equations=equations, start="v=49.2", t1="0.06", n="100")
    assert run.reference.ends[0].value == pytest.approx(49.228037127, rel=1e-9)  # by SciPy, in steps of 10⁻⁵


def test_a_switch_that_an_unknown_just_passes_is_followed():
    run = finished("rk4", equations="x''=-x; v'=max(x-0.9999, 0)", start="x=0; x'=1; v=0", t1="10")
    angle = math.acos(0.9999)
    assert run.reference.ends[2].value == pytest.approx(4 * (math.sin(angle) - 0.9999 * angle), rel=1e-6)


@pytest.mark.parametrize(
    ("equations", "start", "t1"),
    [
        ("c'=-c*exp(40-20000/w); w'=2000c*exp(40-20000/w)", "c=1; w=350", "1e6"),
        ("w'=exp(w/(1+0.02w))", "w=0", "2"),
        ("x''=-x/(x^2+y^2)^1.5; y''=-y/(x^2+y^2)^1.5", "x=1; y=0; x'=0; y'=1e-5", "2"),
    ],
)
def test_an_ignition_or_a_near_miss_is_no_blow_up(equations, start, t1):
    run = finished("rk4", equations=equations, start=start, t1=t1)
    assert run.reference.solution.ending == "unfinished"
    assert "blows up" not in run.verdict.message
