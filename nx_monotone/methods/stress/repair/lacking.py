"""Find the pairs of vertices that no monotone path joins.

A direction points every edge upwards, and so makes the graph a DAG. Taken from the
bottom up, each vertex is reached by whatever reaches its lower neighbours: a set of
bits. One sweep serves many directions at once.
"""

from __future__ import annotations

from math import ceil, pi

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.methods.stress.descent import Array
from nx_monotone.methods.stress.network import Network

_SWEEP_SIZE = 1_500_000
"""Directions times edges, or times words of bits, in one sweep. It bounds memory.

Twice as many overflow the cache, and can take half as long again.
"""


def lacking_pairs(network: Network, z: Complexes, resolution: float) -> Ints:
    """Rows (u, v), u < v, without a path that is monotone by a margin for rounding.

    A pair may be listed too if its path turns to within ``resolution`` of pi.
    """
    directions = _directions(network, z, resolution)
    each = max(network.m, network.n**2 // 64)
    sweeps = min(ceil(len(directions) * each / _SWEEP_SIZE), len(directions))
    among, lacking = np.arange(network.n), ~np.eye(network.n, dtype=np.bool_)
    for first in range(sweeps):
        if first:  # Only the vertices that still lack a path need a bit.
            left = lacking.any(axis=1)
            among, lacking = among[left], lacking[left][:, left]
        if not len(among):
            break
        bits = _sweep(network, z, directions[first::sweeps], among, among)
        reaches = _unpacked(np.bitwise_or.reduce(bits), len(among))
        lacking &= ~(reaches | reaches.T)
    pairs = np.column_stack(np.divmod(np.flatnonzero(lacking), max(len(among), 1)))
    found: Ints = among[pairs[pairs[:, 0] < pairs[:, 1]]]
    return found


def reached(network: Network, z: Complexes, directions: Floats, starts: Ints) -> Bools:
    """For each direction, vertex and start: whether a path rises from the start."""
    bits = _sweep(network, z, directions, starts, np.arange(network.n))
    return _unpacked(bits, len(starts))


def _directions(network: Network, z: Complexes, resolution: float) -> Floats:
    """Angles of level lines, each midway between two edges that cannot turn past it."""
    vector = network.vectors(z)
    margin = network.rounding / (np.abs(vector).min() + np.finfo(float).tiny)
    angle = np.sort(np.angle(vector) % pi)
    gap = np.diff(angle, append=angle[0] + pi)
    middle: Floats = (angle + gap / 2)[gap / 2 > margin]
    return middle[np.unique(middle // resolution, return_index=True)[1]]


def _sweep(
    network: Network, z: Complexes, directions: Floats, among: Ints, ends: Ints
) -> Array:
    """For each direction and end, a bit for each vertex ``among`` some below it."""
    from scipy.sparse import coo_matrix

    n, count = network.n, len(directions)
    height = (z * np.exp(-1j * directions)[:, None]).imag
    # A row for each vertex under each direction, the lowest vertices first.
    row = np.empty((count, n), dtype=np.int32)
    rows = np.arange(n * count).reshape(n, count).T
    np.put_along_axis(row, height.argsort(axis=1), rows, axis=1)
    tail, head = row[:, network.tail], row[:, network.head]
    upper, lower = (np.append(row, end(tail, head)) for end in (np.maximum, np.minimum))
    pairs = coo_matrix((np.ones(len(upper), dtype=np.bool_), (upper, lower)))
    pairs.has_canonical_format = True  # No pair is there twice, so none need be sought.
    below = pairs.tocsr()
    starts, sources = below.indptr.astype(np.intp), below.indices.astype(np.intp)

    size, words = len(among), ceil(len(among) / 64)
    own = np.packbits(np.eye(size, 64 * words, dtype=np.bool_), axis=1)
    bits = np.zeros((n * count, words), dtype=np.uint64)
    bits[row[:, among]] = own.view(np.uint64)
    for first in range(count, n * count, count):
        level = starts[first : first + count + 1]
        gathered = bits.take(sources[level[0] : level[-1]], axis=0)
        out = bits[first : first + count]
        np.bitwise_or.reduceat(gathered, level[:-1] - level[0], out=out)
    return bits.take(row[:, ends], axis=0)


def _unpacked(bits: Array, count: int) -> Bools:
    return np.unpackbits(bits.view(np.uint8), axis=-1, count=count).view(np.bool_)
