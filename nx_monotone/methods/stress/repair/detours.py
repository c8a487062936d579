"""Find the pairs that lack a monotone path, and the path that is easiest to mend."""

from __future__ import annotations

from math import pi, tau

import numpy as np

from ...._types import Complexes, Floats, Ints
from ....geometry.reach import unjoined_pairs
from ..network import Network

_MARGIN = 1e-4
_PROBES = 16
_MOST_STEPS = 4000
"""Of the turning cone. A graph with more edges has paths enough."""


def lacking_pairs(network: Network, z: Complexes) -> Ints:
    """Rows (u, v) with no path that is monotone by a margin that survives rounding."""
    vector = network.vectors(z)
    margin = min(max(_MARGIN, network.rounding / (np.abs(vector).min() + 1e-300)), 3)
    angle = np.angle(vector)
    columns = *network.darts, np.append(angle, angle + pi)
    darts = list(zip(*(column.tolist() for column in columns)))
    steps = min(len(darts), _MOST_STEPS)
    found = unjoined_pairs(network.n, darts, pi, pi - margin, steps)
    return np.concatenate([np.empty((0, 2), dtype=np.int64), *found])


def nearest_pairs(pairs: Ints, distance: Floats) -> Ints:
    """Near pairs first, from only a few sources, as each source costs a search."""
    n = len(distance)
    pairs = pairs[np.argsort(distance[*pairs.T], kind="stable")[: 40 * n]]
    count = np.bincount(pairs.ravel())[pairs]
    pairs = np.where(count[:, :1] < count[:, 1:], pairs[:, ::-1], pairs)
    targets: dict[int, list[int]] = {}
    most = 16 + n // 50
    for u, v in pairs.tolist():
        if u in targets or (v not in targets and len(targets) < most):
            targets.setdefault(u, []).append(v)
        elif v in targets:
            targets[v].append(u)
    return np.array([(u, v) for u, row in targets.items() for v in row[:20]])


def least_bent(
    network: Network,
    z: Complexes,
    anchor: Complexes | None,
    pairs: Ints,
    round_: int,
    may_cross: bool,
) -> tuple[Ints, Floats]:
    """For each pair's path: its two extreme darts, and their angle beyond pi.

    A path is sought under each of several probe directions, new ones every round. An
    edge costs the square of its angle beyond a right angle. With an ``anchor``, a
    monotone drawing, the path should be monotone there: such paths never conflict.
    """
    probes = np.exp(-1j * tau * (np.arange(_PROBES) + 0.618 * round_) / _PROBES)
    now = network.vectors(z)
    before = now if anchor is None else network.vectors(anchor)
    heading = np.angle(np.append(before, -before) * probes[:, None])
    since = np.tile(np.angle(now / before), 2)
    cost = np.maximum(np.abs(heading + since) - pi / 2 + 0.1, 0) ** 2 + 1e-4
    if anchor is not None:
        cost += 100 * np.maximum(np.abs(heading) - pi / 2, 0) ** 2
    darts, probe = _cheapest_paths(network, cost, pairs)

    # Adding up the turns keeps the order of the edges round each vertex. Swinging one
    # edge over another tends to break the next path, so it must save a radian.
    swung = heading[probe, darts]
    angle = np.unwrap(swung, axis=0) + since[darts]
    if may_cross and anchor is None:
        angle = np.where(
            np.ptp(angle, axis=0) > np.ptp(swung, axis=0) + 1, swung, angle
        )
    extremes = np.array([angle.argmin(axis=0), angle.argmax(axis=0)])
    return np.take_along_axis(darts, extremes, axis=0).T, np.ptp(angle, axis=0) - pi


def _cheapest_paths(network: Network, cost: Floats, pairs: Ints) -> tuple[Ints, Ints]:
    """A column of darts for each pair, padded by repeats, and the probe that it is for.

    One run of Dijkstra serves all the probes: the graph is copied for each row of
    ``cost``, and an extra vertex leads to all the copies of a source.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    n, (tails, heads) = network.n, network.darts
    order = np.lexsort((heads, tails))
    sources, row = np.unique(pairs[:, 0], return_inverse=True)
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
    copy = copies[total[row[:, None], pairs[:, 1:] + copies].argmin(axis=1)]

    keys = (tails * n + heads)[order]
    at, dart, darts = pairs[:, 1], np.zeros(len(pairs), dtype=np.int64), []
    while (going := at != pairs[:, 0]).any():
        back = np.where(going, previous[row, at + copy] - copy, at)
        dart = np.where(going, np.searchsorted(keys, back * n + at), dart)
        darts.append(dart)
        at = back
    return order[np.array(darts)], copy // n
