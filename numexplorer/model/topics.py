"""The one registry of topics, and the one door from a scene to its run."""

from importlib import import_module
from typing import Any

import numpy as np

from numexplorer.model.inputs import Inputs
from numexplorer.model.run import Run
from numexplorer.model.scene import Scene
from numexplorer.model.topic import Topic
from numexplorer.model.verdict import InputError

# Each module has a TOPIC. They load on first use, to keep the start quick.
TOPICS = {
    "float": "numexplorer.model.floats.inspection",
    "numberline": "numexplorer.model.floats.number_line",
    "roundoff": "numexplorer.model.floats.roundoff",
    "roots": "numexplorer.model.roots.topic",
    "basins": "numexplorer.model.basins.topic",
    "linear": "numexplorer.model.systems.linear",
    "cost": "numexplorer.model.systems.cost",
    "nonlinear": "numexplorer.model.systems.nonlinear",
    "fit": "numexplorer.model.fitting.run",
    "interpolate": "numexplorer.model.interpolation.run",
    "surface": "numexplorer.model.interpolation.surface",
    "quadrature": "numexplorer.model.quadrature.run",
    "derivative": "numexplorer.model.odes.differences",
    "ivp": "numexplorer.model.odes.ivp",
    "bvp": "numexplorer.model.odes.bvp",
    "eigen": "numexplorer.model.odes.eigen",
}


def topic_named(name: str) -> Topic:
    if name not in TOPICS:
        raise InputError(f"There is no “{name}”. Choose from {', '.join(TOPICS)}.", "topic")
    return import_module(TOPICS[name]).TOPIC


def start(scene: Scene) -> Run[Any]:
    """Read a scene and return its run, not yet advanced. Raises InputError."""
    topic = topic_named(scene.topic)
    if scene.method not in topic.methods:
        raise InputError(f"There is no “{scene.method}”. Choose from {', '.join(topic.methods)}.", "method")
    with np.errstate(all="ignore"):
        return topic.run(Inputs(scene, topic))
