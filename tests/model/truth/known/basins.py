from known import Found, Known, decimal, mp, power_for


def _formulas(rng):
    """g(u), the root nearest to any u, how many roots must be listed, and whether they are simple."""
    (c, cc), n = decimal(rng, 0.3, 0.9), rng.choice([2, 3, 5, 8, 16])

    def among(*roots):
        return lambda u: min(roots, key=lambda root: abs(root - u))

    def row(first, gap):
        return lambda u: first + gap * mp.nint(((u - first) / gap).real)

    return [
        (f"U^{n}-{c}", among(*(mp.root(cc, n, k) for k in range(n))), n, True),
        (f"U*(U-{c})*(U+i)", among(0, cc, -1j), 3, True),
        (f"U^3-{c}*U^2-{c}^2*U+{c}^3", among(cc, -cc), 2, False),
        (f"U-{c}/U", among(mp.sqrt(cc), -mp.sqrt(cc)), 2, True),
        ("sin(2*U)", row(0, mp.pi / 2), 3, True),
        (f"exp(2*U)-{c}", row(mp.log(cc) / 2, mp.pi * 1j), 1, True),
        (f"sin(2*U-{c})^2", row(cc / 2, mp.pi / 2), 2, False),
        (f"1-cos(4*U-{c})", row(cc / 4, mp.pi / 2), 2, False),
    ]


def problem(rng):
    g, nearest, count, is_simple = rng.choice(_formulas(rng))
    (height, _), (length, ll) = (decimal(rng, 1, 9, power_for(rng, "double")) for _ in range(2))
    window = "; ".join(f"{edge}*{length}" for edge in (-2, 2.1, -1.1, 1))
    inputs = {"f": f"{height}*({g.replace('U', f'(z/{length})')})", "window": window, "size": "12x6"}

    def parts(result):
        found = [mp.mpc(*root) for root in result["roots"]]
        true = [ll * nearest(z / ll) for z in found]
        assert len(set(true)) == len(true) >= count, "roots are missing, or listed twice"
        return [Found(abs(r) + abs(z - r), abs(r), 0 if r else ll) for z, r in zip(found, true, strict=True)]

    return Known("basins", "newton", inputs, "double", parts, True, () if is_simple else ("multiple-root",))
