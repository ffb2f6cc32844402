from fractions import Fraction

import pytest

from numexplorer.model.arithmetic import DOUBLE, arithmetic_named
from numexplorer.model.truth.judgement import Part, Truth, cause_of, unit_of, verdict_on


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize(
    ("value", "truth", "asked", "grade", "digits"),
    [
        (2 + 2e-15, (2, 1e-30), {}, "right", 14),
        (2.06, (2, 1e-30), {}, "as-asked", 1),
        (2.00005, (2, 1e-30), {"allowed": 1e-4}, "right", 4),
        (2.003, (2, 1e-30), {"allowed": 1e-4}, "as-asked", 2),
        (2.03, (2, 1e-30), {"allowed": 1e-4}, "missed", 1),
        (0.9, (2, 1e-30), {"allowed": 5}, "no-digit", 0),
        (4.1, (2, 1e-30), {}, "no-digit", 0),
        (2.003, (2, 1e-30), {"unrounded": 2.0001}, "round-off", 2),
        (2.003, (2, 1e-30), {"unrounded": 2.003}, "as-asked", 2),
        (3e-16, (0, 1e-30, 1), {"unrounded": 0}, "right", 15),
        (3e-8, (1e-20, 1e-30), {"swing": 1}, "as-asked", 0),
        (2.1, (2, 0.5), {}, "unchecked", None),
    ],
)
def test_the_grade_is_the_same_in_any_unit(unit, value, truth, asked, grade, digits):
    asked = {name: each * unit for name, each in asked.items()}
    part = Part(value * unit, Truth(*(each * unit for each in truth)), DOUBLE, typed="allowed" in asked, **asked)
    assert (part.grade, part.correct_digits) == (grade, digits)


def test_a_large_unknown_hides_no_small_one():
    large, small = Part(1e12, Truth(10**12), DOUBLE, "x"), Part(3.0, Truth(1.4), DOUBLE, "y")
    verdict = verdict_on([large, small], cause_of(small))
    assert (verdict.badge, verdict.warnings, verdict.correct_digits) == ("caution", ("inaccurate",), 0)
    assert verdict.message == "No digit is right: the true y is 1.4."
    assert verdict_on([large]).badge == "tick" and verdict_on([Part(1.0, None, DOUBLE)]).warnings == ("unchecked",)


@pytest.mark.parametrize(
    ("value", "truth", "text"),
    [
        (2.843290687954, Truth(2.7642), "2.84 with an error of 0.079"),
        (1.0000005, Truth(1.00000052, 4e-9), "1.0000005 with an error of 2×10⁻⁸"),
        (1.23456789, Truth(1.2345, 1e-4), "1.2346 with an error below 2×10⁻⁴"),
        (0.5, Truth(Fraction(1, 2)), "0.5 with no error"),
        (0.5, Truth(0.5, 1e-40), "0.5 with no measurable error"),
    ],
)
def test_words_claim_no_more_than_is_known(value, truth, text):
    part = Part(value, truth, DOUBLE)
    assert f"{part.shown()} {part.error_text()}" == text


def test_an_ordinary_size_keeps_the_default():
    assert [unit_of(size, DOUBLE) for size in (0.01, 3e4, 3e-12, 2e11, 0)] == [1, 1, 1e-12, 1e11, 1]
    assert unit_of(3e4, arithmetic_named("single")) == 1e4
