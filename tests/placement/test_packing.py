"""Packing components into a square or a row."""

import networkx as nx
import numpy as np
import pytest

from nx_monotone.inputs.spanning import spanning_forest
from nx_monotone.placement.packing import line_up, pack
from tests.helpers import geometry

PATHS = nx.disjoint_union_all(nx.path_graph(1 + n % 5) for n in range(40))
FOREST = spanning_forest(PATHS, None, None)


def random_points():
    """Return integer points with every root at the origin."""
    x, y = np.random.default_rng(0).integers(-9, 10, (2, len(FOREST)))
    return FOREST.walk(x, y)


@pytest.mark.parametrize(("kind", "tight"), [(int, False), (float, True)])
def test_packing_only_translates_components_and_keeps_the_first(kind, tight):
    points = random_points().astype(kind)
    packed = pack(FOREST, points, None, tight)
    assert packed.dtype == points.dtype
    assert not packed[0].any()
    np.testing.assert_allclose(packed - packed[FOREST.root_of], points, atol=1e-9)
    assert geometry.boxes_apart(PATHS, dict(enumerate(packed)))


@pytest.mark.parametrize(
    ("direction", "ahead", "onward"),
    [
        ("down", (0, -1), (1, 0)),
        ("up", (0, 1), (1, 0)),
        ("right", (1, 0), (0, -1)),
        ("left", (-1, 0), (0, -1)),
    ],
)
def test_a_row_keeps_its_roots_level_and_in_reading_order(direction, ahead, onward):
    points = random_points().astype(float)
    row = line_up(FOREST, points, None, direction)
    assert (row @ ahead == -points[:, 1]).all()
    assert (np.diff(row[FOREST.roots] @ onward) > 0).all()
    assert geometry.boxes_apart(PATHS, dict(enumerate(row)))
