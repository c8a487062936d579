"""L-BFGS finds a minimum, and never accepts a point that the energy rejects."""

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

from nx_monotone.methods.engine.lbfgs import minimise


def test_it_finds_the_minimum_of_rosenbrocks_function():
    start = np.array([-1.2, 1])
    x = minimise(lambda x: (rosen(x), rosen_der(x)), start, lambda g: g / 100, 999, 0)
    assert x == pytest.approx([1, 1], abs=1e-3)


def test_it_stops_before_a_wall_of_infinite_energy():
    def energy(x):
        return float(x @ x) if x[0] > 1 else np.inf, 2 * x

    x = minimise(energy, np.array([3.0]), lambda g: g / 10, 999, 0)
    assert 1 < x[0] < 1.001
