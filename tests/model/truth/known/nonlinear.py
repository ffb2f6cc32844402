"""Equations in U and V whose roots are all known. Each unknown and each equation then gets a unit of its own."""

from known import EPSILON, Found, Known, arithmetic_for, decimal, mp, number, power_for


def _systems(rng):
    """The equations, their roots (or a way to find the nearest), a start, and the kind of problem."""
    (k, kk), (c, cc), (w, ww) = decimal(rng, 1.5, 3), decimal(rng, 0.2, 0.7), decimal(rng, 1, 9, -rng.randint(2, 14))
    near, far = rng.uniform(0.9, 1.2), 10 ** rng.uniform(0.5, 4)
    big, small = (mp.sqrt((kk + sign * mp.sqrt(kk**2 - 4 * cc**2)) / 2) for sign in (1, -1))
    circle = [(s * u, s * v) for s in (1, -1) for u, v in ((big, small), (small, big))]
    square = [(s * mp.sqrt(kk), cc) for s in (1, -1)]
    m = rng.randint(2, 5)

    def on_sine(u):
        return [(mp.pi * mp.nint(u / mp.pi), cc)]

    return [
        ([f"U^2+V^2-{k}", f"U*V-{c}"], circle, (big * near, small * 0.9), "gentle"),
        ([f"U^2+V^2-{k}", f"U*V-{c}"], circle, (far, rng.uniform(-1, 1)), "hard"),
        ([f"U^2-{k}", f"V-{c}"], square, (2 * near, cc), "gentle"),
        ([f"U^2-{k}", f"V-{c}"], square, (far, 0), "hard"),
        ([f"exp(U)-{k}", f"V*U-{c}"], [(mp.log(kk), cc / mp.log(kk))], (mp.log(kk) * near, 1), "gentle"),
        ([f"exp(U/0.026)-1e4*{k}", f"V-{c}"], [(mp.log(10**4 * kk) * 26 / 1000, cc)], (near / 2, cc), "hard"),
        ([f"exp(U)-1+V-{c}", f"V^3-{c}^3"], [(0, cc)], (near / 4, cc * near), "gentle"),
        (["U+U^3+V/3", "V+V^3-U/3"], [(0, 0)], (near / 2, near / 3), "gentle"),
        ([f"U^2-{w}^2", f"V-{k}"], [(ww, kk), (-ww, kk)], (near, near), "hard"),
        ([f"U+V-{k}-{w}", f"V^3-{k}^3"], [(ww, kk)], (near, 2 * near), "hard"),
        ([f"U+V-{k}-{c}", f"U+(1+{w})*V-{k}-{c}*(1+{w})"], [(kk, cc)], (near, near), "hard"),
        ([f"atan(U-{c})", f"V-{k}"], [(cc, kk)], (rng.uniform(1, 3), near), "hard"),
        (["sin(U)", f"V-{c}"], on_sine, (rng.uniform(2, 4.5), near), "hard"),
        ([f"(U-{c})^{m}", f"V-{k}*U"], [(cc, kk * cc)], (near, near), "multiple"),
        ([f"U^2+V^2-{k}^2", f"V-{k}-U^2"], [(0, kk)], (near, 2 * near), "multiple"),
        ([f"U^2-2*{c}*U+{c}^2", f"V-{k}"], [(cc, kk)], (near, near), "multiple"),
        ([rng.choice([f"U^2+{w}", "exp(-U)", "1/U", f"cos(U)+1+{c}"]), f"V-{k}"], None, (near, near), "none"),
    ]


def problem(rng):
    arithmetic = arithmetic_for(rng)
    equations, roots, start, kind = rng.choice(_systems(rng))
    (x, xx), (y, yy), (f, _), (g, _) = (decimal(rng, 1, 9, power_for(rng, arithmetic)) for _ in range(4))
    if arithmetic == "half":
        start = [min(value, 20) for value in start]
    starts = [mp.nstr(value * unit, 3) for value, unit in zip(start, (xx, yy), strict=True)]
    texts = [text.replace("U", f"(x/{x})").replace("V", f"(y/{y})") for text in equations]
    inputs = {"equations": f"{f}*({texts[0]}); {g}*({texts[1]})", "start": f"x={starts[0]}; y={starts[1]}"}
    tol = max(10.0 ** -rng.randint(1, 12), 30 * EPSILON[arithmetic]) if rng.random() < 0.3 else None
    if tol:
        inputs["tol"] = repr(tol)
    if roots is None:
        return Known("nonlinear", "newton", inputs, arithmetic, None)

    def parts(result):
        values = [result["root"][name] for name in "xy"]
        u, v = number(values[0]) / xx, number(values[1]) / yy
        root = min(roots(u) if callable(roots) else roots, key=lambda root: abs(root[0] - u) + abs(root[1] - v))
        # A typed tolerance goes by the largest unknown, but must not let it hide a small one.
        whole = max(abs(number(value)) for value in values) + min(1, max(abs(number(text)) for text in starts))
        found = []
        for value, true, unit, first in zip(values, root, (xx, yy), starts, strict=True):
            size = abs(true * unit) or max(abs(number(first)), 3 * unit * ("exp(U)-1" in equations[0]))  # its terms
            allowed = tol and min(whole * tol, size * max(2 * tol, EPSILON[arithmetic] ** 0.5 / 100))
            if kind == "multiple" and not tol:  # the default tolerance, which a multiple root can miss by far
                allowed = 2 * size * max(EPSILON[arithmetic], min(1e-12, 1e4 * EPSILON[arithmetic]))
            found.append(Found(value, true * unit, size, allowed))
        return found

    easy = kind == "gentle" and not tol and EPSILON[arithmetic] < 1e-6
    return Known("nonlinear", "newton", inputs, arithmetic, parts, easy, ("multiple-root",) * (kind == "multiple"))
