from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.chapters.fitting.fit.exploration import rho_by_degree
from numexplorer.model.chapters.fitting.fit.survey import survey
from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish
from numexplorer.model.topics import start


def text(*columns):
    return "\n".join("\t".join(map(str, row)) for row in zip(*columns, strict=True))


@pytest.mark.parametrize("method", ["qr", "normal"])
@given(seed=st.integers(0, 10**6), n=st.sampled_from([4, 9, 30, 5000]))
def test_any_basis_agrees_with_scipy(solve, method, seed, n):
    u, v, w = np.random.default_rng(seed).normal(size=(3, n))
    a = np.column_stack([np.ones(n), u * v, np.sin(u)])
    expected, rss, *_ = scipy.linalg.lstsq(a, w)
    result = solve("fit", method, data="u\tv\tw\n" + text(u, v, w), y="w", basis="1; uv; sin u")["result"]
    assert (result["coefficients"], result["rss"]) == (pytest.approx(expected, abs=1e-9), pytest.approx(rss))


def test_a_lines_standard_errors(solve):
    x, y = np.arange(1990, 2010), np.random.default_rng(2).normal(size=20)
    line = scipy.stats.linregress(x, y)
    assert solve("fit", "qr", data=text(x, y))["result"]["standard_errors"] == pytest.approx(
        [line.intercept_stderr, line.stderr]
    )


@pytest.mark.parametrize("basis", [{"degree": "2"}, {"basis": "1; x; x^2"}])
def test_timestamps_keep_their_digits(solve, basis):
    t0, k = 1_700_000_000, np.arange(20)
    out = solve("fit", "qr", data=text(t0 + 60 * k, 3 + k * k), **basis)
    expected = [3 + Fraction(t0, 60) ** 2, Fraction(-2 * t0, 3600), Fraction(1, 3600)]
    assert (out["result"]["coefficients"], out["warnings"]) == (
        pytest.approx(list(map(float, expected)), rel=1e-12),
        [],
    )


def test_the_normal_equations_lose_what_qr_keeps(solve):
    data = text(range(2000, 2021), [(k - 10) ** 3 for k in range(21)])
    qr, normal = (solve("fit", method, data=data, degree="3", centre="off") for method in ("qr", "normal"))
    assert qr["result"]["coefficients"][3] == pytest.approx(1, rel=1e-6)
    assert normal["outcome"] == "failed" or "inaccurate" in normal["warnings"]


def test_fractions(solve):
    result = solve("fit", "normal", "exact", data="0 1\n1 3\n2 4\n3 4")["result"]
    assert (result["coefficients"], result["rss"]) == (["3/2", "1"], "1")
    assert solve("fit", "qr", "exact", data="0 1\n1 3")["outcome"] == "invalid"


@pytest.mark.parametrize("method", ["qr", "normal"])
@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({"basis": "1; x; 0.1x + 0.3"}, "singular"),
        ({"basis": "1; sin^2 x; cos^2 x"}, "singular"),
        ({"basis": "1; 0x"}, "singular"),
        ({"data": "1 1\n1 2\n1 3"}, "singular"),
        ({"data": text(range(9000), range(9000)), "basis": "1; x; 2x+1"}, "singular"),
        ({"basis": "1; log x"}, "not-finite"),
    ],
)
def test_failures(solve, method, inputs, reason):
    assert solve("fit", method, **{"data": "0 1\n1 3\n2 4\n3 4"} | inputs)["reason"] == reason


def test_rho_by_degree_against_refitting():
    x, y = np.linspace(0, 3, 9), np.random.default_rng(0).normal(size=9)
    fitted, predicted = rho_by_degree(x, y)
    left_out = [np.polyval(np.polyfit(np.delete(x, i), np.delete(y, i), 3), x[i]) - y[i] for i in range(9)]
    assert (fitted[3], predicted[3]) == pytest.approx(
        (np.polyfit(x, y, 3, full=True)[1][0], np.sum(np.square(left_out)))
    )


def test_a_tall_fit_is_surveyed_as_a_whole():
    random = np.random.default_rng(1)
    a, y = random.normal(size=(9001, 4)) * [1, 1e3, 1e-3, 5], random.normal(size=9001)
    found = survey(a, y)
    assert found.coefficients == pytest.approx(scipy.linalg.lstsq(a, y)[0], rel=1e-8)
    assert found.condition == pytest.approx(np.linalg.cond(a / np.linalg.norm(a, axis=0)))


def verdict_of(method="qr", arithmetic="double", **inputs):
    return finish(Scene("fit", method, {name: str(value) for name, value in inputs.items()}, arithmetic))[0]


@pytest.mark.parametrize("unit", ["e-12", "", "e12"])
def test_a_large_coefficient_does_not_hide_a_wrong_small_one(unit):
    verdict = verdict_of(data=text(range(5), [f"1000000000000.00000{k}{unit}" for k in range(5)]))
    assert (verdict.warnings, verdict.correct_digits) == (("inaccurate",), 0)
    assert "the true c₂ is" in verdict.message


@pytest.mark.parametrize("n", [10, 20_000])
def test_computed_points_on_a_line_raise_no_alarm_for_a_cubic(n):
    x = np.arange(n) * 0.1
    assert verdict_of(data=text(x, 3 * x + 1), degree=3).warnings == ()


@pytest.mark.parametrize("n", [9, 9000])
def test_a_function_that_is_only_round_off_is_dependent(n):
    assert verdict_of(data=text(range(n), np.cos(np.arange(n))), basis="1; x; sin(pi x)").reason == "singular"


def test_high_powers_of_years_are_not_called_dependent():
    verdict = verdict_of(data=text(range(2000, 2030), np.cos(np.arange(30))), degree=20, centre="off")
    assert "inaccurate" in verdict.warnings


def test_the_verdict_leads_with_the_coefficients():
    verdict = verdict_of(data="0 1\n1 3\n2 4\n3 4")
    assert (verdict.message[:16], verdict.badge) == ("c₁ = 1.5, c₂ = 1", "tick")


def test_overflow_gets_no_tick():
    assert verdict_of(data="0 1e200\n1 3e200\n2 4e200").badge == "approximate"
    assert verdict_of(data="0 1\n1e-200 3\n2e-200 4", degree=2).warnings == ("inaccurate",)


def test_all_the_steps_come_before_the_check():
    run = start(Scene("fit", "qr", {"data": "0 1\n1 3\n2 4\n3 4"}))
    run.advance(goal="answer")
    assert (run.verdict, run.steps[-1].kind) == (None, "rho")
    run.stop()
    assert run.row(len(run.steps) - 1)["value"] == pytest.approx(1)
