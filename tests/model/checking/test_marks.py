import math

import pytest

from numexplorer import solve

NEWTON = ("roots", "newton", {"f": "x^2-2", "x0": "1"})
BISECTION = ("roots", "bisection", {"f": "x^2-2", "x0": "1", "x1": "2"})
COSINE = ("roots", "fixed-point", {"f": "cos x", "x0": "1"})
SYSTEM = ("linear", "no-pivoting", {"A": "[2 1; 4 5]", "b": "3; 9"})
SIMPSON = ("quadrature", "simpson", {"f": "x^2", "a": "0", "b": "2", "n": "4"})
EULER = ("ivp", "euler", {"equations": "x' = -x", "start": "x=1", "t1": "1", "h": "0.1"})


def marked(problem, attempt):
    topic, method, inputs = problem
    return solve({"topic": topic, "method": method, "inputs": {**inputs, "attempt": attempt}})


@pytest.mark.parametrize(
    ("problem", "attempt", "wrong", "said"),
    [
        (NEWTON, "1; 1.5; 1.4167; 1.4142", None, "4 numbers"),
        (NEWTON, "1; 3/2; ?; 577/408", None, "3 numbers"),
        (NEWTON, "1; 1,5; 1,42", None, "Right"),
        (NEWTON, "1; 0.5; 2.25", 1, "sign. The later ones follow correctly"),
        (NEWTON, "1; 1.5; 1.4147", 2, "x₂"),
        (BISECTION, "1; 2; 1.5; 1.25; 1.375", None, "Right"),
        (BISECTION, "1; 2; 1.5; 1.75", 3, "wrong half"),
        (COSINE, f"1; {math.cos(math.radians(1)):.5f}", 1, "degrees"),
        (SYSTEM, "2; 3; 3; 1; 1", None, "5 numbers"),
        (SYSTEM, "2; 7; 3; 3/7", 1, "sign. The later ones follow correctly"),
        (SIMPSON, "0; .25; 1; 2.25; 4; 2.667", None, "Right"),
        (SIMPSON, "0; .25; 1; 2.25; 4; 2.167", 5, "weights"),
        (EULER, "1; 0.9; 0.81; 0.729", None, "Right"),
        (EULER, "1; 1.1; 0.99", 1, "sign. The later ones follow correctly"),
    ],
)
def test_the_first_wrong_number_and_its_slip(problem, attempt, wrong, said):
    out = marked(problem, attempt)
    assert out["result"]["first_wrong"] == wrong
    assert said in out["message"]


@pytest.mark.parametrize("digits", range(2, 14))
def test_rounding_at_every_step_is_never_marked_wrong(digits):
    xs = [1.0]
    for _ in range(12):
        xs.append(round(math.cos(xs[-1]), digits))
    assert marked(COSINE, "; ".join(f"{x:.{digits}f}" for x in xs))["result"]["first_wrong"] is None


def test_what_is_no_number_is_refused():
    assert marked(NEWTON, "1; one")["message"].startswith("attempt: “one”")
