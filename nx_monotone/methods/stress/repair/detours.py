"""For some pairs that lack a monotone path, find the path that is easiest to mend."""

from __future__ import annotations

from math import pi, tau
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.methods.stress.network import Network

_SOURCES, _TARGETS = 60, 8
"""Of one round. Each source costs a search; a few targets show all that it lacks."""
_PROBES = 12
"""Directions to search under. With half as many, 15% fewer repairs finish."""
_CANDIDATES = 5
"""A search cannot see which way a path turns, so the best few are looked at again."""
_EARLY = 0.1
"""Radians before a right angle at which an edge starts to cost: probes are few."""
_STEP_COST = 1e-4
"""Of equally good paths, the shortest is taken."""


class Detours(NamedTuple):
    """A column for each path, padded by repeats of its last dart."""

    darts: Ints
    headings: Floats
    """Each dart's angle, from the middle of the path's range of angles."""


def sample_pairs(lacking: Ints, rng: np.random.Generator) -> Ints:
    """Rows (source, target), at random. The source is the end that lacks more paths."""
    pairs = rng.permutation(lacking)
    count = np.bincount(pairs.ravel())[pairs]
    pairs = np.where(count[:, :1] < count[:, 1:], pairs[:, ::-1], pairs)
    first_seen = np.sort(np.unique(pairs[:, 0], return_index=True)[1])
    sources = pairs[first_seen[:_SOURCES], 0]
    return np.concatenate([pairs[pairs[:, 0] == u][:_TARGETS] for u in sources])


def least_bent(
    network: Network, z: Complexes, pairs: Ints, rng: np.random.Generator
) -> Detours:
    """An edge costs the square of its angle beyond a right angle to the path's way."""
    probes = np.exp(1j * tau * (np.arange(_PROBES) + rng.random()) / _PROBES)
    vector = network.vectors(z)
    vector = np.append(vector, -vector)
    beyond = np.abs(np.angle(vector * probes[:, None])) - pi / 2 + _EARLY
    darts = _cheapest_paths(network, np.maximum(beyond, 0) ** 2 + _STEP_COST, pairs)

    # Adding up the turns keeps the order of the edges round each vertex. To swing one
    # edge over another is often less work, but undoes the paths mended before.
    headings = np.angle(vector)[darts]
    turns = np.diff(headings, axis=0)
    headings[1:] -= tau * np.cumsum(np.rint(turns / tau), axis=0)
    headings -= (headings.max(axis=0) + headings.min(axis=0)) / 2
    cost = np.maximum(np.abs(headings) - pi / 2, 0) ** 2
    cost[1:] *= darts[1:] != darts[:-1]
    best = cost.sum(axis=0).reshape(len(pairs), -1).argmin(axis=1)
    best += _CANDIDATES * np.arange(len(pairs))
    return Detours(darts[:, best], headings[:, best])


def _cheapest_paths(network: Network, cost: Floats, pairs: Ints) -> Ints:
    """For each pair, the darts of its paths under the best few rows of ``cost``.

    One run of Dijkstra serves all the rows: the graph is copied for each, and an extra
    vertex leads to all the copies of a source.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    n, (tails, heads) = network.n, network.darts
    keys = tails * n + heads
    order = np.argsort(keys)
    sources, search = np.unique(pairs[:, 0], return_inverse=True)
    copies = n * np.arange(len(cost))
    extra = np.arange(len(sources)) + n * len(cost)
    degrees = np.append(
        np.tile(network.degree, len(cost)), np.full(len(extra), len(cost))
    )
    matrix = csr_matrix(
        (
            np.append(cost[:, order], np.ones(len(cost) * len(extra))),
            np.append(heads[order] + copies[:, None], sources[:, None] + copies),
            np.append(0, np.cumsum(degrees)),
        ),
        shape=(len(degrees),) * 2,
    )
    total, previous = dijkstra(matrix, indices=extra, return_predecessors=True)
    ranked = total[search[:, None], pairs[:, 1:] + copies].argsort(axis=1)
    copy = copies[ranked[:, :_CANDIDATES]]
    previous[search[:, None], pairs[:, :1] + copies] = pairs[:, :1] + copies

    # Walk back from the targets. Those that have arrived stay at their source.
    search = np.repeat(search, _CANDIDATES)
    walk = [(pairs[:, 1:] + copy).ravel()]
    while ((back := previous[search, walk[-1]]) != walk[-1]).any():
        walk.append(back)
    vertices = np.array(walk) - copy.ravel()
    moving = vertices[1:] != vertices[:-1]
    step = np.minimum(np.arange(len(moving))[:, None], moving.sum(axis=0) - 1)
    wanted = np.take_along_axis(vertices[1:] * n + vertices[:-1], step, axis=0)
    darts: Ints = order[np.searchsorted(keys[order], wanted)]
    return darts
