"""A first course in numerical methods. `solve` is the whole public Python surface."""

from collections.abc import Mapping
from typing import Any

__version__ = "0.1.0"
__all__ = ["__version__", "solve"]


def solve(scene: Mapping[str, Any]) -> dict[str, Any]:
    """Run a scene and return what `numexplorer solve --json` prints. Bad input is an outcome too."""
    from numexplorer.model.report import report_of

    return report_of(scene)
