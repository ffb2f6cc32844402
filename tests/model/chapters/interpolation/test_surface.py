import numpy as np
import pytest
import scipy.interpolate as oracle
from hypothesis import given
from hypothesis import strategies as st


@given(seed=st.integers(0, 10**6))
def test_surfaces_agree_with_scipy(solve, seed):
    random = np.random.default_rng(seed)
    xs, ys, z, at = [0, 1, 2.5, 3, 5], [0, 1, 3, 4], random.normal(size=(5, 4)), random.uniform(0, 4, 2)
    inputs = {"xs": str(xs), "ys": "0; 1; 3; 4", "z": str(z.tolist()), "at": f"{at[0]}; {at[1]}"}
    for method, (kx, ky) in {"linear": (1, 1), "spline": (3, 3), "polynomial": (4, 3)}.items():
        expected = oracle.RectBivariateSpline(xs, ys, z, kx=kx, ky=ky)(*at)[0, 0]
        assert solve("surface", method, **inputs)["result"]["value"] == pytest.approx(expected, abs=1e-10)
