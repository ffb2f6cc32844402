"""A reference from the same calculation at more and more digits."""

from collections.abc import Callable

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.arithmetic.precise import Precise, precise
from numexplorer.model.core.numbers import Wide
from numexplorer.model.core.work import Work
from numexplorer.model.truth.judgement import Truth


def settled(compute: Callable[[Precise], Wide], wanted: int, size: Wide = 0, most: int = 1000) -> Work[Truth | None]:
    """Double the digits until two precisions agree to `wanted` digits. None if there is no finite value.

    A value that only shrinks as the digits grow is zero, and is known as well as its last two tries agree.
    """
    digits = 2 * wanted + 40
    coarse = compute(precise(digits))
    while True:
        yield
        digits *= 2
        fine = compute(wide := precise(digits))
        gap = abs(fine - coarse) + abs(fine) * wide.mp.eps * 100
        if (fine and gap * 10**wanted <= abs(fine)) or 2 * digits > most:
            return Truth(fine, gap, size) if is_finite(gap) else None
        coarse = fine
