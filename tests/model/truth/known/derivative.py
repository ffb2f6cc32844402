from known import Found, Known, arithmetic_for, decimal, mp, power_for

_METHODS = ["forward", "backward", "central", "forward2", "backward2", "second"]


def _functions(rng):
    """g(U), the point, g′ and g″ there (None if there is none), and whether it is gentle."""
    (c, cc), (k, kk) = decimal(rng, 0.3, 1.2), decimal(rng, 0.5, 2)
    near, gap = decimal(rng, 1, 9, -rng.randint(1, 6))
    return [
        (f"exp({k}*U)", c, kk * mp.exp(kk * cc), kk**2 * mp.exp(kk * cc), True),
        ("sin(U)", c, mp.cos(cc), -mp.sin(cc), True),
        ("ln(U)", c, 1 / cc, -1 / cc**2, True),
        ("U^3+U", c, 3 * cc**2 + 1, 6 * cc, True),
        ("max(U^2,-1)", c, 2 * cc, 2, True),
        (f"U^2-2*{c}*U+{c}^2", c, 0, 2, True),
        (f"(U-{c})^2", c, 0, 2, True),
        ("cos(U)", "0", 0, -1, True),
        ("cos(U)", "pi", 0, 1, True),
        ("2+sin(U)", "0", 1, 0, True),
        ("exp(U)-U", "0", 0, 1, True),
        ("U^2+5", "0", 0, 2, True),
        ("U^3", "0", 0, 0, True),
        (f"{k}*U+1", c, kk, 0, True),
        ("sin(U)^2+cos(U)^2", c, 0, 0, False),
        ("1e6+sin(U)", c, mp.cos(cc), -mp.sin(cc), False),
        (f"sin(U/{near})", c, mp.cos(cc / gap) / gap, -mp.sin(cc / gap) / gap**2, False),
        (f"U+(U-{c})*abs(U-{c})", c, 1, None, False),
        (f"U^2+abs(U-{c})^3", c, 2 * cc, 2, False),
        (f"U^2+abs(U-{c}-{near})", c, 2 * cc - 1, 2, False),
        (f"U^2+sign(U-{c}+{near})", c, 2 * cc, 2, False),
        (f"1/(U-{c}-{near})", c, -1 / gap**2, -2 / gap**3, False),
        (rng.choice([f"U+{near}*abs(U-{c})", f"sign(U-{c})", f"cbrt(U-{c})", f"1/(U-{c})"]), c, None, None, False),
        (rng.choice(["floor(U)", "max(U,1)", "abs(sin(pi*U))", "sqrt(abs(U-1))"]), "1", None, None, False),
    ]


def _size_of_zero(g, u, h, is_second):
    """Of the terms that cancel in a derivative of 0, or of that derivative a little way off."""
    if g == "U^3":  # it has no size of its own, so the step sets one
        return 12 * h if is_second else 8 * h**2
    if g.endswith("*U+1"):
        return (2 * u + 1) / max(u, 2 * h) ** 2
    if g.startswith("sin(U)^2"):
        return 2
    if "^2" in g:  # a parabola, as far as its height doubles or the points go
        return 2 * max(mp.sqrt(5) if g == "U^2+5" else u, 2 * h)
    return 1


def problem(rng):
    arithmetic, method = arithmetic_for(rng), rng.choice(_METHODS)
    g, point, first, second, gentle = rng.choice(_functions(rng))
    (height, hh), (length, ll) = (decimal(rng, 1, 9, power_for(rng, arithmetic)) for _ in range(2))
    digits = {"double": 16, "decimal:25": 25, "single": 8, "half": 3}.get(arithmetic, 5)
    step, ss = decimal(rng, 1, 9, -rng.choice([rng.randint(1, 4), rng.randint(1, digits)]))
    inputs = {"f": f"{height}*({g.replace('U', f'(x/{length})')})", "x": f"{point}*{length}", "h": f"{step}*{length}"}
    true, unit = (second, hh / ll**2) if method == "second" else (first, hh / ll)
    if true is None:
        return Known("derivative", method, inputs, arithmetic, None)

    def parts(result):
        size = 0 if true else _size_of_zero(g, mp.mpf(0 if point == "pi" else point), ss, method == "second")
        return [Found(result["value"], unit * true, unit * size)]

    easy = gentle and digits >= 16 and (2e-3 if method == "second" else 1e-6) < ss < 0.03
    return Known("derivative", method, inputs, arithmetic, parts, easy)
