"""Moving overlapping boxes apart."""

import numpy as np
import pytest

from nx_monotone.placement.initial import separated


def test_a_box_in_the_way_leaves_by_the_nearest_side():
    corners, extents = np.array([[8.0, 4], [0, 0]]), np.array([[1.0, 1], [10, 10]])
    moved = separated(corners, extents, gap=1)
    assert moved == pytest.approx(np.array([[11, 4], [0, 0]]), abs=0.2)
