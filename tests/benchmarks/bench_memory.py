"""The most memory in use after every page has been visited and the basin kernel compiled."""

import sys

from measuring import judge, open_window, settle

from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.topics import TOPICS


def megabytes():
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


if __name__ == "__main__" and sys.platform != "win32":
    window = open_window()
    first = megabytes()
    for topic in TOPICS:
        window.pages.go_to(topic)
        settle(window)
    kernel.warm_up(wait=True)
    sys.exit(
        judge(
            f"memory: {megabytes():.0f} MB after every page; {first:.0f} MB on the first (under 450)", megabytes() < 450
        )
    )
