"""Is a value that overflowed really finite, or has rounding only moved its point off a pole?"""

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.core.numbers import Wide


def is_steady(below: Wide, at: Wide, above: Wide) -> bool:
    """Of true values a few last digits apart. Beside a pole or the edge of a domain they differ wildly."""
    return all(map(is_finite, (below, at, above))) and bool(abs(below - at) + abs(above - at) <= abs(at))
