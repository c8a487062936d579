"""Choose the spanning tree whose drawing in cones is best.

In such a drawing (`Cones`), disjoint subtrees keep their edges in disjoint intervals of
directions, which makes it monotone. A tree suits a *guide*, a layout that need not be
monotone, if its paths run outwards from the root there. Such trees are grown from
several central roots. Each gets a few steps of minimising as a trial, and the best is
minimised in full.

After an edit, the tree of the previous drawing competes too, so that the picture can
stay put. The directions of the edges do not tell which of them were that tree. So a
drawing in cones is *marked*: each edge of its tree is lengthened, by less than 1%, to a
power of 1.01. Lengths do not matter to a monotone path, and translating, rotating,
reflecting and scaling keep the marks.

Users save marked positions and pass them back as ``pos``. The marks are therefore a
stored format, and `marked_edges` must go on reading what any release has written.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest
from math import log, pi, tau

import numpy as np

from nx_monotone._types import Bools, Complexes, Ints
from nx_monotone.geometry.forest import (
    Forest,
    gather_from_below,
    subtree_means,
    sums_from_above,
)
from nx_monotone.methods.engine.cones import Cones, RecoveredCones
from nx_monotone.methods.engine.energy import FullStress
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.engine.objective import Objective
from nx_monotone.methods.engine.warm_start import WarmStart

_TWISTS = 1, -1
"""The best root is tried again with these values of ``twist`` in `outward_tree`.
Without them, a large triangular lattice is badly distorted."""
_ROOTS = 5
"""This many roots are tried by each of two measures of centrality. Which is best cannot
be told beforehand, and the stress differs much between them."""
_LARGE_ROOTS = 1
"""With sampled stress a trial takes long, so only this many roots are tried by each
measure of centrality."""
_TRIAL_STEPS = 15
"""A trial takes this many steps, which is enough to rank the trees."""
_LARGE_TRIAL_STEPS = 10
"""With sampled stress, a trial takes this many steps. More would take a drawing further
from the caller's positions, since the noise of the sample pulls at it.
"""
_STEPS = 150
"""With full stress, the tree that wins the trials gets at most this many steps."""
_LARGE_STEPS = 400
"""With sampled stress, which converges slowly, the tree that wins the trials gets at
most this many steps."""
_PREVIOUS_STEPS = 60
"""If the cones of a previous drawing win the trials, they get at most this many steps,
since they start near their minimum."""
_STRAIGHT_COST = 0.3
"""The cost per length of an edge that points straight outwards. One that deviates costs
the squared angle more, so a smaller value gives longer but straighter paths."""
_MIN_COST = 0.01
"""An edge costs at least this much per length, whatever the twist."""
_REQUIRED_DISCOUNT = 1e-6
"""This factor makes a whole path of required edges cheaper than any other edge."""
_TINY = 1e-9
"""This is added to each edge's cost, which must be positive even at a length of 0."""

_LOG_STEP = log(1.01)
"""The logarithms of marked lengths are multiples of this step. It is too fine to see,
but survives single precision."""

_MAX_RELATIVE_ERROR = 10
"""An edge's error is how far it is from a marked length. It counts as marked if that is
at most this many times the typical error, the median over the presumed tree edges."""

_MAX_TYPICAL_ERROR = 0.02
"""A drawing counts as marked only if its tree edges typically miss a marked length by
less than this share of the gap between two. Without marks the share is 0.1 or more,
unless many edges are equally long.
"""

_MAX_MARKS_PER_VERTEX = 1.5
"""With more marks than this, they are chance hits among the edges of a dense graph."""

_GUESSED_ROOTS = 8
"""Without marks, trees are guessed from this many roots by each measure of
centrality."""

_GUESSES = 2
"""Without marks, this many guessed trees get a trial. The one that starts nearest to
the previous drawing often does not end best."""


def best_cones(
    objective: Objective,
    guides: Sequence[Complexes],
    previous: Sequence[Cones] = (),
    keep_order: bool = False,
) -> Cones:
    """Return minimised cones for a tree that suits one of the guide layouts.

    The cones of a ``previous`` drawing compete with the new ones. The trials leave out
    the crowding term of the energy, which is slow. ``keep_order`` is as in
    `outward_tree`.
    """
    network = objective.network
    is_large = not isinstance(objective.stress, FullStress)

    trial_steps = _LARGE_TRIAL_STEPS if is_large else _TRIAL_STEPS

    def grown(z: Complexes, root: int, twist: float = 0) -> Cones:
        tree = outward_tree(network, z, root, twist, keep_order=keep_order)
        return Cones(network, tree, z)

    def best_of(*trials: Cones) -> Cones:
        energy = objective.shape_energy
        return min(trials, key=lambda cones: cones.minimise(energy, trial_steps))

    roots, steps = (_LARGE_ROOTS, _LARGE_STEPS) if is_large else (_ROOTS, _STEPS)
    trials = [
        grown(z, v) for z in guides for v in _central_vertices(objective, z, roots)
    ]
    best = best_of(*previous, *trials)
    if best in previous:
        steps = _PREVIOUS_STEPS
    elif not network.is_tree:
        root = int(best.tree.node[0])
        best = best_of(best, *(grown(z, root, t) for z in guides for t in _TWISTS))
    best.minimise(objective.energy, steps)
    return best


def _central_vertices(objective: Objective, z: Complexes, count: int) -> Ints:
    """Return the ``count`` most central non-leaves by each of two measures.

    One is the sum of the graph distances, and the other the distance from z's centroid.
    """
    inner = np.flatnonzero(objective.network.degree > 1)
    remoteness = objective.stress.distance.sum(axis=1), np.abs(z - z.mean())
    nearest = [far[inner].argsort(kind="stable")[:count] for far in remoteness]
    central: Ints = inner[np.unique(nearest)]
    return central


def outward_tree(
    network: Network,
    z: Complexes,
    root: int,
    twist: float = 0,
    required: Bools | None = None,
    keep_order: bool = False,
) -> Forest:
    """Return a shortest-path tree under costs that favour edges pointing outwards in z.

    A ``twist`` of 1 or -1 favours deviating to one side. In a lattice that gives
    parallel branches, which fit into cones with little distortion.

    The ``required`` edges are used wherever possible. If they leave the tree in pieces,
    the costs favour joining each piece at its vertex nearest to the root.

    Siblings are ordered by the directions of their subtrees' centroids, or with
    ``keep_order`` by the directions of their own edges.
    """
    tails, heads = network.darts
    z = z - z[root]
    vector, midpoint = z[heads] - z[tails], (z[heads] + z[tails]) / 2
    deviation = np.angle(vector * midpoint.conj())
    bias = twist * np.sin(deviation) * np.abs(midpoint) / np.abs(z).max()
    per_length = np.maximum(_STRAIGHT_COST + deviation**2 + bias, _MIN_COST)
    cost = np.abs(vector) * per_length + _TINY
    if required is not None:
        is_required = np.tile(required, 2)
        cost = np.where(is_required, _REQUIRED_DISCOUNT * cost, cost + np.abs(z[heads]))
    parent = network.shortest_path_forest(cost, root)[1]

    centroid = subtree_means(parent, z)
    # Bearings count from the parent's outward direction, or at the root from +x.
    ahead = np.where(parent == root, 1, centroid[parent])
    bearing = np.angle((centroid - z[parent]) * ahead.conj())
    if keep_order:  # Count from the edge to the parent, or to the root's first child.
        edge, children = z - z[parent], np.flatnonzero(parent == root)
        first_child = children[bearing[children].argmin()]
        zero = np.where(parent == root, edge[first_child], -edge[parent])
        bearing = (np.angle(edge) - np.angle(zero)) % tau
    return Forest.from_parents(parent, bearing)


def marked_points(cones: Cones) -> Complexes:
    """Return the drawing of the cones with its spanning tree marked."""
    tree, z = cones.tree, cones.points()
    vector = z[tree.node] - z[tree.node[tree.parent]]
    vector[1:] *= np.exp(-np.log(np.abs(vector[1:])) % _LOG_STEP)
    return tree.by_node(sums_from_above(tree.parent_or_none, vector))


def marked_edges(network: Network, z: Complexes) -> Bools | None:
    """Return which edges of z are marked, or None if z has no marks. z may hold NaN."""
    length = np.abs(network.vectors(z))
    is_drawn = length > 0
    length = length[is_drawn]
    half = min(len(length), int((~np.isnan(z)).sum())) // 2
    if not half:
        return None
    # The scale of z is unknown. It shifts all logarithms by one offset, which is found
    # as the middle of the tightest cluster that holds half of the tree's edges.
    remainder = np.sort(np.log(length) % _LOG_STEP)
    tightest = ((np.roll(remainder, -half) - remainder) % _LOG_STEP).argmin()
    offset = np.roll(remainder, -half // 2)[tightest]
    miss = (np.log(length) - offset + _LOG_STEP / 2) % _LOG_STEP - _LOG_STEP / 2
    error = np.full(network.m, np.inf)
    error[is_drawn] = np.abs(miss) * length
    typical = np.partition(error, half)[half]
    is_marked: Bools = error <= _MAX_RELATIVE_ERROR * typical
    is_sharp = typical < _MAX_TYPICAL_ERROR * _LOG_STEP * np.median(length)
    is_plausible = is_marked.sum() < _MAX_MARKS_PER_VERTEX * network.n
    return is_marked if is_sharp and is_plausible else None


def previous_cones(objective: Objective, warm: WarmStart) -> list[Cones]:
    """Return the cones of the previous drawing, or guesses if it has no marks.

    ``warm.initial`` is that drawing, and ``warm.points`` also has the new vertices.
    """
    network, z = objective.network, warm.points
    marked = marked_edges(network, warm.initial)
    if network.is_tree or marked is not None:
        centre = int(np.abs(z - z.mean()).argmin())
        root = _balanced_root(outward_tree(network, z, centre, required=marked), z)
        tree = outward_tree(network, z, root, required=marked, keep_order=True)
        return [RecoveredCones(network, tree, z)]
    guesses = (
        RecoveredCones(network, outward_tree(network, z, root, twist), z)
        for root in _central_vertices(objective, z, _GUESSED_ROOTS)
        for twist in (0, *_TWISTS)
    )
    return nsmallest(_GUESSES, guesses, key=lambda cones: (cones.points() - z).std())


def _balanced_root(tree: Forest, z: Complexes) -> int:
    """Return a vertex none of whose branches has leaf edges that span more than pi.

    A leaf's *slot* is the angle from its edge to the next leaf edge.
    """
    leaves = np.flatnonzero(tree.is_leaf)
    neighbours = np.where(leaves > 0, tree.parent[leaves], 1)  # Vertex 0 is the root.
    angle = np.angle(z[tree.node[leaves]] - z[tree.node[neighbours]])
    order, slot = angle.argsort(), np.zeros(len(tree))
    slot[leaves[order]] = np.diff(angle[order], append=angle.min() + tau)
    is_too_wide = gather_from_below(np.add, tree.parent_or_none, slot) > pi
    # The slots add up to 2 pi, so the subtrees that are too wide lie on one path from
    # the root. The last of them in preorder is the deepest.
    inner = np.flatnonzero(~tree.is_leaf)
    return int(tree.node[inner[is_too_wide[inner]].max(initial=inner[0])])
