"""Draw a given planar embedding without crossings, in two ways.

In *Tutte's drawing*, the outer face is pinned to a circle, and every other vertex lies
at the centroid of its neighbours. If the graph is 3-connected, the result has no
crossings and strictly convex faces, and so it is monotone. Other graphs are first
triangulated with extra vertices. W. T. Tutte, "How to Draw a Graph", 1963.

A *wedge* is the narrow drawing of the method ``"planar"``, in which a spanning tree is
monotone. It is the last resort of ``"planar-stress"``. It is opened by minimising the
stress under a barrier that keeps the directions of different subtrees in disjoint
intervals, their *cones*. So the drawing is monotone after every step.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import pi, tau

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import spsolve

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, sums_from_above
from nx_monotone.geometry.points import as_complex
from nx_monotone.geometry.rounding import min_length
from nx_monotone.methods.engine.crowding import EdgeCrowding
from nx_monotone.methods.engine.energy import Stress
from nx_monotone.methods.engine.lbfgs import Jacobian
from nx_monotone.methods.engine.network import Network, sum_at
from nx_monotone.methods.engine.objective import Objective
from nx_monotone.methods.planar import draw_from_corner, fitted_to_square
from nx_monotone.methods.planar_stress.embedding import Embedding, faces
from nx_monotone.methods.planar_stress.unfolding import (
    BARRIER_SOFTNESS,
    is_plane,
    unfolded,
    with_barriers,
)

_ROOTS = 3
"""Wedges are drawn from this many corners of the outer face."""

_CLEARANCE = 0.2
"""In a wedge, a vertex asks to be this share of its shortest edge away from other
edges. A wedge is too cramped for the usual clearance."""

_CROWDING_STRENGTH = 5
"""The crowding in a wedge is this many times as strong as usual, which makes up for its
small clearance."""

_BARRIER_WEIGHT = 0.4
"""Each constraint of `ConeBarrier` has this weight relative to the stress. More spreads
the edges evenly over their cones, at the cost of stress.
"""

_TOTAL_AMPLE_SLACK = 1.5
"""A constraint of `ConeBarrier` costs nothing if it holds by this many radians, divided
by the number of the tree's leaves."""

_MAX_AMPLE_SLACK = 0.1
"""A constraint of `ConeBarrier` costs nothing if it holds by this many radians, however
few leaves the tree has."""

_MAX_FACTOR_SUM = 4
"""The factors of the angles in a constraint of `ConeBarrier` add up to at most this in
size. So rounding may turn each edge by the constraint's slack divided by this.
"""


def tutte_drawings(embedding: Embedding) -> Iterator[Complexes]:
    """Yield the plain drawing if the graph is 2-connected, then the triangulated one.

    The first may be degenerate. The second is so only through rounding.
    """
    rotation, n = embedding.rotation, len(embedding.rotation)
    edges = [(v, w) for v, neighbours in rotation.items() for w in neighbours if v < w]
    all_faces = faces(rotation)
    if all(len({v for v, _ in face}) == len(face) for face in all_faces):
        yield _barycentric(n, edges, [v for v, _ in embedding.outer_face()])

    # Each face is lined with a cycle of new vertices, one for each of its darts. The
    # cycle in the outer face is pinned, and every other one gets a new centre.
    count = n
    for face in all_faces:
        lining = list(range(count, count + len(face)))
        count += len(face)
        for (v, w), a, b in zip(face, lining, [*lining[1:], lining[0]]):
            edges += (a, v), (a, w), (a, b)
        if embedding.outer_dart in face:
            boundary = lining
        else:
            edges += [(count, a) for a in lining]
            count += 1
    yield _barycentric(count, edges, boundary)[:n]


def _barycentric(
    n: int, edges: list[tuple[int, int]], boundary: list[int]
) -> Complexes:
    tail, head = np.array(edges).T
    tails, heads = np.append(tail, head), np.append(head, tail)
    pinned = np.zeros(n, dtype=np.complex128)
    pinned[boundary] = np.exp(1j * tau * np.arange(len(boundary)) / len(boundary))
    # A free vertex has its row of the Laplacian, and a pinned one that of the identity.
    is_free = (pinned[tails] == 0).astype(np.float64)
    adjacency = csr_matrix((is_free, (tails, heads)), shape=(n, n))
    system = diags(np.maximum(np.bincount(tails, is_free, n), 1.0)) - adjacency
    z: Complexes = spsolve(csr_matrix(system), pinned)
    return z


def wedges(stress: Stress, embedding: Embedding) -> Iterator[tuple[Complexes, Forest]]:
    """Yield wedges and their trees, rooted at central vertices of the outer face."""
    rotation, remoteness = embedding.rotation, stress.distance.sum(axis=1)
    darts = sorted(embedding.outer_face(), key=lambda dart: remoteness[dart[0]])
    for v, w in darts[:_ROOTS]:
        tree, points, _ = draw_from_corner(rotation, v, rotation[v].index(w))
        z = tree.by_node(as_complex(fitted_to_square(points)))
        yield stress.best_scaled(z), tree


def opened_wedge(objective: Objective, embedding: Embedding, steps: int) -> Complexes:
    """Return the best of the `wedges` after opening it by at most so many steps."""
    network = objective.network
    choices = wedges(objective.stress, embedding)
    wedge, tree = min(choices, key=lambda choice: objective.score(choice[0]))
    crowding = EdgeCrowding(network, _CLEARANCE, _CROWDING_STRENGTH, BARRIER_SOFTNESS)
    constrained = with_barriers(objective, ConeBarrier(network, tree), crowding)
    z = unfolded(constrained, wedge, steps)
    return z if is_plane(network, z) else wedge


class ConeBarrier:
    """This logarithmic barrier keeps the edges of a tree in disjoint cones.

    The boundary between the cones of two consecutive leaves is taken to bisect their
    directions. Then every constraint is linear in the angles of the edges: each edge
    lies between the boundaries round its leaves, each branch of the root spans less
    than pi, and all together span less than a full turn.

    The tree has two leaves or more. Its vertices are numbered in preorder, with
    siblings counter-clockwise, and edge i enters vertex i + 1.
    """

    def __init__(self, network: Network, tree: Forest) -> None:
        self._rounding = network.rounding
        self._ends = tree.node[np.array([tree.parent[1:], tree.vertex[1:]])]
        self._root_edges = np.flatnonzero(tree.parent[1:] == 0)
        # Each edge's angle is unwrapped from its parent edge, or at the root from the
        # edge before it. The first gets -1, and an arbitrary angle that later cancels.
        self._previous = tree.parent[1:] - 1
        self._previous[self._root_edges] = np.append(-1, self._root_edges[:-1])

        # Every angle in a constraint is a weighted sum of the angles of two edges, and
        # has a column in `edges` and in `weights`. The first columns are the boundaries
        # between the leaves, of which the outer two are extrapolated.
        leaves = np.flatnonzero(tree.size[1:] == 1)
        edges = np.array([np.r_[leaves[1], leaves], np.r_[leaves, leaves[-2]]])
        weights = np.full(edges.shape, 0.5)
        weights[:, 0], weights[:, -1] = (-0.5, 1.5), (1.5, -0.5)
        # The other columns are the angles of the edges themselves.
        every_edge = np.arange(len(tree) - 1)
        own = edges.shape[1] + every_edge
        edges = np.hstack([edges, [every_edge, every_edge]])
        weights = np.hstack([weights, np.full((2, len(own)), 0.5)])

        # A constraint says that one column minus another, plus a constant, is positive.
        # The four groups keep each edge after its first boundary, each edge before its
        # last boundary, each branch of the root within pi, and all within a full turn.
        first, stop = (slots[1:] for slots in tree.leaf_spans)
        plus = np.r_[own, stop, first[self._root_edges], 0]
        minus = np.r_[first, own, stop[self._root_edges], len(leaves)]
        self._edges: Ints = np.vstack([edges[:, plus], edges[:, minus]])
        self._factors = np.vstack([weights[:, plus], -weights[:, minus]])
        counts = 2 * len(own), len(self._root_edges), 1
        self._constant = np.repeat([0, pi, tau], counts)
        self._ample = min(_TOTAL_AMPLE_SLACK / len(leaves), _MAX_AMPLE_SLACK)

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        vector, slack = self._vectors_and_slacks(z)
        margin = float(slack.min()) / _MAX_FACTOR_SUM
        if margin <= 0 or np.abs(vector).min() <= min_length(self._rounding, margin):
            return np.inf, np.zeros_like(z)
        residual = np.minimum(np.log(slack / self._ample), 0)
        ends, slopes = self._slopes(vector, 2 * _BARRIER_WEIGHT * residual / slack)
        gradient = sum_at(ends.ravel(), slopes.ravel(), len(z))
        return _BARRIER_WEIGHT * float(residual @ residual), gradient

    def jacobian(self, z: Complexes) -> Jacobian:
        """Return the Gauss-Newton terms of the constraints that have a cost."""
        vector, slack = self._vectors_and_slacks(z)
        residual = np.minimum(np.log(slack / self._ample), 0)
        # The factor 1 - residual accounts for the curvature of the logarithm.
        weight = np.sqrt(2 * _BARRIER_WEIGHT * (1 - residual)) / slack
        ends, slopes = self._slopes(vector, weight)
        return Jacobian(ends[:, residual < 0], slopes[:, residual < 0])

    def _slopes(self, vector: Complexes, weight: Floats) -> Jacobian:
        """Return the gradient of each constraint's slack, times its weight."""
        by_head = 1j / vector.conj()[self._edges] * self._factors * weight
        ends = np.vstack(self._ends[:, self._edges])
        return Jacobian(ends, np.vstack([-by_head, by_head]))

    def _vectors_and_slacks(self, z: Complexes) -> tuple[Complexes, Floats]:
        """Return the tree's edge vectors, and each constraint's slack in radians."""
        vector = z[self._ends[1]] - z[self._ends[0]]
        turn = np.angle(vector * vector[self._previous].conj())
        turn[self._root_edges] %= tau
        angle = sums_from_above(self._previous, turn)
        return vector, (self._factors * angle[self._edges]).sum(axis=0) + self._constant
