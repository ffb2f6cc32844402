"""Seeded problems whose answers are known in closed form, and the faults that a verdict on one can have.

Each topic has a module here with `problem(rng)`. Nothing in this folder uses the app's own references or judgement.
"""

import math
import pkgutil
import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import NamedTuple

import mpmath

from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish, report

mp = mpmath.MPContext()
mp.dps = 120

EPSILON = {"double": 2**-52, "single": 2**-23, "half": 2**-10, "decimal:4": 1e-3, "chop:6": 1e-5, "decimal:25": 1e-24}
_ALARMS = {"inaccurate", "unchecked", "unstable", "ill-conditioned", "multiple-root"}
_STATED = re.compile(r"(relative )?error (of|below) ([\d.]+)(?:×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


class Found(NamedTuple):
    """One number of an answer."""

    value: object  # as in the JSON
    true: object
    scale: object = 0  # what it is judged against, if that is more than its own size
    allowed: object = None  # the error that a typed tolerance allows


@dataclass(frozen=True)
class Known:
    topic: str
    method: str
    inputs: dict[str, str]
    arithmetic: str
    parts: Callable[[dict], list[Found]] | None  # from the JSON's result; None if the problem has no answer
    easy: bool = False  # the method is sure to do well, so it must not fail or warn
    fair: tuple[str, ...] = ()  # warnings that this problem may earn even with a good answer


def arithmetic_for(rng):
    return rng.choice(["double"] * 6 + ["single", "single", "decimal:4", "chop:6", "half", "decimal:25"])


def power_for(rng, arithmetic):
    """A power of ten from 10⁻¹² to 10¹², or as far as half precision can go."""
    return rng.randint(-1, 1) if arithmetic == "half" else rng.choice([0, rng.randint(-12, 12), rng.randint(-12, 12)])


def decimal(rng, low, high, power=0):
    """A number of three digits, as its text and its exact value."""
    text = f"{rng.uniform(low, high):.3g}" + f"e{power}" * bool(power)
    return text, mp.mpf(text)


def number(value):
    if isinstance(value, str) and "/" in value:
        return mp.mpf(Fraction(value).numerator) / Fraction(value).denominator
    return mp.mpf(value)


def faults(known):
    scene = Scene(known.topic, known.method, known.inputs, known.arithmetic)
    verdict, run = finish(scene)
    out = report(verdict, run)
    found = list(_faults(known, out, verdict.badge))
    return [f"{fault}\n  {scene.to_dict()}\n  {out['reason'] or out['warnings']} {out['message']}" for fault in found]


def _faults(known, out, badge):
    alarms = _ALARMS.intersection(out["warnings"]).difference(known.fair)
    if out["outcome"] == "invalid" or (known.easy and (out["outcome"] != "ok" or alarms)):
        yield "a false alarm on an easy problem"
    if out["outcome"] != "ok":
        return
    if known.parts is None:
        yield from ["an answer where there is none"] * (not out["warnings"])
        return
    epsilon, parts = EPSILON.get(known.arithmetic, 0), known.parts(out["result"])
    errors = [abs(number(part.value) - part.true) for part in parts]
    errors = [
        0 if error <= 1e-100 * max(abs(p.true), p.scale) else error for error, p in zip(errors, parts, strict=True)
    ]
    sizes = [max(abs(part.true), part.scale) for part in parts]
    shares = [error / size if size else error for error, size in zip(errors, sizes, strict=True)]
    misses = [error / part.allowed for error, part in zip(errors, parts, strict=True) if part.allowed]
    if not out["warnings"] and (max(shares) >= 1 or max(misses, default=0) > 110):
        yield "a wrong answer with no warning"
    if badge == "tick" and (max(misses) > 1.1 if misses else max(shares) > max(1.1e-3, 2.2 * epsilon)):
        yield "a tick that was not earned"
    if alarms and not known.easy and max(shares) < math.sqrt(epsilon) / 10 and max(misses, default=0) < 1:
        yield "a false alarm"
    for relative, kind, digits, power in _STATED.findall(out["message"])[:1]:
        stated = mp.mpf(digits.rstrip(".")) * mp.mpf(10) ** int(power.translate(_PLAIN) or 0)
        true = shares if relative else errors
        if not any(error <= 2 * stated and (kind == "below" or stated <= 2 * error) for error in true):
            yield f"a false error, for {[mp.nstr(error, 3) for error in true[:5]]}"
    own = [error / (abs(p.true) or p.scale or 1) for error, p in zip(errors, parts, strict=True)]
    if out["correct_digits"] and max(own) > 2 * 10.0 ** -out["correct_digits"]:
        yield f"too many correct digits, {out['correct_digits']}"


def topics():
    return [module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")]


def problem_of(topic, seed):
    return import_module(f"{__name__}.{topic}").problem(random.Random(f"{topic} {seed}"))
