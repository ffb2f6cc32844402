from functools import cache

from known import Found, Known, decimal, mp, power_for


@cache
def _airy(k):
    with mp.workdps(25):
        return -mp.airyaizero(k + 1)


@cache
def _spherical(k):
    """The roots of tan λ = λ."""
    return mp.findroot(lambda t: mp.sin(t) - t * mp.cos(t), (k + 1.5) * mp.pi - 0.1)


def _wells(rng):
    """q(U), the range of U, the ends that are free, eigenvalue k, and whether the problem is gentle."""
    (c, cc), free = decimal(rng, -5, 30), rng.choice(["", "a", "b", "ab"])
    wide, depth = rng.choice([8, 12, 30, 200]), rng.randint(4, 7)
    return rng.choice(
        [
            *[(c, 0, 1, free, lambda k: cc + (mp.pi * (k + 1 - len(free) / 2)) ** 2, cc > 0)] * 6,
            ("0", 0, 1, "ab", lambda k: (mp.pi * k) ** 2, True),
            ("-pi^2", 0, 1, "", lambda k: mp.pi**2 * k * (k + 2), False),
            ("U^2", -wide, wide + 1, free, lambda k: 2 * k + 1, False),
            ("U^2", 0, wide, "a", lambda k: 4 * k + 1, False),
            ("U", 0, 20, "", _airy, False),
            (f"-{depth * (depth + 1)}/cosh(U)^2", -25, 27, "", lambda k: -((depth - k) ** 2), False),
            ("2/U^2", 0, 1, "", lambda k: _spherical(k) ** 2, False),
            ("-2/U", 0, 150, "", lambda k: -mp.mpf(1) / (k + 1) ** 2, False),
            ("-1/U^2", 0, 1, "", None, False),
        ]
    )


def problem(rng):
    q, a, b, free, true, gentle = _wells(rng)
    length, ll = decimal(rng, 1, 9, power_for(rng, "double"))
    inputs = {"q": f"({q.replace('U', f'(x/{length})')})/{length}^2", "a": f"{a}*{length}", "b": f"{b}*{length}"}
    inputs |= {name: "y'=0" for name, end in (("left", "a"), ("right", "b")) if end in free}
    method = "shooting" if rng.random() < (0.1 if "U" in q else 0.5) else "finite-difference"
    numbers = range(rng.randint(1, 3))
    inputs["count"] = str(len(numbers))
    if method == "finite-difference":
        inputs["n"] = str(rng.choice([9, 30, 200]))
    elif gentle and rng.random() < 0.4:
        numbers = [rng.randint(1, 3)]
        root = mp.sqrt(true(numbers[0])) / ll
        inputs["guesses"] = f"{mp.nstr(root * 0.98, 4)}; {mp.nstr(root * 1.03, 4)}"
    if true is None:
        return Known("eigen", method, inputs, "double", None)

    def parts(result):
        pairs = zip(result["lambda_squared"], numbers, strict=True)
        return [Found(mu, true(k) / ll**2, 0 if true(k) else (mp.pi / ll) ** 2) for mu, k in pairs]

    return Known("eigen", method, inputs, "double", parts, easy=gentle)
