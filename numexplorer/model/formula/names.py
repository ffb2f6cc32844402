"""The words of the language."""

_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")

# Written out in terms of the others when evaluated: sec x = 1/cos x, asec x = acos(1/x).
RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
INVERSES = {name: "a" + name for name in (*_TRIGONOMETRIC, *RECIPROCALS)}

# Not smooth, so they have no complex derivative.
PIECEWISE = frozenset({"abs", "sign", "floor", "ceil", "min", "max"})

_PLAIN = ("exp", "expm1", "log", "log1p", "log2", "log10", "sqrt", "cbrt", "erf", "gamma")

# Every spelling, in lower case, and the function that it means.
FUNCTIONS = {
    **{name: name for name in (*_PLAIN, *INVERSES, *INVERSES.values(), *sorted(PIECEWISE))},
    **{"arc" + name: inverse for name, inverse in INVERSES.items()},
    "ln": "log",
    "sgn": "sign",
    "fabs": "abs",
    "cosec": "csc",
    "arsinh": "asinh",
    "arcosh": "acosh",
    "artanh": "atanh",
    "minimum": "min",
    "maximum": "max",
}

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΣΦΨΩ", _GREEK_NAMES.split(), strict=True))
LETTERS = {name: letter for letter, name in GREEK.items()}
