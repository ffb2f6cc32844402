from known import EPSILON, Found, Known, arithmetic_for, decimal, mp, number, power_for


def _equations(rng):
    """g(u), all its real roots within reach, the one to start near, and whether it is gentle."""
    (k, kk), (c, cc), (w, ww) = decimal(rng, 1.5, 4), decimal(rng, 0.3, 0.9), decimal(rng, 1, 9, -rng.randint(2, 20))
    m = rng.randint(2, 5)
    return [
        (f"U^2-{k}", [mp.sqrt(kk), -mp.sqrt(kk)], True),
        (f"exp(U)-{k}", [mp.log(kk)], True),
        (f"U*exp(U)-{k}", [mp.lambertw(kk)], True),
        (f"ln(U)-{c}", [mp.exp(cc)], True),
        (f"1/U-{c}", [1 / cc], True),
        ("exp(U)-1", [0], False),
        ("ln(1+U)", [0], False),
        ("atan(U)", [0], False),
        (f"U^{m}", [0], False),
        (f"U-{w}", [ww], False),
        (f"U^2-{w}^2", [ww, -ww], False),
        (f"exp(U)-1-{w}", [mp.log1p(ww)], False),
        (f"U^10-{c}", [mp.root(cc, 10), -mp.root(cc, 10)], False),
        (f"(U-{c})^{m}", [cc], False),
        (f"U^3-3*{c}*U^2+3*{c}^2*U-{c}^3", [cc], False),
        (f"(U-{c})*(U-{c}-{w})", [cc + ww, cc], False),
        (f"cbrt(U-{c})", [cc], False),
        (f"tanh((U-{c})/{w})", [cc], False),
        (f"(U-{c})*exp(-{k}*U)", [cc], False),
        (f"sqrt(U)-{c}", [cc**2], False),
        (rng.choice([f"U^2+{w}^2", f"1/(U-{c})", f"exp(-{k}*U)", f"sign(U-{c})+0.5", f"(U-{c})^2+{w}"]), [], False),
    ]


def _starts(rng, method, root, gentle):
    """In units of u."""
    if gentle:
        return root * rng.uniform(0.7, 0.95), root * rng.uniform(1.05, 1.3)
    above = root + rng.choice([rng.uniform(0.1, 1), rng.uniform(1, 30)])
    below = rng.choice([root - rng.uniform(0.1, 0.9), root * rng.uniform(0, 0.9) if root else -0.5])
    return (above, below) if method in ("newton", "fixed-point") or rng.random() < 0.5 else (below, above)


def _from_a_crest(rng, arithmetic, height, length, ll):
    """Where it lands, roots may lie closer together than the arithmetic's numbers."""
    inputs = {"f": f"{height}*sin(x/{length})", "x0": f"{length}*(pi/2+{rng.choice(['0', '1e-3', '1e-9', '0.4'])})"}

    def parts(result):
        root = mp.pi * ll * mp.nint(number(result["root"]) / (mp.pi * ll))
        if abs(root) * EPSILON[arithmetic] > 2 * mp.pi * ll:
            return [Found(result["root"], 0, ll)]  # it singles out none
        return [Found(result["root"], root, 0 if root else 2 * ll)]

    return Known("roots", "newton", inputs, arithmetic, parts)


def problem(rng):
    arithmetic = arithmetic_for(rng)
    (height, _), (length, ll) = (decimal(rng, 1, 9, power_for(rng, arithmetic)) for _ in range(2))
    if rng.random() < 0.05:
        return _from_a_crest(rng, arithmetic, height, length, ll)
    g, roots, gentle = rng.choice(_equations(rng))
    method = rng.choice(["bisection", "newton", "secant", "false-position", "brent", "fixed-point"])
    starts = [mp.nstr(ll * u, 4) for u in _starts(rng, method, roots[0] if roots else 0.5, gentle)]
    g = g.replace("U", f"(x/{length})")
    inputs = {"f": f"{height}*({g})", "x0": starts[0], "x1": starts[1]}
    if method == "fixed-point":
        inputs["f"], gentle = f"x-{rng.choice(['0.05', '0.2', '0.5'])}*{length}*({g})", False
    if rng.random() < 0.4:
        inputs["tol"] = f"{max(10.0 ** -rng.randint(1, 11), 30 * EPSILON[arithmetic]):.0e}"
    if not roots:
        return Known("roots", method, inputs, arithmetic, None)
    used = starts[:1] if method in ("newton", "fixed-point") else starts
    start = max(abs(mp.mpf(x)) for x in used)

    def parts(result):
        root = min((ll * each for each in roots), key=lambda each: abs(each - number(result["root"])))
        allowed = mp.mpf(inputs["tol"]) * (abs(root) or start) if "tol" in inputs else None
        return [Found(result["root"], root, 0 if root else start, allowed)]

    fair = ("multiple-root",) * any(sign in g for sign in (")^2", ")^3", ")^4", ")^5") if len(roots) == 1)
    return Known("roots", method, inputs, arithmetic, parts, gentle, fair)
