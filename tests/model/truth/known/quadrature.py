from known import EPSILON, Found, Known, arithmetic_for, decimal, mp, power_for


def _integrands(rng):
    """g(u), its integral over [0, 1], and whether it is gentle. None marks an integral that does not exist."""
    (k, kk), (c, cc), (w, ww) = decimal(rng, 0.5, 3), decimal(rng, 0.1, 0.9), decimal(rng, 1, 9, -rng.randint(1, 7))
    pulse = mp.sqrt(mp.pi) / 2 * (mp.erf((1 - cc) / ww) + mp.erf(cc / ww))
    waves = rng.randint(1, 9)
    return [
        (f"exp({k}*U)", mp.expm1(kk) / kk, True),
        (f"1/(1+{k}*U)", mp.log1p(kk) / kk, True),
        (f"1+U^2*{k}-U^3", 1 + kk / 3 - mp.mpf(1) / 4, True),
        (f"2+cos({k}*U)", 2 + mp.sin(kk) / kk, True),
        (f"sin({2 * waves}*pi*U)", 0, False),
        (f"cos({waves}*pi*U)^2", mp.mpf(1) / 2, False),
        (f"exp(-((U-{c})/{w})^2)", ww * pulse, False),
        (f"U+exp(-((U-{c})/{w})^2)/{w}", mp.mpf(1) / 2 + pulse, False),
        (f"1/(1+((U-{c})/{w})^2)", ww * (mp.atan((1 - cc) / ww) + mp.atan(cc / ww)), False),
        (f"exp(-U/{w})", -ww * mp.expm1(-1 / ww), False),
        (f"abs(U-{c})", (cc**2 + (1 - cc) ** 2) / 2, False),
        (f"2+sign(U-{c})", 3 - 2 * cc, False),
        (f"U^(-{c})", 1 / (1 - cc), False),
        ("sqrt(U)*ln(U)", mp.mpf(-4) / 9, False),
        ("(1-cos(U))/U^2", mp.si(1) + mp.cos(1) - 1, False),
        ("U/(exp(U)-1)", mp.pi**2 / 6 + mp.log(1 - 1 / mp.e) - mp.polylog(2, 1 / mp.e), False),
        (rng.choice([f"1/(U-{c})", f"1/(U-{c})^2", "1/U", "1/(U*ln(U/2))", "1/(1-U)", f"sqrt(U-{c})"]), None, False),
    ]


def problem(rng):
    arithmetic = arithmetic_for(rng)
    g, integral, gentle = rng.choice(_integrands(rng))
    (height, hh), (length, ll) = (decimal(rng, 1, 9, power_for(rng, arithmetic)) for _ in range(2))
    inputs = {"f": f"{height}*({g.replace('U', f'(x/{length})')})", "a": "0", "b": length}
    method = rng.choice(["midpoint", "trapezoid", "simpson", "gauss", "adaptive-simpson", "romberg"])
    # Simulated arithmetics take seconds to give up on a hard integrand.
    if arithmetic != "double" and not gentle and method in ("adaptive-simpson", "romberg") and rng.random() < 0.9:
        method = "gauss"
    allowed, size = None, hh * ll * abs(integral or 2 / mp.pi)
    if method not in ("adaptive-simpson", "romberg"):
        inputs["n"] = str(2 * rng.choice([1, 2, 3, 5, 10] if method == "gauss" else [1, 2, 4, 8, 50]))
    elif rng.random() < 0.5:
        inputs["tol"] = mp.nstr(size * max(10.0 ** -rng.randint(2, 10), 30 * EPSILON[arithmetic]), 1)
        allowed = mp.mpf(inputs["tol"])
    if integral is None:
        return Known("quadrature", method, inputs, arithmetic, None)

    def parts(result):
        return [Found(result["value"], hh * ll * integral, size, allowed)]

    return Known("quadrature", method, inputs, arithmetic, parts, easy=gentle and EPSILON[arithmetic] < 1e-6)
