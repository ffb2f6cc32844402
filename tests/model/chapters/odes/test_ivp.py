import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.integrate
from hypothesis import given, settings
from hypothesis import strategies as st

from numexplorer.model.arithmetic import arithmetic_named
from numexplorer.model.chapters.odes.equations import native
from numexplorer.model.chapters.odes.ivp.methods import METHODS, RungeKutta
from numexplorer.model.chapters.odes.quick import QuickStepper
from numexplorer.model.chapters.odes.tableaux import second_order
from numexplorer.model.core.scene import Scene
from numexplorer.model.topics import start

TABLEAUX = [*(method.tableau for method in METHODS.values() if method.tableau), second_order(Fraction(7, 9))]


def order_of(a, b):
    """By Butcher's conditions: for each rooted tree, b·Φ = 1/γ."""
    c = a.sum(axis=1)
    ac, acc, aac = a @ c, a @ c**2, a @ a @ c
    conditions = [
        [(c**0, 1)],
        [(c, 2)],
        [(c**2, 3), (ac, 6)],
        [(c**3, 4), (c * ac, 8), (acc, 12), (aac, 24)],
        [
            (c**4, 5),
            (c * c * ac, 10),
            (c * acc, 15),
            (c * aac, 30),
            (ac**2, 20),
            (a @ c**3, 20),
            (a @ (c * ac), 40),
            (a @ acc, 60),
            (a @ aac, 120),
        ],
        [(c**5, 6), (a @ a @ aac, 720)],
    ]
    return next(
        p for p, trees in enumerate(conditions) if any(np.dot(b, phi) != Fraction(1, gamma) for phi, gamma in trees)
    )


@pytest.mark.parametrize("tableau", TABLEAUX)
def test_order_conditions(tableau):
    assert order_of(tableau.matrix(), tableau.b) == tableau.order
    assert not tableau.embedded or order_of(tableau.matrix(), tableau.embedded) == tableau.order - 1


@pytest.mark.parametrize("name", ["double", "single", "chop:3", "exact"])
@pytest.mark.parametrize("tableau", [tableau for tableau in TABLEAUX if not tableau.is_implicit])
@settings(max_examples=10)
@given(values=st.lists(st.integers(-2000, 2000), min_size=4, max_size=4))
def test_the_tuned_step_is_the_plain_one_bit_for_bit(name, tableau, values):
    inputs = {"equations": "x' = t - xy; y' = x - y/3", "start": "x=0; y=0", "t1": "1"}
    system, arithmetic = start(Scene("ivp", "euler", inputs)).problem.system, arithmetic_named(name)
    t, h, *x = (native(Fraction(value, 1000), arithmetic) for value in values)
    plain = RungeKutta(tableau, system, arithmetic)
    quick = QuickStepper(tableau, system.compiled(arithmetic), arithmetic)
    by_unknown = [list(slopes) for slopes in zip(*plain.slopes(t, x, h), strict=True)]
    assert quick.slopes(t, x, h)[0] == by_unknown
    assert quick.step(t, x, h) == plain.step(t, x, h)
    assert quick.evaluations == plain.evaluations


@pytest.mark.parametrize(
    ("method", "order"),
    {"euler": 1, "backward-euler": 1, "modified-euler": 2, "midpoint": 2, "rk2": 2, "rk3": 3, "rk4": 4}.items(),
)
def test_observed_order(solve, method, order):
    results = [solve("ivp", method, equations="x' = x cos t", start="x=1", t1=2, n=n)["result"] for n in (100, 200)]
    errors = [abs(result["final"]["x"] - math.exp(math.sin(2))) for result in results]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.1)
    assert results[0]["error"] == pytest.approx(errors[0], rel=1e-2)


@settings(max_examples=15)
@given(x=st.floats(-2, 2), t1=st.floats(-2, 8))
def test_dormand_prince_agrees_with_scipy(solve, x, t1):
    true = scipy.integrate.solve_ivp(
        lambda t, y: [y[1], math.cos(t) - math.sin(y[0])], (0, t1), [x, 0], "DOP853", rtol=1e-12, atol=1e-12
    )
    out = solve("ivp", "dormand-prince", equations="x'' = cos t - sin x", start=f"x={x}; x'=0", t1=t1, tol=1e-10)
    assert list(out["result"]["final"].values()) == pytest.approx(true.y[:, -1], abs=1e-7)
    assert out["evaluations"] == 1 + 6 * (out["result"]["accepted"] + out["result"]["rejected"])


@pytest.mark.parametrize(
    ("equations", "start"),
    [
        ("x'' = -4x", "x=1; x'=0"),
        ("2x″ + 8x = 0", "x(0)=1, x′(0)=0"),
        ("d^2x/dt^2 = -4x(t)", "x=1; dx/dt=0"),
        ("ẍ = -4x", "x=1; ẋ=0"),
        ("mx'' + kx = 0", "x=1; x'=0"),
        ("dx/dt = v\ndv/dt = -4x", "v=0; x=1"),
    ],
)
def test_ways_to_write_an_oscillator(solve, equations, start):
    out = solve("ivp", "rk4", equations=equations, start=start, t1=1, n=200, parameters="m=2; k=8")
    assert out["result"]["final"]["x"] == pytest.approx(math.cos(2), abs=1e-8)


def test_fractions_and_a_short_last_step(solve):
    assert solve("ivp", "rk4", "exact", equations="x' = x", start="x=1", t1=1, n=2)["result"]["final"] == {
        "x": "44521/16384"
    }
    steps = solve("ivp", "euler", "exact", equations="y' = x", start="y=0", t1=1, h=0.4)["steps"]
    assert [(step["t"], step["x.y"]) for step in steps] == [("0", "0"), ("2/5", "0"), ("4/5", "4/25"), ("1", "8/25")]


@pytest.mark.parametrize(
    ("method", "equation", "inputs", "reason", "warnings"),
    [
        ("dormand-prince", "y' = y^2", {}, "blow-up", []),
        ("euler", "y' = y^2", {}, None, ["inaccurate"]),
        ("dormand-prince", "y' = sqrt(1 - t)", {}, "not-finite", []),
        ("dormand-prince", "y' = -1e7 y + 1", {}, "stiff", []),
        ("backward-euler", "y' = -1e7 y + 1", {}, None, []),
        ("rk4", "y' = -15y", {}, None, ["unstable"]),
        ("rk4", "y' = -13y", {}, None, []),
        ("euler", "y' = 15y", {}, None, ["inaccurate"]),
        ("euler", "y' = -1e5 y", {"n": 200}, "blow-up", ["unstable"]),
        ("euler", "y' = y", {"exact": "exp(2t)"}, None, ["inaccurate"]),
        ("backward-euler", "y' = y^2", {"n": 2}, "no-convergence", []),
    ],
)
def test_verdicts(solve, method, equation, inputs, reason, warnings):
    out = solve("ivp", method, equations=equation, start="y=1", t1=2, **inputs)
    assert (out["reason"], out["warnings"]) == (reason, warnings)


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"equations": "x'' = -x"}, "x'"),
        ({"equations": "x = 1"}, "no derivative"),
        ({"equations": "x'^2 = 1"}, "cannot be solved"),
        ({"start": "x=1; y=2"}, "y takes no"),
        ({"start": "x(1)=1"}, "not t₀"),
        ({"h": "1e-9"}, "limit"),
    ],
)
def test_refusals(solve, inputs, said):
    out = solve("ivp", "euler", **{"equations": "x' = x", "start": "x=1", "t1": 1} | inputs)
    assert out["outcome"] == "invalid" and said in out["message"]
