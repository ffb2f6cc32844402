import numpy as np
import pytest

from numexplorer.model.arithmetic.binary import FORMATS
from numexplorer.model.chapters.floats.numberline import machine_epsilon
from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish
from numexplorer.model.topics import start

NUMPY = {"half": np.float16, "single": np.float32, "double": np.float64}


def test_machine_epsilon_by_halving():
    assert [machine_epsilon(FORMATS[name]) for name in NUMPY] == [np.finfo(dtype).eps for dtype in NUMPY.values()]


@pytest.mark.parametrize(
    ("value", "subnormals", "rounded"),
    [
        ("2.7", "on", 2.5),
        ("2.25", "on", 2),
        ("2.75", "on", 3),
        ("7.5", "on", "inf"),
        ("0.2", "on", 0.25),
        ("0.2", "off", 0),
        ("-0.3", "off", -0.5),
    ],
)
def test_the_toy_format(solve, value, subnormals, rounded):
    assert solve("numberline", "round", value=value, subnormals=subnormals)["result"]["rounded"] == rounded


@pytest.mark.parametrize(
    ("value", "badge", "warnings"),
    [
        ("2.5", "tick", ()),
        ("2.5000001", "approximate", ()),
        ("7.5", "caution", ("overflow",)),
        ("1e-400", "caution", ("underflow",)),
    ],
)
def test_badges(value, badge, warnings):
    verdict, _ = finish(Scene("numberline", "round", {"value": value}))
    assert (verdict.badge, verdict.warnings) == (badge, warnings)


def test_there_is_a_result_before_any_step():
    assert start(Scene("numberline", "round", {"value": "2.7"})).result()["epsilon"] == 0.25
