"""Points that miss a chosen curve by a residual at right angles to the basis, so that the curve is the best fit."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np

from known import EPSILON, Found, Known, arithmetic_for, mp, number, power_for


def text(value):
    """A fraction with a decimal's denominator, in full."""
    with localcontext(prec=200):
        return str(Decimal(value.numerator) / value.denominator)


def three_digits(rng, power):
    return Fraction(rng.randint(100, 999), 100) * Fraction(10) ** power


def _polynomial(rng, arithmetic, step, height):
    degree, start = rng.choice([0, 1, 1, 2, 2, 3, 5]), rng.choice([0, 0, 1, -3, 10, 2000, 10**6])
    n = rng.choice([degree + 1, degree + 2, 12, 30]) if arithmetic != "double" or rng.random() < 0.98 else 6000
    ks = [start + k for k in range(n)]
    reach = Fraction(10) ** len(str(max(map(abs, ks)))) / 10
    unit = Fraction(10) ** math.floor(math.log10(step))
    true = [rng.choice([1, 1, -1, 0]) * height * three_digits(rng, 0) / (reach * unit) ** p for p in range(degree + 1)]
    hidden = rng.random() < 0.2 and n < 3000  # a longer table is known only by its doubles
    true[rng.randrange(degree + 1)] /= 10 ** (rng.randint(3, 20) * hidden)
    columns = [[(k * step) ** p for k in ks] for p in range(degree + 1)]
    # A difference of the next order gives 0 for each of these powers.
    residual = [(-1) ** k * math.comb(degree + 1, k) * (n > degree + 1) for k in range(n)]
    inputs = {"degree": str(degree), "centre": rng.choice(["auto", "auto", "on", "off"])}
    return inputs, [k * step for k in ks], columns, true, residual, degree <= 2 and abs(start) < 5 and not hidden


def _waves(rng, arithmetic, step, height):
    """Sampled four times a period, where the wave of twice the frequency is at right angles to them all."""
    ks, angle = range(4 * rng.randint(1, 6)), f"pi*x/(2*{text(step)})"
    columns = [[1] * len(ks), [(0, 1, 0, -1)[k % 4] for k in ks], [(1, 0, -1, 0)[k % 4] for k in ks]]
    gain = three_digits(rng, power_for(rng, arithmetic))
    true = [rng.choice([1, 1, -1, 0]) * height * three_digits(rng, 0) for _ in columns]
    basis = f"1; sin({angle})/{text(gain)}; cos({angle})"
    true[1], columns[1] = true[1] * gain, [value / gain for value in columns[1]]
    if dependent := rng.random() < 0.25:
        basis += "; " + rng.choice([f"sin(2*{angle})", f"sin({angle}+1)", f"cos({angle}/2)^2", f"cos(4*{angle})"])
    xs = [k * step for k in ks]
    return {"basis": basis}, xs, columns, None if dependent else true, [(-1) ** k for k in ks], not dependent


def _is_ill(xs, columns, inputs, method, epsilon):
    """May the matrix that the method solves with be ill-conditioned?"""
    a = np.array(columns, float).T
    condition = np.linalg.cond(a / np.linalg.norm(a, axis=0))
    if inputs.get("centre", "off") != "off" and len(xs) > 1:
        t = np.vander(np.linspace(-0.75, 1, len(xs)), len(columns))
        centred = np.linalg.cond(t / np.linalg.norm(t, axis=0))
        condition = max(centred, min(condition, 300) * (inputs["centre"] == "auto"))
    return (2 * condition) ** (2 if method == "normal" else 1) * math.sqrt(epsilon) > 1


def problem(rng):
    arithmetic = "exact" if rng.random() < 0.05 else arithmetic_for(rng)
    step, height = three_digits(rng, power_for(rng, arithmetic)), Fraction(10) ** power_for(rng, arithmetic)
    family = _polynomial if arithmetic == "exact" or rng.random() < 0.75 else _waves
    inputs, xs, columns, true, residual, gentle = family(rng, arithmetic, step, height)
    scatter = rng.choice([0, 1, 1]) * height * three_digits(rng, -rng.randint(1, 3))
    curve = true or [height, 0, 0]
    ys = [sum(c * f[i] for c, f in zip(curve, columns, strict=True)) + scatter * r for i, r in enumerate(residual)]
    inputs["data"] = "x\ty\n" + "\n".join(f"{text(x)}\t{text(Fraction(y))}" for x, y in zip(xs, ys, strict=True))
    method = "normal" if arithmetic == "exact" else rng.choice(["qr", "normal"])
    if true is None:
        return Known("fit", method, inputs, arithmetic, None)

    def parts(result):
        sizes = [max(map(abs, ys)) / Fraction(max(map(abs, column)) or 1) for column in columns]
        return [
            Found(value, number(str(c)), 0 if c else number(str(size)) or mp.one)
            for value, c, size in zip(result["coefficients"], true, sizes, strict=True)
        ]

    epsilon = EPSILON.get(arithmetic, 0)
    fair = ("ill-conditioned",) * bool(_is_ill(xs, columns, inputs, method, epsilon))
    return Known("fit", method, inputs, arithmetic, parts, easy=gentle and epsilon < 1e-12, fair=fair)
