"""Choose the spanning tree whose cones give the best drawing.

A tree suits a guide layout if its paths run outwards from the root. Such trees are
grown from several central roots. Each gets a few steps of minimising as a trial, and
the best is minimised in full.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import tau

import numpy as np

from nx_monotone._types import Bools, Complexes, Ints
from nx_monotone.geometry.forest import Forest, gather_from_below
from nx_monotone.methods.stress.cones import Cones
from nx_monotone.methods.stress.energy import FullStress
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective

TWISTS = 1, -1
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
"""With sampled stress, a trial takes this many steps. More would move a previous
drawing further."""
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


def best_cones(
    objective: Objective,
    guides: Sequence[Complexes],
    previous: Sequence[Cones] = (),
    keep_order: bool = False,
) -> Cones:
    """Return minimised cones for a tree that suits one of the guide layouts.

    The cones of a ``previous`` drawing compete with the new ones. ``keep_order`` is as
    in `outward_tree`.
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
        grown(z, v) for z in guides for v in central_vertices(objective, z, roots)
    ]
    best = best_of(*previous, *trials)
    if best in previous:
        steps = _PREVIOUS_STEPS
    elif not network.is_tree:
        root = int(best.tree.node[0])
        best = best_of(best, *(grown(z, root, t) for z in guides for t in TWISTS))
    best.minimise(objective.energy, steps)
    return best


def central_vertices(objective: Objective, z: Complexes, count: int) -> Ints:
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

    The edges marked as ``required`` are used wherever possible, and each part that they
    leave unconnected is joined at its innermost vertex.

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

    size = gather_from_below(np.add, parent, np.ones_like(parent))
    centroid = gather_from_below(np.add, parent, z) / size
    ahead = np.where(parent == root, 1, centroid[parent])
    bearing = np.angle((centroid - z[parent]) * ahead.conj())
    if keep_order:  # Count from the edge to the parent, or to the root's first child.
        edge, children = z - z[parent], np.flatnonzero(parent == root)
        first_child = children[bearing[children].argmin()]
        zero = np.where(parent == root, edge[first_child], -edge[parent])
        bearing = (np.angle(edge) - np.angle(zero)) % tau
    return Forest.from_parents(parent, bearing)
