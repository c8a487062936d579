"""Find the *violated pairs* of a drawing: those that no monotone path joins.

Choose a direction as "up", and point every edge upwards. That gives a DAG, whose paths
are monotone. Its reachability is computed by one sweep from the bottom to the top, in
which each vertex collects the bit sets of its lower neighbours. The DAG changes only
when the direction turns past an edge, so at most m directions have to be tried, and
numpy sweeps many of them at once.
"""

from __future__ import annotations

from math import ceil, pi

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.methods.stress.lbfgs import Array
from nx_monotone.methods.stress.network import Network

_SWEEP_SIZE = 1_000_000
"""One sweep holds about this many array entries. More overflow the cache, and with
fewer the time goes into Python's loop over the edges."""
_DENSE_ANGLES = 32
"""In a dense graph, a sweep is enlarged to hold this many angles."""
_MAX_SWEEP_SIZE = 4_000_000
"""No sweep is enlarged beyond this many entries, which bounds the memory."""


def violated_pairs(network: Network, z: Complexes, resolution: float) -> Ints:
    """Return rows (u, v), u < v, without a path that stays monotone after rounding.

    Only one direction is tried in every ``resolution`` radians. So a pair may also be
    listed if the directions of its best path span more than pi - ``resolution``.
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
    of its own number. Sorting those is several times quicker than an argsort.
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
