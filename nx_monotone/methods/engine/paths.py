"""Find the pairs of vertices that no monotone path joins, and their best paths.

A path is monotone if the angles of its edges span less than pi. A pair without such a
path is *violated*. A *dart* is an edge with a direction, numbered as in `Network`.

To find the violated pairs, choose a direction as "up", and point every edge upwards.
That gives a DAG, whose paths are monotone. Its reachability is computed by one sweep
from the bottom to the top, in which each vertex collects the bit sets of its lower
neighbours. The DAG changes only when the direction turns past an edge, so at most m
directions have to be tried, and numpy sweeps many of them at once.

For a sample of these pairs, `straightest_paths` finds the paths that are nearest to
monotone, whose sharpest turns the caller then penalises. Under each of a few *probe*
directions, an edge costs the square of the angle by which it points backwards, and
Dijkstra's algorithm finds the cheapest path.
"""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, pi, tau
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.methods.engine.lbfgs import Array
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.engine.work import DIJKSTRA_ITEM, SWEEP_EDGE, SWEEP_WORD

_SWEEP_SIZE = 1_000_000
"""One sweep holds about this many array entries. More overflow the cache, and with
fewer the time goes into Python's loop over the edges."""
_DENSE_ANGLES = 32
"""In a dense graph, a sweep is enlarged to hold this many angles."""
_MAX_SWEEP_SIZE = 4_000_000
"""No sweep is enlarged beyond this many entries, which bounds the memory."""

_SOURCES = 60
"""`sample_pairs` returns at most this many different sources. Each costs a run of
Dijkstra's algorithm, but with too few the repair needs more rounds."""

_TARGETS = 8
"""`sample_pairs` returns at most this many pairs with the same source."""

_PROBES = 12
"""This many probe directions are tried. With too few, the best path is often missed."""

_SHORTLIST = 5
"""The cheapest paths of this many probes are compared by how far their angles exceed a
half-plane of their own, which Dijkstra's algorithm cannot see.
"""

_PROBE_MARGIN = 0.1
"""An edge starts to cost this many radians before it points backwards, to make up for
the gaps between the probes."""

_COST_PER_EDGE = 1e-4
"""This small cost breaks ties in favour of the path with fewer edges."""


class Paths(NamedTuple):
    """Each path is a column. A short one is padded by repeating its last entry.

    The darts point from the source to the target, but are listed from the target back.
    """

    darts: Ints
    angles: Floats
    """The angle of each dart is counted from the middle of its path's span."""


def violated_pairs(
    network: Network,
    z: Complexes,
    resolution: float,
    give_up: Callable[[], bool] | None = None,
) -> Ints:
    """Return rows (u, v), u < v, without a path that stays monotone after rounding.

    Rounding may later move each point by ``network.rounding``. The directions are
    binned by ``resolution`` radians, and one of each bin is tried. So a pair may also
    be listed if the directions of its best path span more than pi - 2 ``resolution``.
    So may any pair that is still unsettled when ``give_up`` returns true.
    """
    angles = _sweep_angles(network, z, resolution)
    involved, is_violated = np.arange(network.n), ~np.eye(network.n, dtype=np.bool_)
    size = np.clip(_DENSE_ANGLES * network.m, _SWEEP_SIZE, _MAX_SWEEP_SIZE)
    while len(angles) and len(involved):
        # Each sweep takes evenly spaced angles, and so settles most of the pairs.
        entries_per_angle = max(network.m, network.n * len(involved) // 64)
        chosen = slice(None, None, ceil(len(angles) * entries_per_angle / size))
        bits = np.bitwise_or.reduce(_sweep(network, z, angles[chosen], involved), 1)
        angles = np.delete(angles, chosen)
        reaches = _unpacked(bits[involved], len(involved))
        is_violated &= ~(reaches | reaches.T)
        # The next sweep needs a bit only for the vertices that are still in a pair.
        remains = is_violated.any(axis=1)
        involved, is_violated = involved[remains], is_violated[remains][:, remains]
        if give_up and give_up():
            break
    pairs: Ints = involved[np.argwhere(np.triu(is_violated))]
    return pairs


def reachability(network: Network, z: Complexes, angles: Floats, starts: Ints) -> Bools:
    """Return whether a rising path leads from each start to each vertex.

    The shape is (vertices, angles, starts). Each angle is that of the horizontal.
    """
    return _unpacked(_sweep(network, z, angles, starts), len(starts))


def _sweep_angles(network: Network, z: Complexes, resolution: float) -> Floats:
    """Return angles for the horizontal that no edge can turn past by rounding."""
    vector = network.vectors(z)
    max_turn = network.rounding / (np.abs(vector).min() + np.finfo(float).tiny)
    edge_angle = np.sort(np.angle(vector) % pi)
    gap = np.diff(edge_angle, append=edge_angle[0] + pi)
    midway: Floats = (edge_angle + gap / 2)[gap / 2 > max_turn]
    return midway[np.unique(midway // resolution, return_index=True)[1]]


def _sweep(network: Network, z: Complexes, angles: Floats, starts: Ints) -> Array:
    """Return bit sets of the starts that reach each vertex by a rising path.

    The result has the shape (vertices, angles, words of 64 bits).
    """
    count, words = len(angles), ceil(len(starts) / 64)
    # Sorting the edges costs as much as two more words.
    network.work.add(network.m * (SWEEP_EDGE + SWEEP_WORD * count * (words + 2)))
    own = np.zeros((network.n, 64 * words), dtype=np.bool_)
    own[starts, np.arange(len(starts))] = True
    # Row v * count + k belongs to vertex v under angle k.
    bits = np.packbits(own, axis=1).view(np.uint64).repeat(count, axis=0)
    # Assigning whole rows as opaque records is several times quicker.
    record = np.dtype((np.void, 8 * words))
    records = bits.view(record)

    darts = _rising_darts(network, z, angles)
    lower, upper = (
        (count * end).take(darts) + np.arange(count) for end in network.darts
    )
    for below, above in zip(lower, upper):
        merged = bits.take(below, axis=0)
        merged |= bits.take(above, axis=0)
        records.put(above, merged.view(record))
    return bits.reshape(network.n, count, words)


def _rising_darts(network: Network, z: Complexes, angles: Floats) -> Ints:
    """Return a column for each angle, with the m rising darts by height of head.

    Each dart gets an integer key: the rank of its head by height, followed by the bits
    of its own number. Darts i and i + m are opposite, and the one with the larger key
    rises. Sorting the keys is several times quicker than an argsort.
    """
    n, m = network.n, network.m
    shift = (2 * m).bit_length()
    dtype = np.min_scalar_type(n << shift)
    height = np.column_stack([-np.sin(angles), np.cos(angles)]) @ [z.real, z.imag]
    rank = np.empty(height.shape, dtype)
    np.put_along_axis(rank, height.argsort(axis=1), np.arange(n) << shift, axis=1)
    keys = rank.take(network.darts[1], axis=1)
    keys += np.arange(2 * m, dtype=dtype)
    rising = np.maximum(keys[:, :m], keys[:, m:])
    rising.sort(axis=1)
    rising &= (1 << shift) - 1
    darts: Ints = rising.T.astype(np.int64, order="C")
    return darts


def _unpacked(bits: Array, count: int) -> Bools:
    return np.unpackbits(bits.view(np.uint8), axis=-1, count=count).view(np.bool_)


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

    # The angles are unwrapped by adding up the turns along each path, so a penalty
    # undoes the turns that the path makes. Swinging one edge over the next is often a
    # smaller move, but it would undo the work of earlier rounds.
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
    network.work.add(DIJKSTRA_ITEM * len(sources) * _PROBES * (n + network.m))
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
