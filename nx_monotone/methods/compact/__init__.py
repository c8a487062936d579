"""The smallest grid drawing that we can find. docs/algorithms.md tells how."""

from __future__ import annotations

from math import isqrt

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.compact.branches import as_branches, balanced_roots
from nx_monotone.methods.compact.search import Search
from nx_monotone.methods.compact.sweep import Steps
from nx_monotone.methods.paper.four_quadrants import four_quadrants

_EFFORT = 300_000
"""Sweeps times vertices to spend on a graph, which keeps the time near-linear."""
_FEWEST_SWEEPS, _MOST_SWEEPS = 2, 120


def draw_compact(forest: Forest) -> Ints:
    """Start from the four-quadrant drawing, and replace each tree that we can beat."""
    xy = four_quadrants(forest)
    grids = (forest.bounding_boxes(xy)[1] + 1).tolist()
    trees = forest.renumbered()
    trees = trees.rerooted(balanced_roots(trees))
    sweeps = min(max(_EFFORT // len(trees), _FEWEST_SWEEPS), _MOST_SWEEPS)

    steps = np.zeros_like(xy)
    beaten = np.zeros(len(trees), dtype=bool)
    parent = (trees.parent - trees.root_of).tolist()
    known: dict[tuple[int, ...], Ints | None] = {}  # Small trees repeat.
    spans = zip(trees.roots.tolist(), trees.end[trees.roots].tolist())
    for (start, stop), (columns, rows) in zip(spans, grids):
        shape = parent[start:stop]
        key = (columns, rows, *shape)
        if key not in known:
            known[key] = _smaller(shape, columns * rows, max(columns, rows), sweeps)
        if (found := known[key]) is not None:
            steps[start:stop], beaten[start:stop] = found, True

    xy[trees.node[beaten]] = trees.walk(steps[:, 0], steps[:, 1])[beaten]
    xy -= xy[forest.root_of]
    return xy


def _smaller(parent: list[int], area: int, side: int, sweeps: int) -> Ints | None:
    """The vector into each vertex, for a drawing that beats this area and side."""
    n = len(parent)
    if n <= 2:
        return None
    tree = as_branches(parent)
    if len(tree.children) <= 2 and not any(arm.children for arm in tree.children):
        return _folded_path(parent)
    best = Search(tree, area, side, sweeps).run()
    return None if best is None else _vectors(best.steps, n)


def _vectors(steps: Steps, n: int) -> Ints:
    """Turn each branch's vector into its quadrant, and repeat it along its chain."""
    vertex, quadrant, x, y = np.array(steps, dtype=np.int64)[
        :, np.argsort(steps.vertex)
    ]
    # The sweep puts a deep tree upright; one more quarter turn lays it down.
    cos, sin = np.array([[0, -1, 0, 1], [1, 0, -1, 0]])[:, quadrant % 4]
    turned = np.column_stack([cos * x - sin * y, sin * x + cos * y])
    return turned[np.searchsorted(vertex, np.arange(n), side="right") - 1]


def _folded_path(parent: list[int]) -> Ints:
    """Fill a square column by column: a path may use all of a half-plane."""
    n = len(parent)
    second_arm = parent.index(0, 2) if 0 in parent[2:] else n
    along = np.arange(n)
    along[:second_arm] = np.arange(second_arm)[::-1]  # The first arm runs backwards.
    points: Ints = np.column_stack(np.divmod(along, isqrt(n - 1) + 1))
    points -= points[parent]
    return points
