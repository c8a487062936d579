"""For a sample of the violated pairs, find the paths that are nearest to monotone.

A path is monotone if the angles of its edges span less than pi. Under each of a few
probe directions, an edge costs the square of the angle by which it points backwards,
and Dijkstra's algorithm finds the cheapest path. The repair then straightens these.
"""

from __future__ import annotations

from math import pi, tau
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.methods.stress.network import Network

_SOURCES = 60
"""`sample_pairs` returns at most this many different sources. Each costs a run of
Dijkstra's algorithm, but with too few the repair needs more rounds."""
_TARGETS = 8
"""`sample_pairs` returns at most this many pairs with the same source."""
_PROBES = 12
"""The number of probe directions. With too few, the best path is often missed."""
_SHORTLIST = 5
"""The cheapest paths of this many probes are compared by their true span of angles,
which Dijkstra's algorithm cannot see."""
_PROBE_MARGIN = 0.1
"""An edge starts to cost this many radians before it points backwards, to make up for
the gaps between the probes."""
_COST_PER_EDGE = 1e-4
"""This small cost breaks ties in favour of the path with fewer edges."""


class Paths(NamedTuple):
    """Paths as columns. A short one is padded by repeating its last entry."""

    darts: Ints
    angles: Floats
    """The angle of each dart, counted from the middle of its path's span of angles."""


def sample_pairs(violated: Ints, rng: np.random.Generator) -> Ints:
    """Return a random sample of the violated pairs, as rows (source, target).

    Of a pair's two vertices, the source is the one that is in more violated pairs.
    """
    pairs = violated[rng.permutation(len(violated))]
    count = np.bincount(pairs.ravel())[pairs]
    pairs = np.where(count[:, :1] < count[:, 1:], pairs[:, ::-1], pairs)
    first_seen = np.sort(np.unique(pairs[:, 0], return_index=True)[1])
    sources = pairs[first_seen[:_SOURCES], 0]
    return np.concatenate([pairs[pairs[:, 0] == u][:_TARGETS] for u in sources])


def straightest_paths(
    network: Network, z: Complexes, pairs: Ints, rng: np.random.Generator
) -> Paths:
    """Return for each pair the path whose edges point backwards least."""
    probes = np.exp(1j * tau * (np.arange(_PROBES) + rng.random()) / _PROBES)
    vector = network.vectors(z)
    vector = np.append(vector, -vector)
    backwards = np.abs(np.angle(vector * probes[:, None])) - pi / 2 + _PROBE_MARGIN
    cost = np.maximum(backwards, 0) ** 2 + _COST_PER_EDGE
    darts = _cheapest_paths(network, cost, pairs)

    # The angles are unwrapped by adding up the turns along each path. Straightening it
    # then keeps the order of the edges round each vertex. Swinging one edge over
    # another is often a smaller move, but it undoes the work of earlier rounds.
    angles = np.angle(vector)[darts]
    angles[1:] -= tau * np.cumsum(np.rint(np.diff(angles, axis=0) / tau), axis=0)
    angles -= (angles.max(axis=0) + angles.min(axis=0)) / 2
    excess = np.maximum(np.abs(angles) - pi / 2, 0) ** 2
    excess[1:] *= darts[1:] != darts[:-1]  # The padding does not count.
    best = excess.sum(axis=0).reshape(len(pairs), -1).argmin(axis=1)
    best += _SHORTLIST * np.arange(len(pairs))
    return Paths(darts[:, best], angles[:, best])


def _cheapest_paths(network: Network, cost: Floats, pairs: Ints) -> Ints:
    """Return `_SHORTLIST` columns of darts for each pair, from target to source.

    ``cost`` has a row for each probe and a column for each dart. One call of Dijkstra's
    algorithm serves all probes: the graph is copied for each, and for each source an
    extra vertex leads to all its copies.
    """
    n, (tails, heads) = network.n, network.darts
    keys = tails * n + heads
    order = np.argsort(keys)
    sources, run = np.unique(pairs[:, 0], return_inverse=True)
    copies = n * np.arange(_PROBES)
    extra = n * _PROBES + np.arange(len(sources))
    degrees = np.append(np.tile(network.degree, _PROBES), np.full(len(extra), _PROBES))
    matrix = csr_matrix(
        (
            np.append(cost[:, order], np.ones(_PROBES * len(extra))),
            np.append(heads[order] + copies[:, None], sources[:, None] + copies),
            np.append(0, np.cumsum(degrees)),
        ),
        shape=(len(degrees),) * 2,
    )
    total, previous = dijkstra(matrix, indices=extra, return_predecessors=True)
    ranked = total[run[:, None], pairs[:, 1:] + copies].argsort(axis=1)
    shortlisted = copies[ranked[:, :_SHORTLIST]]

    # Walk back from all targets at once. A walk that has arrived stays at its source.
    previous[run[:, None], pairs[:, :1] + copies] = pairs[:, :1] + copies
    run = np.repeat(run, _SHORTLIST)
    walk = [(pairs[:, 1:] + shortlisted).ravel()]
    while ((back := previous[run, walk[-1]]) != walk[-1]).any():
        walk.append(back)
    vertices = np.array(walk) - shortlisted.ravel()
    path_lengths = (vertices[1:] != vertices[:-1]).sum(axis=0)
    padded = np.minimum(np.arange(len(walk) - 1)[:, None], path_lengths - 1)
    path_keys = np.take_along_axis(vertices[1:] * n + vertices[:-1], padded, axis=0)
    darts: Ints = order[np.searchsorted(keys[order], path_keys)]
    return darts
