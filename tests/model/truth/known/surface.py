"""A product of curves that the method reproduces, to which f may add something that is 0 on the grid."""

from fractions import Fraction

from known import Known, mp, number, power_for
from known.fit import text, three_digits
from known.interpolate import against_both, polynomial


def problem(rng):
    method, height = rng.choice(["linear", "spline", "polynomial"]), three_digits(rng, power_for(rng, "double"))
    inputs, sides, at, easy = {}, [], [], True
    for name in "xy":
        step, start = three_digits(rng, power_for(rng, "double")), rng.choice([0, 0, 0, -1, 3, 1000, 10**10])
        n = rng.choice([1, 2, 4, 5, 8] * 3 + [50, 80] * (name == "x"))
        written, p = polynomial(rng, min(n, {"linear": 1, "spline": 3}.get(method, n)))
        u, ks = rng.choice([Fraction(1, 2), Fraction(rng.randint(1, 999), 1000)]), rng.sample(range(n + 1), n + 1)
        inputs[f"{name}s"] = "; ".join(text((start + k) * step) for k in ks)
        letter = f"(({name}-({text(start * step)}))/{text(n * step)})"
        sides.append(
            (written.replace("U", letter), [p(Fraction(k, n)) for k in ks], p(u), f"sin({n}*pi*{letter})", n * u)
        )
        at.append(text((start + n * u) * step))
        easy &= start <= 1000 and (n < 50 or method != "polynomial")
    (in_x, rows, p, wave, turns), (in_y, columns, q, _, _) = sides
    inputs["at"], kind = "; ".join(at), rng.choice(["data", "data", "itself", "waves", "zeros"])
    true, size = number(str(height * p * q)), number(str(height * max(map(abs, rows)) * max(map(abs, columns))))
    extra = number(str(height)) * mp.sinpi(number(str(turns)))
    if kind == "data":
        inputs["z"], f = "[" + "; ".join(" ".join(text(height * u * v) for v in columns) for u in rows) + "]", None
    elif kind == "itself":
        inputs["f"], f = f"{text(height)}*{in_x}*{in_y}", true
    elif kind == "waves":
        inputs["f"], f = f"{text(height)}*({in_x}*{in_y}+{wave})", true + extra
    else:
        inputs["f"], true, f, size = f"{text(height)}*{wave}", mp.zero, extra, number(str(height))
    fair = ("inaccurate",) * (kind == "waves" and 2.1 * abs(extra) > abs(f))  # the wave is as large as f is there
    return Known("surface", method, inputs, "double", lambda r: against_both(r["value"], true, f, size), easy, fair)
