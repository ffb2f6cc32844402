from known import Found, Known, arithmetic_for, decimal, mp, power_for


def _equations(rng):
    """W″ in U, W and Z = W′ on [0, 1]; a solution, as text and as a function; which ends may be slopes; is it easy."""
    (k, kk), (c, cc), (w, ww) = decimal(rng, 0.5, 1.2), decimal(rng, 0.2, 0.8), decimal(rng, 1, 9, -rng.randint(2, 5))
    (big, bb), near = decimal(rng, 5, 60), mp.nstr(mp.pi - 10.0 ** -rng.randint(1, 6), 9)
    pulse = f"((U-{c})*(1+erf((U-{c})/{w}))+{w}*exp(-((U-{c})/{w})^2)/sqrt(pi))"
    return [
        (f"{k}^2*W", f"exp({k}*U)", lambda u: mp.exp(kk * u), "ab", True),
        (f"-{k}^2*W", f"sin({k}*U+0.2)", lambda u: mp.sin(kk * u + mp.mpf("0.2")), "ab", True),
        (f"-{k}", f"{k}*U*(1-U)/2", lambda u: kk * u * (1 - u) / 2, "ab", True),
        (f"{k}*Z", f"exp({k}*U)", lambda u: mp.exp(kk * u), "ab", True),
        ("W+6*U-U^3-U", "U^3+U", lambda u: u**3 + u, "ab", True),
        (f"2*{c}^2*W^3", f"1/(1+{c}*U)", lambda u: 1 / (1 + cc * u), "b", False),
        ("-Z^2", f"ln(1+{k}*U)", lambda u: mp.log(1 + kk * u), "", False),
        (f"-{near}^2*W", f"sin({near}*U)", lambda u: mp.sin(mp.mpf(near) * u), "", False),
        (f"-{big}^2*W", f"cos({big}*U)", lambda u: mp.cos(bb * u), "ab", False),
        (f"{big}^2*W", f"exp(-{big}*U)", lambda u: mp.exp(-bb * u), "a", False),
        (f"-Z/{w}", f"2-exp(-U/{w})", lambda u: 2 - mp.exp(-u / ww), "", False),
        (
            f"2*exp(-((U-{c})/{w})^2)/{w}/sqrt(pi)",
            f"1+U+{pulse}",
            lambda u: 1 + u + (u - cc) * mp.erfc((cc - u) / ww) + ww * mp.exp(-(((u - cc) / ww) ** 2)) / mp.sqrt(mp.pi),
            "",
            False,
        ),
        (f"2*sign(U-{c})", f"1+(U-{c})*abs(U-{c})", lambda u: 1 + (u - cc) * abs(u - cc), "", False),
        ("-2*Z/U-6", "1-U^2", lambda u: 1 - u**2, "!", False),
        ("0.75/sqrt(U)", "U+U*sqrt(U)", lambda u: u + u * mp.sqrt(abs(u)), "", False),
    ]


def _ill_posed(rng):
    """W″, the left end and the right end of a problem with no solution, or with many."""
    m = rng.randint(1, 4)
    load = rng.choice(["", "+1", "+U"])
    return rng.choice(
        [
            (f"-({m}*pi)^2*W{load}", "y", "y"),
            (f"-({m}*pi)^2*W{load}", "y'", "y'"),
            (f"-(({m}-1/2)*pi)^2*W{load}", "y", "y'"),
            (f"2*Z-(1+({m}*pi)^2)*W{load}", "y", "y"),
            (f"cos({m}*pi*U){load}", "y'", "y'"),
            (rng.choice(["1/U^2", "1/(1-U)^2", "1/U^3", "1/(U-0.377)^2"]), "y", "y"),
            ("1/U", "y'", "y"),
        ]
    )


def problem(rng):
    arithmetic, method = arithmetic_for(rng), rng.choice(["finite-difference", "shooting"])
    if arithmetic not in ("double", "single") and rng.random() < 0.7:  # simulated shots are slow
        method = "finite-difference"
    (height, hh), (length, ll) = (decimal(rng, 1, 9, power_for(rng, arithmetic)) for _ in range(2))
    place, uu = decimal(rng, 0.1, 0.9)
    inputs = {"b": length, "at": f"{place}*{length}"}
    if method == "finite-difference":
        inputs["n"] = str(rng.choice([9, 19, 40] + [99, 999] * (arithmetic == "double")))

    def scaled(text):
        text = text.replace("W", f"(y/{height})").replace("Z", f"(y'*{length}/{height})")
        return text.replace("U", f"(x/{length})")

    if rng.random() < 0.15:
        bend, left, right = _ill_posed(rng)
        inputs |= {"equation": f"y''={height}/{length}^2*({scaled(bend)})", "left": f"{left}=0", "right": f"{right}=0"}
        return Known("bvp", method, inputs, arithmetic, None)
    bend, text, g, slopes, gentle = rng.choice(_equations(rng))
    is_slow = bend.startswith("-Z/") or (arithmetic != "double" and not gentle and rng.random() < 0.8)
    if method == "shooting" and is_slow:
        method, inputs["n"] = "finite-difference", "40"
    inputs["equation"] = f"y''={height}/{length}^2*({scaled(bend)})"

    def slope_at(u):
        return hh / ll * (g(u + mp.mpf("1e-90")) - g(mp.mpf(u))) * mp.mpf("1e90")

    free = "a" if slopes == "!" else rng.choice(["", *slopes])
    for name, end, u in (("left", "a", 0), ("right", "b", 1)):
        value = f"y={height}*({text.replace('U', str(u))})"
        inputs[name] = (
            f"y'={mp.nstr(mp.chop(slope_at(u) * ll / hh, 1e-80), 40)}*{height}/{length}" if end == free else value
        )
    inputs["at"] += "; 0" * (free == "a")  # y there is then a part of the answer
    grid = [mp.mpf(j) / 37 for j in range(38)]
    size, steepest = max(abs(hh * g(u)) for u in grid), max(abs(slope_at(u)) for u in grid)
    allowed = None, None
    if method == "shooting" and arithmetic == "double" and gentle and free != "b" and rng.random() < 0.3:
        tol = mp.mpf(inputs.setdefault("tol", f"1e-{rng.randint(5, 10)}"))
        allowed, gentle = (
            (tol * (1 + size), tol * max(1 + steepest, (1 + size) / ll)),
            min(size, steepest) > 1e-2 and max(size, steepest) < 1e4,
        )

    def parts(result):
        true = hh * g(uu)
        passes_zero = g(uu - 0.02) * g(uu + 0.02) < 0 or abs(true) < 1e-8 * size
        value = Found(result["values"][0], true, size * passes_zero, allowed[0])
        if free == "a":
            return [value, Found(result["values"][1], hh * g(mp.zero), size, allowed[0])]
        return [value, Found(result["slope"], slope_at(0), steepest, allowed[1])]

    # A shot that is right early on can still miss the far end by a mile, if the equation has a growing solution.
    fair = ("inaccurate",) * (method == "shooting" and text.startswith("exp(-"))
    # In single, the spline's y‴ must not overflow, and a grid's round-off grows as n².
    fits_single = arithmetic == "single" and hh / ll**3 < 1e34 and inputs.get("n") != "40"
    easy = gentle and (arithmetic in ("double", "decimal:25") or fits_single)
    return Known("bvp", method, inputs, arithmetic, parts, easy, fair)
