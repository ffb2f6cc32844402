import os

import pytest
from hypothesis import HealthCheck, settings

import numexplorer

os.environ["QT_QPA_PLATFORM"] = "offscreen"
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def solve():
    def solve(topic, method, arithmetic="double", **inputs):
        return numexplorer.solve({"topic": topic, "method": method, "arithmetic": arithmetic, "inputs": inputs})

    return solve
