"""The order of the edges round each vertex of a drawing."""

from __future__ import annotations

import numpy as np

from .._types import Complexes, Ints


def angular_neighbours(tail: Ints, vector: Complexes) -> Ints:
    """For each edge, the next one counter-clockwise among those with its tail.

    ``vector`` leads from the tail to the head. An only edge follows itself.
    """
    order = np.lexsort((np.angle(vector), tail))
    tail = tail[order]
    following = np.arange(1, len(tail) + 1)
    wraps = following == np.searchsorted(tail, tail, side="right")
    following[wraps] = np.searchsorted(tail, tail[wraps])
    neighbours = np.empty_like(order)
    neighbours[order] = order[following]
    return neighbours
