import pytest

from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish


def test_counts_and_times(solve):
    result = solve("cost", "count", sizes="3; 50; 100; 200")["result"]
    assert {name: counts[0] for name, counts in result["counts"].items()} == {
        "product": 45,
        "elimination": 5,
        "back_substitution": 6,
    }
    assert list(result["exponents"].values()) == pytest.approx([3, 3, 2], abs=0.03)
    assert all(seconds > 0 for seconds in solve("cost", "time", sizes="5; 9")["result"]["seconds"]["elimination"])


@pytest.mark.parametrize(("method", "badge"), [("count", "tick"), ("time", "approximate")])
def test_only_counts_can_be_checked(method, badge):
    assert finish(Scene("cost", method, {"sizes": "2; 5"}))[0].badge == badge
