import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st


@given(n=st.integers(2, 30), left=st.booleans(), right=st.booleans())
def test_matrix_eigenvalues_agree_with_scipy(solve, n, left, right):
    h = 1 / (n + 1)
    matrix = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
    matrix[0, :2] += np.array([-4, 1]) / 3 * left
    matrix[-1, -2:] += np.array([1, -4]) / 3 * right
    expected = np.sort(scipy.linalg.eigvals(matrix / h**2 + np.diag(-30 * h * np.arange(1, n + 1))).real)
    out = solve(
        "eigen",
        "finite-difference",
        q="-30x",
        n=n,
        count=n,
        left="y" + "'" * left + "=0",
        right="y" + "'" * right + "=0",
    )
    assert out["result"]["lambda_squared"] == pytest.approx(expected, abs=1e-9)
    assert [value is None for value in out["result"]["lambda"]] == list(expected < 0)


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({"b": "pi"}, [1, 4, 9]),
        ({"b": "pi", "right": "y'=0"}, [0.25, 2.25, 6.25]),
        ({"b": "pi", "left": "y'=0", "right": "y'=0"}, [0, 1, 4]),
        ({"q": "x^2", "a": -7, "b": 7}, [1, 3, 5]),
        ({"b": "pi", "guesses": "2.8; 3.3"}, [9]),
    ],
)
def test_shooting_skips_no_eigenvalue(solve, inputs, expected):
    assert solve("eigen", "shooting", **inputs)["result"]["lambda_squared"] == pytest.approx(expected, abs=1e-8)


def test_shooting_in_a_deep_well_starts_where_the_mode_does(solve):
    out = solve("eigen", "shooting", q="x^2", a=-300, b=200, count=2)
    assert out["result"]["lambda_squared"] == pytest.approx([1, 3], rel=1e-10) and out["warnings"] == []


def test_every_eigenvalue_is_checked(solve):
    out = solve("eigen", "finite-difference", n=12, count=12)
    true = (np.pi * np.arange(1, 13)) ** 2
    assert [row["error"] for row in out["steps"]] == pytest.approx(true - out["result"]["lambda_squared"])
    assert out["warnings"] == ["inaccurate"] and "λ₁₂²" in out["message"]


@pytest.mark.parametrize("method", ["finite-difference", "shooting"])
def test_a_narrow_well_that_both_methods_step_over(solve, method):
    out = solve("eigen", method, q="-1e7 exp(-(1e5 (x - 0.3331))^2)", count=1)
    assert out["warnings"] == ["inaccurate"] and "−7842.89" in out["message"]


@pytest.mark.parametrize(
    ("inputs", "warnings"),
    [
        ({"q": "1/x"}, []),
        ({"q": "1/sqrt(x)", "left": "y'=0"}, []),
        ({"q": "1e20"}, []),
        ({"q": "1e-6/x", "left": "y'=0"}, ["unchecked"]),
        ({"q": "-1/x^2"}, ["unchecked"]),
    ],
)
def test_a_singular_q_is_checked_where_the_problem_makes_sense(solve, inputs, warnings):
    assert solve("eigen", "finite-difference", n=99, **inputs)["warnings"] == warnings


def test_equal_wells_give_a_cluster(solve):
    x, h = np.linspace(0, 4 * np.pi, 8001, retstep=True)
    diagonal, beside = 2 / h**2 + 30 * np.cos(2 * x[1:-1]), np.full(len(x) - 3, -1 / h**2)
    true = scipy.linalg.eigvalsh_tridiagonal(diagonal, beside, select="i", select_range=(0, 4))
    out = solve("eigen", "shooting", q="30cos(2x)", a=0, b="4pi", count=5)
    found = out["result"]["lambda_squared"]
    assert found == pytest.approx(true, rel=1e-5) and out["correct_digits"] >= 10
    assert np.diff(found[:4]) == pytest.approx(np.diff(true[:4]), rel=0.01)
