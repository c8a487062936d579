"""Find the best monotone drawing of a forest in given rows, by linear programming.

The *drop* of an edge is the vertical distance between its ends, and its *slope* is its
dx over its drop. The *branch* of a vertex is the edge into it with all edges below it.

The constraints keep the slopes of each branch below those of the next sibling's, the
boxes of a row apart, and the edges off the boxes. The objective prefers a narrow
drawing with steep edges and centred parents.

Lengths are in units of the mean shorter side of a box. An *expression* is a sparse
matrix with a column for each unknown, whose rows are linear functions of them.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import diags, identity, vstack

from nx_monotone._types import Floats, Ints
from nx_monotone.geometry.forest import Forest

_FREE_WIDTH = 22
"""Width up to this costs nothing, since such a tree still prints at about full size.
Making it narrower would only move parents off the middle of their children."""
_WIDTH_COST = 6
"""Further width costs this much for each square root of the tree's vertices. More gives
larger text in print, and a drawing that leans."""
_OFF_CENTRE_COST = 1.5
"""A parent costs this times its distance from the middle of its outer children."""
_RUN_COST = 0.3
"""An edge costs about this times the square of its dx, over the mean width of a box."""
_TANGENTS = np.array([0.25, 1, 2, 4, 8])
"""That square is replaced by its tangents at these multiples of the mean width."""
_CLEARANCE = 0.1
"""An edge stays this far from every side of the boxes that it passes."""


def best_slopes(
    forest: Forest,
    sizes: Floats,
    row_height: Floats,
    drop: Floats,
    gap: float,
    margin: float,
) -> Floats | None:
    """Return the slope of the edge into each vertex, or None if the solver fails.

    ``drop`` is the height of that edge, and ``row_height`` that of the highest box in
    the vertex's row. Boxes in a row stay ``gap`` apart, and the slopes of two branches
    ``margin``. A solution is accepted only if it misses no constraint by more than a
    hundredth of that margin, so the solver's tolerance breaks no guarantee.
    """
    n, parent, depth, width = len(forest), forest.parent, forest.depth, sizes[:, 0]
    # Each vertex has an x, the bounds of its branch's slopes, and the costs of its edge
    # and of being off centre. Each root also has the two sides of its tree.
    unknowns = identity(7 * n, format="csr")
    x, low, high, run_cost, off_centre, left, right = (
        unknowns[i * n : (i + 1) * n] for i in range(7)
    )
    run = x - x[parent]
    slope = diags(1 / drop) @ run

    child = np.flatnonzero(depth > 0)
    inner = child[depth[child] > 1]
    parents = np.flatnonzero(forest.size > 1)
    last_child = np.zeros(n, dtype=np.int64)
    np.maximum.at(last_child, parent[child], child)
    off = x[parents] - (x[parents + 1] + x[last_child[parents]]) / 2
    a, b = _row_neighbours(forest, 1)
    siblings = parent[a] == parent[b]
    typical, tangents = width.mean() + gap, np.append(_TANGENTS, -_TANGENTS)

    at_least: list[tuple[Any, Any]] = [
        (slope - low, 0),
        (high - slope, 0),
        (low[inner] - low[parent[inner]], 0),
        (high[parent[inner]] - high[inner], 0),
        (low[b[siblings]] - high[a[siblings]], margin),
        (x[b] - x[a], (width[a] + width[b]) / 2 + gap),
        (x - left[forest.root_of], width / 2),
        (right[forest.root_of] - x, width / 2),
        (right[forest.roots] - left[forest.roots], _FREE_WIDTH),
        (vstack([off_centre[parents] - off, off_centre[parents] + off]), 0),
        *((run_cost - 2 * t * run, -t * t * typical) for t in tangents),
        *_edges_off_boxes(forest, sizes, row_height, x, slope),
    ]
    matrix = vstack([rows for rows, _ in at_least])
    least = np.concatenate([np.broadcast_to(c, rows.shape[0]) for rows, c in at_least])
    # An only child of an only child continues a chain, which is straight.
    is_only = (forest.size[parent] == forest.size + 1) & (depth > 0)
    chain = np.flatnonzero(is_only & is_only[parent])
    zero = vstack([x[forest.roots], slope[chain] - slope[parent[chain]]])

    per_width = _WIDTH_COST * np.sqrt(forest.size) * (depth == 0)
    cost = np.ones(n) @ (_RUN_COST * run_cost + _OFF_CENTRE_COST * off_centre)
    cost += per_width @ (right - left)
    bounds = np.full((7 * n, 2), [-np.inf, np.inf])
    bounds[(run_cost + off_centre).indices, 0] = 0
    result = linprog(cost, -matrix, -least, zero, np.zeros(zero.shape[0]), bounds)
    if not result.success or (least - matrix @ result.x).max() > margin / 100:
        return None
    return _symmetrised(forest, sizes, slope @ result.x)


def _row_neighbours(forest: Forest, step: int) -> tuple[Ints, Ints]:
    """Return each vertex with the one that is so many places further in its row."""
    row = forest.root_of + forest.depth
    order = np.argsort(row, kind="stable")
    a, b = order[:-step], order[step:]
    return a[row[a] == row[b]], b[row[a] == row[b]]


def _edges_off_boxes(
    forest: Forest, sizes: Floats, row_height: Floats, x: Any, slope: Any
) -> list[tuple[Any, Floats]]:
    """Return expressions with their least values that keep edges off other boxes.

    An edge can meet a box only in the rows of its two ends. It must pass the corner of
    the box next to each end. The box after that stands for all the rest of the row, and
    so is taken to be as high as the row.
    """
    if not sizes.any():
        return []
    edges, constraints = np.flatnonzero(forest.depth > 0), []
    for step, heights in (1, sizes[:, 1]), (2, row_height):
        a, b = _row_neighbours(forest, step)
        for own, other, side in (a, b, -1), (b, a, 1):
            neighbour = np.full(len(forest), -1)
            neighbour[own] = other
            for ends, downwards in (edges, -1), (forest.parent[edges], 1):
                has_one = neighbour[ends] >= 0
                end, box = ends[has_one], neighbour[ends[has_one]]
                dy = downwards * (heights[box] / 2 + _CLEARANCE)
                passing = x[end] + slope[edges[has_one]].multiply(dy[:, None])
                least = sizes[box, 0] / 2 + _CLEARANCE
                constraints.append((side * (passing - x[box]), least))
    return constraints


def _symmetrised(forest: Forest, sizes: Floats, slopes: Floats) -> Floats:
    """Average the slopes of each symmetric tree with those of its mirror image.

    The mirror image of an optimal solution is optimal too, and so is their mean.
    """
    image = forest.mirror_image
    matches = (forest.size[image] == forest.size) & (sizes[image] == sizes).all(axis=1)
    is_symmetric = forest.spread(np.logical_and.reduceat(matches, forest.roots))
    return np.where(is_symmetric, (slopes - slopes[image]) / 2, slopes)
