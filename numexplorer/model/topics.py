"""The one registry of topics, and the one door from a scene to its run."""

from importlib import import_module
from types import ModuleType

import numpy as np

from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError
from numexplorer.model.inputs import Inputs

# Each topic's chapter. Its `topic.py`, or its one file, has a TOPIC and a RUN, and is loaded on first use.
TOPICS = {
    "float": "floats",
    "numberline": "floats",
    "roundoff": "floats",
    "roots": "roots",
    "basins": "roots",
    "linear": "systems",
    "cost": "systems",
    "nonlinear": "systems",
    "fit": "fitting",
    "interpolate": "interpolation",
    "surface": "interpolation",
    "quadrature": "integration",
    "derivative": "odes",
    "ivp": "odes",
    "bvp": "odes",
    "eigen": "odes",
}


def _module(name: str) -> ModuleType:
    if name not in TOPICS:
        raise InputError(f"There is no “{name}”. Choose from {', '.join(TOPICS)}.", "topic")
    module = import_module(f"numexplorer.model.chapters.{TOPICS[name]}.{name}")
    return import_module(".topic", module.__name__) if hasattr(module, "__path__") else module


def topic_named(name: str) -> Topic:
    return _module(name).TOPIC


def start(scene: Scene) -> AnyRun:
    """Read a scene and return its run, not yet advanced. Raises InputError."""
    topic = topic_named(scene.topic)
    if scene.method not in topic.methods:
        raise InputError(f"There is no “{scene.method}”. Choose from {', '.join(topic.methods)}.", "method")
    with np.errstate(all="ignore"):
        return _module(scene.topic).RUN(Inputs(scene, topic))
