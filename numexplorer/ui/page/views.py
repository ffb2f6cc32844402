"""The views that the user has chosen, as a scene keeps them."""

from dataclasses import replace

from numexplorer.model.core.scene import Scene
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.widgets.plots.canvas import View


def captured(page: AnyPage) -> Scene:
    view = {key: value for key, value in page.scene.view.items() if key != "ranges"}
    ranges = {str(k): list(map(float, plot.wanted)) for k, plot in enumerate(page.plots) if plot.held}
    return replace(page.scene, view=view | ({"ranges": ranges} if ranges else {}))


def restore_views(page: AnyPage, ranges: object) -> None:
    """They come from a file, which may hold anything."""
    if isinstance(ranges, dict):
        for k, plot in enumerate(page.plots):
            if view := View.read(ranges.get(str(k))):
                plot.held = True
                plot.go_to(view)
