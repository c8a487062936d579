"""Let the vertices that lack most paths hop to where they lack fewer.

A leaf that points into a face has to get past other edges, and no bend takes it there.
"""

from __future__ import annotations

from math import tau

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.methods.stress.hops import culprits, landings
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.repair.lacking import lacking_pairs, reached

_DIRECTIONS = tau * (np.arange(128) + 0.37) / 128
"""To judge a landing under. None is level with the edges of a lattice."""
_FEWEST, _VERTICES_EACH = 4, 50
"""Hops at once, and one more for so many vertices. More gain nothing."""
_MOST_EDGES = 8
"""Of a vertex that hops: each of its neighbours costs a bit in every row of a sweep."""


def hopped(
    objective: Objective, z: Complexes, lacking: Ints, price: float, resolution: float
) -> tuple[Complexes, Ints]:
    """The drawing and its lacking pairs; as they were, unless those become fewer.

    A hop may break paths that pass through the vertex. Unchecked, it and the bends
    undo each other's work round after round.
    """
    network = objective.network
    movers = culprits(network, lacking, _FEWEST + network.n // _VERTICES_EACH)
    movers = movers[network.degree[movers] <= _MOST_EDGES]
    moved = _landed(objective, z, movers, lacking, price) if len(movers) else z
    left = lacking_pairs(network, moved, resolution) if (moved != z).any() else lacking
    return (moved, left) if len(left) < len(lacking) else (z, lacking)


def _landed(
    objective: Objective, z: Complexes, movers: Ints, lacking: Ints, price: float
) -> Complexes:
    """A path from a vertex is an edge that rises, and a path on from that neighbour."""
    network = objective.network
    starts = np.unique(np.concatenate([network.neighbours(v) for v in movers]))
    reach = reached(network, z, _DIRECTIONS, starts).swapaxes(1, 2)
    moved, unturn = z.copy(), np.exp(-1j * _DIRECTIONS)[:, None]
    for v in movers.tolist():
        near = network.neighbours(v)
        if (moved[near] != z[near]).any():
            continue
        places, costs = landings(objective, moved, v)
        rises = ((z[near] - places[:, None, None]) * unturn).imag > 0
        onwards = reach[:, np.searchsorted(starts, near)]
        paths = np.tensordot(rises.astype(np.float32), onwards.astype(np.float32))
        mended = (lacking == v).sum() - (np.delete(paths, v, axis=1) == 0).sum(axis=1)
        gain = np.where(mended > 0, price * mended - costs + costs[0], 0)
        gain[0] = 0
        moved[v] = places[gain.argmax()]
    return moved
