import cmath
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.chapters.roots.basins.waves import paired_program
from numexplorer.model.core.scene import Scene
from numexplorer.model.formula.parser import parse
from numexplorer.model.topics import start


def run_of(**inputs):
    run = start(Scene("basins", "newton", inputs))
    run.advance()
    return run


def roots_of(out):
    return [complex(*root) for root in out["result"]["roots"]]


def test_each_pixel_against_a_plain_loop(monkeypatch):
    monkeypatch.setattr(kernel, "fill", None)
    picture = run_of(f="z^3-1", window="-2; 1.7; -1; 1.3", size="23x17").pictures[-1]
    for (row, column), label in np.ndenumerate(picture.labels):
        z, steps, step = complex(-2 + (column + 0.5) * 3.7 / 23, 1.3 - (row + 0.5) * 2.3 / 17), 0, 1
        while abs(step) > 1e-8:
            step = (z**3 - 1) / (3 * z**2)
            z, steps = z - step, steps + 1
        assert (label, picture.counts[row, column]) == (round(cmath.phase(z) * 3 / math.tau) % 3, steps)


@pytest.mark.parametrize("max_steps", ["6", "64", "600"])
@pytest.mark.parametrize(
    "f",
    ["z^3-1", "z^2+2", "z^3-2z+2", "(z-1)^2(z+i)", "z^3-z", "z^8+15z^4-16", "z^30-1", "z(z-1-i)(z+0.3i)(z-40)"],
)
def test_the_kernel_and_numpy_draw_the_same(monkeypatch, f, max_steps):
    pytest.importorskip("numba")
    kernel.warm_up(wait=True)
    inputs = {"f": f, "window": "-2; 2.1; -1.5; 1.4", "size": "203x131", "max_steps": max_steps}
    compiled = run_of(**inputs)
    assert compiled.dynamics.is_compiled
    monkeypatch.setattr(kernel, "fill", None)
    fast, slow = compiled.pictures[-1], run_of(**inputs).pictures[-1]
    # Round-off decides a few pixels of the border, and the short cut a few edges between shades.
    assert (fast.labels != slow.labels).mean() < 0.002
    assert (fast.counts != slow.counts).mean() < 0.01
    assert fast.tally.tolist() == np.bincount(fast.labels.ravel() + 1, minlength=len(fast.tally)).tolist()
    assert fast.steps_taken == pytest.approx(slow.steps_taken, rel=0.002)


@pytest.mark.parametrize(
    ("f", "roots", "multiplicities"),
    [
        ("z^4 = 1", [1, 1j, -1, -1j], [1] * 4),
        ("(z-1)^2(z+1)", [1, -1], [2, 1]),
        ("z^3 - z^2 - z + 1", [1, -1], [2, 1]),
        ("z^3 - 0.3z^2 + 0.03z - 0.001", [0.1], [3]),
        ("z^2 - 2sqrt(2) z + 2", [math.sqrt(2)], [2]),
        ("z^4 + 2z^2 + 1", [1j, -1j], [2, 2]),
        ("z^2 (z - 100)/3", [0, 100], [2, 1]),
        ("(z-1)(z^2-1)", [1, -1], [2, 1]),
        ("(z-1)(z-1.000001) + 0z", [1, 1.000001], [1, 1]),
        ("".join(f"(z-{k})" for k in range(1, 21)) + " + 0", range(1, 21), [1] * 20),
        ("2z - i", [0.5j], [1]),
    ],
)
def test_a_polynomials_distinct_roots(solve, f, roots, multiplicities):
    out = solve("basins", "newton", f=f, size="40x41", window="-2; 2.1; -2; 2.3", max_steps="200")
    assert roots_of(out) == pytest.approx(list(roots), rel=1e-13)
    assert out["result"]["multiplicities"] == multiplicities
    assert out["result"]["unconverged"] == 0


@given(st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=1, max_size=6))
def test_roots_come_back_from_the_expanded_form(solve, pairs):
    roots = [complex(*pair) for pair in pairs]
    text = " + ".join(f"({c.real} + {c.imag}i)z^{k}" for k, c in enumerate(np.poly(roots)[::-1] + 0j))
    expected = sorted(set(roots), key=lambda z: (round(cmath.phase(z) % math.tau, 9), abs(z)))
    assert roots_of(solve("basins", "newton", f=text, size="2x2")) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    ("f", "window", "roots"),
    [
        ("sin z", "2.9; 3.4; -0.2; 0.2", [math.pi]),
        ("1 - cos z", "-1; 1; -1; 1", [0]),
        ("sin(z)^3", "-1; 1; -1; 1", [0]),
        ("exp(z) + 1", "-0.5; 0.5; 2.8; 3.5", [math.pi * 1j]),
        ("z - 1/z", "-2; 2; -1; 1", [1, -1]),
        ("exp(z)", "-900; -800; -1; 1", []),
        ("1/z", "-1e-9; 1e-9; -1e-9; 1e-9", []),
    ],
)
def test_other_formulas_list_the_roots_reached(solve, f, window, roots):
    out = solve("basins", "newton", f=f, window=window, size="30x30", max_steps="200")
    assert roots_of(out) == pytest.approx(roots, abs=1e-9)
    assert sum(out["result"]["shares"]) == pytest.approx(1 if roots else 0, abs=0.02)


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize("unit", ["1e-12", "1e12"])
@pytest.mark.parametrize("f", ["U^3 - 1", "U^16 - 1", "(U - 1)^2 (U + i)", "sin U", "1 - cos U"])
def test_the_picture_is_the_same_at_any_scale(monkeypatch, f, unit, is_compiled):
    if is_compiled:
        kernel.warm_up(wait=True)
    else:
        monkeypatch.setattr(kernel, "fill", None)
    plain, scaled = (
        run_of(f=f.replace("U", f"(z/{u})"), window=f"-2*{u}; 2.1*{u}; -1.5*{u}; 1.4*{u}", size="31x23")
        for u in ("1", unit)
    )
    assert scaled.dynamics.is_compiled == plain.dynamics.is_compiled
    assert np.array(scaled.result()["roots"]) / float(unit) == pytest.approx(plain.result()["roots"], abs=1e-9)
    assert scaled.result()["shares"] == pytest.approx(plain.result()["shares"], abs=0.01)
    assert scaled.evaluations == pytest.approx(plain.evaluations, rel=0.05)
    assert (scaled.verdict.badge, scaled.verdict.correct_digits >= 14) == (plain.verdict.badge, True)


def test_a_distant_window_merges_no_roots(solve):
    out = solve("basins", "newton", f="sin z", window="1e7; 1.000001e7; -0.5; 0.5", size="40x4")
    assert {3183099, 3183100, 3183101} <= {round(root.real / math.pi) for root in roots_of(out)}


@pytest.mark.parametrize(("f", "tol"), [("z^3 - 1e-30", "1e-8"), ("sin z", "1")])
def test_a_tolerance_that_cannot_tell_the_roots_apart_warns(solve, f, tol):
    assert solve("basins", "newton", f=f, tol=tol, size="9x9")["warnings"] == ["inaccurate"]


def test_shares_and_orbit(solve):
    out = solve("basins", "newton", f="z^2+1", window="-1; 1; -1; 3", size="40x40", at="2-i")
    assert (out["result"]["shares"], out["result"]["reaches"]) == ([0.75, 0.25], 1)
    assert out["steps"][1]["z"] == pytest.approx([0.8, -0.6])
    assert solve("basins", "newton", f="z^3-1", size="9x9", at="0")["result"]["reaches"] is None
    assert solve("basins", "newton", f="z^2+2", size="9x9", at="0.3")["result"]["reaches"] is None


@pytest.mark.parametrize(
    "inputs",
    [
        {"f": "3"},
        {"f": "z-z"},
        {"f": "|z|-1"},
        {"f": "z^9999-1"},
        {"size": "8193x1"},
        {"size": "9"},
        {"window": "1;0;0;1"},
        {"at": "z"},
    ],
)
def test_invalid(solve, inputs):
    out = solve("basins", "newton", **{"f": "z^3-1", "size": "4x4"} | inputs)
    assert out["outcome"] == "invalid"
    assert out["message"].startswith(next(iter(inputs)))


def test_stopping_frees_the_workers():
    endless = start(Scene("basins", "newton", {"f": "z^3-2z+2", "window": "-.01;.01;-.01;.01", "max_steps": "1e6"}))
    assert not endless.advance(0.05)
    endless.stop()
    after = start(Scene("basins", "newton", {"f": "z^2-1", "size": "8x8"}))
    assert after.advance(30)


@pytest.mark.parametrize("name", ["sin", "cos"])
def test_the_quick_complex_waves_are_numpys(name):
    z = np.append(np.random.default_rng(1).normal(size=(2, 999)).T @ [30, 5j], np.pi / 2 * np.arange(-4, 5))
    z = np.append(z, [1 + 700j, 2 - 300j, 1e-30j])
    (value,) = paired_program([parse(f"{name}(z) + 0 sin(2) cos(z/2)", ["z"])[0]])(z)
    assert (abs(value - getattr(np, name)(z)) < 2e-15 * np.cosh(z.imag)).all()
