from known import Found, Known, decimal, mp

_POWERS = {"half": 9, "bfloat16": 47, "single": 47, "double": 330}  # just beyond each format's range


def constant(rng, power):
    """Its text and its value. Some only look irrational."""
    (a, aa), n, k = decimal(rng, 1, 9, power), rng.randint(2, 99), rng.randint(-6, 6)
    return rng.choice(
        [
            (a, aa),
            (f"-{a}", -aa),
            (f"{a}/{n}", aa / n),
            (f"{a}*pi", aa * mp.pi),
            (f"{n}*2^({k})", n * mp.mpf(2) ** k),
            (f"sqrt({n})^2*2^({k})", n * mp.mpf(2) ** k),
            (f"{a}*sin({n}*pi)", mp.mpf(0)),
            (f"1+exp(-{n})", 1 + mp.exp(-n)),
            (
                f"(exp({a}*1e-{abs(power) + 30})-1)*1e{abs(power) + 30}",
                aa * mp.hyp1f1(1, 2, aa / 10 ** (abs(power) + 30)),
            ),
        ]
    )


def problem(rng):
    arithmetic = rng.choice(list(_POWERS))
    text, true = constant(rng, rng.randint(-_POWERS[arithmetic], _POWERS[arithmetic]))
    easy = not true or 1e-3 < abs(true) < 1e4
    return Known("float", "inspect", {"value": text}, arithmetic, lambda result: [Found(result["exact"], true)], easy)
