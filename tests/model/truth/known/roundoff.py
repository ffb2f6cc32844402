from known import EPSILON, Found, Known, arithmetic_for, decimal, mp, power_for


def _formulas(u):
    """g(U), a rewrite, its value or None, the size of its terms if that is 0, and whether it is gentle."""
    return [
        ("sqrt(1+U^2)", "", mp.hypot(1, u), 0, True),
        ("U/(1+U)", "1/(1+1/U)", u / (1 + u), 0, True),
        ("atan(U)+U^3", "", mp.atan(u) + u**3, 0, True),
        ("sqrt(U^2+1)-U", "1/(sqrt(U^2+1)+U)", 1 / (mp.hypot(1, u) + u), 0, False),
        ("(1-cos(U))/U^2", "2*(sin(U/2)/U)^2", 2 * (mp.sin(u / 2) / u) ** 2, 0, False),
        ("ln(1+U)", "log1p(U)", mp.log1p(u), 0, False),
        ("(1+U)-1", "U", u, 0, False),
        ("U^3-3*U^2+3*U-1+1e-3", "", (u - 1) ** 3 + mp.mpf("1e-3"), 0, False),
        ("sin(U)", "", mp.sin(u), 0, False),
        ("1-tanh(ln(1+U))", "", 2 / ((1 + u) ** 2 + 1), 0, False),
        ("sin(U)^2+cos(U)^2-1", "", 0, 1, True),
        ("(U+1)^2-U^2-2*U-1", "", 0, (u + 1) ** 2, True),
        ("sqrt(U)^2-U", "", 0, u, True),
        ("sqrt(abs(U/3*3-U))", "", 0, mp.sqrt(u), False),
        ("floor(7*(U/7)/U)", "", 1, 0, False),
        ("1+sign(sqrt(U)^2-U)", "", 1, 0, False),
        ("1/(sqrt(U)^2-U)", "", None, 0, False),
        ("ln(-U)", "", None, 0, False),
    ]


def problem(rng):
    arithmetic = arithmetic_for(rng)
    (height, hh), (length, ll) = (decimal(rng, 1, 9, power_for(rng, arithmetic)) for _ in range(2))
    x, xx = decimal(rng, 1, 9, power_for(rng, arithmetic))
    formula, rewritten, value, size, gentle = rng.choice(_formulas(u := xx / ll))
    inputs = {"x": x} | {
        name: f"{height}*({text.replace('U', f'(x/{length})')})"
        for name, text in (("formula", formula), ("rewritten", rewritten))
        if text
    }

    def parts(result):
        keys = ["value", "rewritten_value"] if rewritten else ["value"]
        return [Found(mp.inf if result[key] == "nan" else result[key], hh * value, hh * size) for key in keys]

    easy = gentle and (arithmetic in ("double", "decimal:25") or (EPSILON[arithmetic] < 1e-4 and 1e-6 < u < 1e6))
    return Known("roundoff", "evaluate", inputs, arithmetic, None if value is None else parts, easy)
