"""A curve that the method reproduces, to which f may add something that is 0 at every node."""

from fractions import Fraction

from known import EPSILON, Found, Known, arithmetic_for, mp, number, power_for
from known.fit import text, three_digits

_DEGREES = {"linear": 1, "pchip": 1, "spline": 3}


def polynomial(rng, degree, letter="U"):
    """As its text and as a function. It is between 1 and 9 on [0, 1], unless it is made to cross 0 in the middle."""
    cs = [5, *(Fraction(rng.randint(-99, 99), 100) for _ in range(min(degree, 4)))]
    if degree and rng.random() < 0.2:
        cs = [Fraction(-1, 2), 1]
    written = "+".join(f"({text(Fraction(c))})*{letter}^{p}" if p else text(Fraction(c)) for p, c in enumerate(cs))
    return f"({written})", lambda u: sum(c * u**p for p, c in enumerate(cs))


def against_both(value, interpolant, f, size):
    """An error against f is no fault, however large. It must be stated truly, and must not get a tick."""
    found = [Found(value, interpolant, 0 if interpolant else size)]
    if f is not None and f != interpolant:
        found = [Found(value, interpolant, max(min(abs(f), size), 0 if interpolant else size))]
        found.append(Found(value, f, max(size * (not f), 2 * abs(number(value) - f))))
    return found


def problem(rng):
    arithmetic = "exact" if rng.random() < 0.05 else arithmetic_for(rng)
    method = rng.choice(["vandermonde", "lagrange", "newton", "linear", "spline", "pchip"])
    step, height = (three_digits(rng, power_for(rng, arithmetic)) for _ in range(2))
    n, start = rng.choice([1, 2, 4, 5, 8, 10]), rng.choice([0, 0, 0, -1, 3, 100, 10**6])
    if arithmetic == "double" and rng.random() < 0.15:
        n = rng.choice([200, 4000] if method in _DEGREES else [20, 40, 80])
    if EPSILON.get(arithmetic, 0) > 1e-12:  # the nodes must stay apart
        start = min(start, 3 if arithmetic == "half" else 100 if arithmetic != "decimal:4" else 10)
    a, length = start * step, n * step
    written, p = polynomial(rng, min(n, _DEGREES.get(method, n)))
    us = [rng.choice([Fraction(1, 2), Fraction(rng.randint(1, 999), 1000)]) for _ in range(rng.randint(1, 3))]
    inputs = {"at": "; ".join(text(a + u * length) for u in us)}
    extra, kind = (lambda u: 0), rng.choice(["data", "data", "itself", "waves", "zeros"])
    if kind == "data" or arithmetic == "exact":
        ks = rng.sample(range(n + 1), n + 1)
        rows = (f"{text(a + k * step)}\t{text(height * p(Fraction(k, n)))}" for k in ks)
        inputs["data"], extra = "x\ty\n" + "\n".join(rows), None
    else:
        if kind != "itself":
            written, p = ("0", lambda u: 0) if kind == "zeros" else (written, p)
            written, extra = f"({written}+sin({n}*pi*U))", lambda u: mp.sinpi(number(str(n * u)))
        f = f"{text(height)}*{written}".replace("U", f"((x-({text(a)}))/{text(length)})")
        nodes = rng.choice(["even", "chebyshev"]) if kind == "itself" and method not in ("pchip",) else "even"
        inputs |= {"f": f, "a": text(a), "b": text(a + length), "n": str(n), "nodes": nodes}

    def parts(result):
        hh = number(str(height))
        size = hh * max(abs(number(str(p(u))) + (extra(u) if extra else 0)) for u in _grid(n))
        found = []
        for u, value in zip(us, result["values"], strict=True):
            true = hh * number(str(p(u)))
            found += against_both(value, true, extra and true + hh * extra(u), size)
        return found

    is_gentle = n <= 5 or (method in _DEGREES and n <= 200)
    easy = is_gentle and start <= 3 and EPSILON.get(arithmetic, 0) < 1e-12
    # The whole curve is judged, and it may be spoilt where these few values are not.
    fair = () if easy or (method in _DEGREES and start <= 3) else ("inaccurate",)
    fair += ("ill-conditioned",) * (method == "vandermonde" and not easy)
    if extra and kind != "zeros" and any(2.1 * abs(extra(u)) > abs(number(str(p(u))) + extra(u)) for u in us):
        fair += ("inaccurate",)  # the wave between the nodes is as large as f is there
    return Known("interpolate", method, inputs, arithmetic, parts, easy, fair)


def _grid(n):
    return [Fraction(k, 2 * n) for k in {0, 1, 3 % (2 * n), 2 * n - 1, max(2 * n - 3, 0), 2 * n, n, n - 1}]
