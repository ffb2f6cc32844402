import re
from typing import NamedTuple

from known import EPSILON, Found, Known, arithmetic_for, decimal, mp, power_for


class Family(NamedTuple):
    """Equations for U and V in the time S, which runs from 0 to 1."""

    slopes: list[str]
    starts: list[str]
    ends: list | None  # None if the solution does not last that long
    peaks: list | None = None  # the largest sizes, where those are not at an end
    is_gentle: bool = False
    is_eventful: bool = False  # a method may earn a warning on the way and still end well


def _families(rng):
    (k, kk), (c, cc), (w, ww) = decimal(rng, 0.5, 2), decimal(rng, 0.2, 0.8), decimal(rng, 1, 9, -rng.randint(3, 6))
    (r, rr), (fast, ff), (seed, ss) = decimal(rng, 4, 40), decimal(rng, 1, 9, rng.randint(2, 9)), decimal(rng, 1, 9, -2)
    turns, decay = rng.randint(1, 3), mp.exp(-kk * (1 - cc))
    pulse = mp.sqrt(mp.pi) * mp.exp((kk * ww) ** 2 / 4) * decay
    dose = 2 * decay * mp.expm1(kk * ww) / (kk * ww)
    gone = mp.exp(-ff) if ff < 600 else 0  # beyond the range of doubles
    crest = mp.log(ff / kk) / (ff - kk)

    def daughter(s):
        return ff / (ff - kk) * (mp.exp(-kk * s) - mp.exp(-ff * s))

    return [
        Family([f"-{k}*U"], ["1"], [mp.exp(-kk)], is_gentle=True),
        Family([f"{k}*U"], ["1"], [mp.exp(kk)], is_gentle=True),
        Family([f"-{k}*U^2"], ["1"], [1 / (1 + kk)], is_gentle=True),
        Family([f"{k}*(1-U)"], ["0"], [-mp.expm1(-kk)], is_gentle=True),
        Family([f"U*cos({c}*S)"], ["1"], [mp.exp(mp.sin(cc) / cc)], is_gentle=True),
        Family([f"{k}+2*S"], ["0"], [kk + 1], is_gentle=True),
        Family([f"{c}*V", f"-{c}*U"], ["1", "0"], [mp.cos(cc), -mp.sin(cc)], is_gentle=True),
        Family([f"-{c}*U", f"{c}*U"], ["1", "0"], [mp.exp(-cc), -mp.expm1(-cc)], is_gentle=True),
        Family([f"-{r}*U"], ["1"], [mp.exp(-rr)], is_eventful=True),
        Family([f"{r}*U"], ["1"], [mp.exp(rr)]),
        Family([f"{r}*V", f"-{r}*U"], ["1", "0"], [mp.cos(rr), -mp.sin(rr)], [1, 1]),
        Family([f"-{c}*U", f"-{r}*V"], ["1", "1"], [mp.exp(-cc), mp.exp(-rr)], is_eventful=True),
        Family([f"{r}*U*(1-U)"], [seed], [1 / (1 + (1 / ss - 1) * mp.exp(-rr))], is_eventful=True),
        Family([f"{r}*(1-U^2)"], ["0"], [mp.tanh(rr)], is_eventful=True),
        Family([f"{2 * turns}*pi*cos({2 * turns}*pi*S)"], ["0"], [0], [1], is_eventful=True),
        Family([f"-{fast}*(U-cos(S))-sin(S)"], ["2"], [mp.cos(1) + mp.exp(-ff)], is_eventful=True),
        Family([f"-{fast}*U", f"{fast}*U-{k}*V"], ["1", "0"], [gone, daughter(1)], [1, daughter(crest)]),
        Family([f"-{k}*U+exp(-((S-{c})/{w})^2)/{w}"], ["0"], [pulse], [mp.sqrt(mp.pi)]),
        Family([f"-{k}*U+(sign(S-{c})-sign(S-{c}-{w}))/{w}"], ["0"], [dose], [2]),
        Family([f"abs(S-{c})"], ["0"], [(cc**2 + (1 - cc) ** 2) / 2]),
        Family([f"1+abs(U-{c})"], ["0"], [cc + mp.expm1(1 - mp.log1p(cc))]),
        Family([f"1+sign(U-{c})-sign(U-{c}-{w})"], ["0"], [1 + 2 * ww / 3], is_eventful=True),
        Family(["sqrt(S)"], ["0"], [mp.mpf(2) / 3]),
        Family([f"{c}*U^2"], ["1"], [1 / (1 - cc)]),
        Family([rng.choice([f"U^2/{c}", f"exp(U-1)/{c}", f"1/(S-{c})^2", f"-1/(2*{c}*U)"])], ["1"], None),
    ]


def problem(rng):
    arithmetic = arithmetic_for(rng)
    family, epsilon = rng.choice(_families(rng)), EPSILON[arithmetic]
    (length, _), names = decimal(rng, 1, 9, power_for(rng, arithmetic)), "uv"[: len(family.slopes)]
    units = [decimal(rng, 1, 9, power_for(rng, arithmetic)) for _ in names]
    length = rng.choice(["", "", "", "-"]) + length
    scaled = {"S": f"(t/({length}))"} | {x.upper(): f"({x}/{unit})" for x, (unit, _) in zip(names, units, strict=True)}
    slopes = [re.sub("[SUV]", lambda letter: scaled[letter[0]], slope) for slope in family.slopes]
    inputs = {
        "equations": "; ".join(
            f"{x}' = ({f})*{u}/({length})" for x, f, (u, _) in zip(names, slopes, units, strict=True)
        ),
        "start": "; ".join(f"{x}={x0}*{u}" for x, x0, (u, _) in zip(names, family.starts, units, strict=True)),
        "t1": length,
    }
    fixed = ["euler", "modified-euler", "midpoint", "rk2", "rk3", "rk4", "backward-euler"]
    method, tol = rng.choice([*fixed, *["dormand-prince"] * 4]), None
    # Dormand–Prince takes seconds to get through a stiff problem, and longer in a simulated arithmetic.
    if method == "dormand-prince" and re.search(r"-[\d.]+e[3-9]\*", family.slopes[0]):
        method = "backward-euler"
    if method in fixed:
        inputs["n"] = str(rng.choice([10, 20, 50, *[400] * (arithmetic == "double"), *[2, 5] * (not family.is_gentle)]))
    elif rng.random() < 0.5:
        inputs["tol"] = f"{max(10.0 ** -rng.randint(3, 12), 30 * epsilon):.0e}"
        tol = mp.mpf(inputs["tol"])
    if family.ends is None:
        return Known("ivp", method, inputs, arithmetic, None)
    peaks = family.peaks or [max(abs(mp.mpf(x0)), abs(x1)) for x0, x1 in zip(family.starts, family.ends, strict=True)]

    def parts(result):
        return [
            Found(result["final"][x], unit * end, unit * peak, tol and tol * (1 + unit * peak))
            for x, (_, unit), end, peak in zip(names, units, family.ends, peaks, strict=True)
        ]

    easy = family.is_gentle and epsilon < 1e-6 and (tol is None or min(unit for _, unit in units) >= 1)
    return Known("ivp", method, inputs, arithmetic, parts, easy, ("inaccurate", "unstable") * family.is_eventful)
