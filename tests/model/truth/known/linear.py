"""x is chosen first, and b = Ax is typed exactly. Rows and columns then get units of their own."""

from fractions import Fraction

import numpy as np

from known import EPSILON, Found, Known, arithmetic_for, mp, power_for


def _short(rng, low, high):
    return Fraction(f"{rng.uniform(low, high):.3g}")


def _matrix(rng, kind, n):
    a = np.array([[_short(rng, -1, 1) for _ in range(n)] for _ in range(n)])
    i, j = np.ogrid[:n, :n]
    if kind in ("banded", "triangular"):
        a = a * (abs(i - j) <= 1 if kind == "banded" else j <= i).astype(int).astype(object)
    if kind in ("dominant", "banded", "triangular", "small pivot"):
        a[range(n), range(n)] = [rng.choice([-1, 1]) * (1 + 2 * sum(abs(row))) for row in a]
    if kind == "small pivot":
        a[[0, 1]] = a[[1, 0]]
        a[0, 0] = _short(rng, 1, 9) / 10 ** rng.randint(2, 20)
    if kind in ("nearly singular", "singular"):
        a[-1] = a[0] * _short(rng, 1, 3) + a[-1] * (Fraction(1, 10 ** rng.randint(1, 18)) if kind != "singular" else 0)
    if kind == "hilbert":
        a = Fraction(1) / (i + j + 1).astype(object)
    if kind == "growth":
        a = np.where((i == j) | (j == n - 1), 1, -1 * (i > j)).astype(object) * Fraction(1)
    return a


def _text(value):
    """As a decimal where it is one, since half precision has no room for a long numerator."""
    wide = mp.mpf(value.numerator) / value.denominator
    return mp.nstr(wide, 100) if 10**100 % value.denominator == 0 else str(value)


def _inverse(a):
    """Gauss–Jordan with many digits. It gives only the scale of a true 0, and which warnings are fair."""
    n = len(a)
    rows = np.hstack([a, np.eye(n, dtype=int).astype(object)]) * mp.one
    for k in range(n):
        pivot = k + np.argmax(abs(rows[k:, k]))
        rows[[k, pivot]] = rows[[pivot, k]]
        row = rows[k, k:] / rows[k, k]
        rows[:, k:] -= rows[:, k, None] * row
        rows[k, k:] = row
    return rows[:, n:].astype(float)


def problem(rng):
    arithmetic = rng.choice([arithmetic_for(rng)] * 15 + ["exact"])
    gentle = ["dominant", "banded", "triangular"]
    kind = rng.choice([*gentle, "random", "random", "small pivot", "nearly singular", "singular", "hilbert", "growth"])
    kind = "random" if (kind, arithmetic) == ("hilbert", "half") else kind
    n = rng.choice([2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8, rng.choice([9, 12, 17, 19])])
    a, x = _matrix(rng, kind, n), np.array([rng.choice([-1, 1]) * _short(rng, 1, 9) for _ in range(n)])
    odd = rng.choice([None, None, None, 0, Fraction(1, 10 ** rng.randint(1, 14))])
    if odd is not None:
        x[rng.randrange(n)] *= odd
    rows, columns = (
        np.array([Fraction(10) ** (power_for(rng, arithmetic) * is_scaled) for _ in range(n)])
        for is_scaled in (rng.random() < 0.5, rng.random() < 0.5)
    )
    method = rng.choice(["no-pivoting", "partial", "partial", "complete", "manual"])
    inputs = {
        "A": "[" + "; ".join(" ".join(map(_text, row)) for row in rows[:, None] * a * columns) + "]",
        "b": "[" + "; ".join(map(_text, rows * (a @ x))) + "]",
    }
    if method == "manual":
        inputs["pivots"] = "; ".join(f"{rng.randint(k, n)},{rng.randint(k, n)}" for k in range(1, n))
    if kind == "singular":
        return Known("linear", method, inputs, arithmetic, None)
    spread, epsilon = abs(_inverse(a)) @ abs(a).astype(float), EPSILON.get(arithmetic, 0)
    # Nothing is added up for a 0 in the first row of a triangle, so it is held to its weight in the other rows.
    terms = (abs(a) @ abs(x)).astype(float)
    felt = [min((t / abs(e) for t, e in zip(terms, column, strict=True) if t and e), default=0) for column in a.T]
    sizes = np.maximum(spread @ abs(x).astype(float), np.array(felt, float))

    def parts(result):
        return [
            Found(value, mp.one * true / unit, 0 if true else mp.mpf(size) / unit)
            for value, true, size, unit in zip(result["x"], x, sizes, columns, strict=True)
        ]

    is_ill = max(abs(np.linalg.eigvals(spread))) ** 2 * epsilon > 0.5
    # Rows in different units mislead the choice of pivots, and so may clicks.
    is_safe = method == "no-pivoting" or (method != "manual" and len(set(rows)) == 1)
    easy = kind in gentle and is_safe and not odd and epsilon < 1e-6
    return Known("linear", method, inputs, arithmetic, parts, easy, ("ill-conditioned",) * bool(is_ill))
