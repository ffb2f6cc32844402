from known import Found, Known
from known.float import constant


def problem(rng):
    text, true = constant(rng, rng.choice([0, rng.randint(-5, 5), rng.randint(-12, 12)]))
    p_min, p_max = rng.randint(-15, 0), rng.randint(1, 15)
    inputs = {"value": text, "bits": str(rng.randint(1, 10)), "p_min": str(p_min), "p_max": str(p_max)}
    inputs["subnormals"] = rng.choice(["on", "off"])
    easy = not true or 2.0**p_min <= abs(true) <= 2.0**p_max
    return Known("numberline", "round", inputs, "double", lambda result: [Found(result["rounded"], true)], easy)
