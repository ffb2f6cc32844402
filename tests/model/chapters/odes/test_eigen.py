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
