import numpy as np
import pytest
import scipy.interpolate as oracle
from hypothesis import given
from hypothesis import strategies as st

from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish


@given(seed=st.integers(0, 10**6))
def test_surfaces_agree_with_scipy(solve, seed):
    random = np.random.default_rng(seed)
    xs, ys, z, at = [0, 1, 2.5, 3, 5], [0, 1, 3, 4], random.normal(size=(5, 4)), random.uniform(0, 4, 2)
    inputs = {"xs": str(xs), "ys": "0; 1; 3; 4", "z": str(z.tolist()), "at": f"{at[0]}; {at[1]}"}
    for method, (kx, ky) in {"linear": (1, 1), "spline": (3, 3), "polynomial": (4, 3)}.items():
        expected = oracle.RectBivariateSpline(xs, ys, z, kx=kx, ky=ky)(*at)[0, 0]
        assert solve("surface", method, **inputs)["result"]["value"] == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("method", "count", "f", "badge", "said"),
    [
        ("spline", 5, "x^3 y/2 - y^2", "tick", "It reproduces f."),
        ("spline", 70, "x^3 y/2 - y^2", "tick", "It reproduces f."),
        ("linear", 5, "x + exp(-1e12((x - 1.7)^2 + (y - 1.2)^2))", "approximate", "g(0.5, 0.5) = 0.5,"),
        ("spline", 5, "sin(pi x) sin(pi y)", "approximate", "with an error of 1,"),
        ("polynomial", 11, "1/(1 + (x - 5)^2)", "caution", "Runge"),
        ("polynomial", 70, "x + y", "caution", "Round-off"),
    ],
)
def test_verdicts(method, count, f, badge, said):
    inputs = {"xs": str(list(range(count))), "ys": "0; 1; 2; 3", "f": f, "at": "0.5; 0.5"}
    verdict, _ = finish(Scene("surface", method, inputs))
    assert (verdict.badge, said in verdict.message) == (badge, True)
