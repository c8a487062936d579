"""Find the things that are near each other, without trying all pairs."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints

_FEW_PAIRS = 400_000
"""Up to so many, measuring every pair is quicker than building trees."""
_BATCH = 512


def as_complex(xy: Floats) -> Complexes:
    return xy[:, 0] + 1j * xy[:, 1]


def as_rows(z: Complexes) -> Floats:
    return np.column_stack([z.real, z.imag])


def kd_tree(z: Complexes) -> Any:
    from scipy.spatial import KDTree

    return KDTree(as_rows(z), balanced_tree=False)


def _meeting_discs(z: Complexes, radius: Floats) -> Iterator[tuple[Ints, Ints]]:
    """The pairs (i, j), in order, for which disc i meets disc j.

    They come in batches, so that they can be sifted without holding them all.
    """
    from scipy.spatial.distance import cdist

    n = len(z)
    if n**2 <= _FEW_PAIRS:
        apart = cdist(as_rows(z), as_rows(z))
        apart -= radius
        yield np.divmod(np.flatnonzero(apart <= radius[:, None]), max(n, 1))
        return
    others = _by_size(z, radius)
    for first in range(0, n, _BATCH):
        batch, found = slice(first, first + _BATCH), []
        for rows, tree, largest in _by_size(z[batch], radius[batch]):
            for columns, other, more in others:
                near = tree.sparse_distance_matrix(
                    other, largest + more, output_type="ndarray"
                )
                i, j = first + rows[near["i"]], columns[near["j"]]
                found.append((i * n + j)[near["v"] <= radius[i] + radius[j]])
        yield np.divmod(np.sort(np.concatenate(found)), n)


def _by_size(z: Complexes, radius: Floats) -> list[tuple[Ints, Any, float]]:
    """Group the discs, so that a few large ones do not widen every search."""
    usual = float(np.median(radius)) or float(radius.max()) or 1
    group = np.rint(np.log2(np.maximum(radius / usual, 1)))
    members = [np.flatnonzero(group == g) for g in np.unique(group)]
    return [(m, kd_tree(z[m]), float(radius[m].max())) for m in members]


def close_boxes(z: Complexes, sizes: Floats, gap: float = 0) -> tuple[Ints, Ints]:
    """The pairs i < j of boxes, centred on z, that are less than ``gap`` apart."""
    radius = np.hypot(*(sizes + gap).T) / 2
    found = []
    for i, j in _meeting_discs(z, radius):
        reach = (sizes[i] + sizes[j]) / 2 + gap
        close = (i < j) & (np.abs(as_rows(z[i] - z[j])) < reach).all(axis=1)
        found.append([i[close], j[close]])
    i, j = np.hstack(found)
    return i, j


def separating_scale(z: Complexes, sizes: Floats) -> float:
    """The least factor for z that keeps boxes centred on the points apart.

    Boxes on the same point cannot be parted and do not count.
    """
    z, merged = np.unique(z, return_inverse=True)
    if len(z) < 2:
        return 0
    boxes = np.zeros((len(z), 2))
    np.maximum.at(boxes, merged, sizes)

    def parting(i: Ints, j: Ints) -> float:
        apart = np.abs(as_rows(z[i] - z[j]))
        needed = np.full_like(apart, np.inf)
        with np.errstate(over="ignore"):
            np.divide((boxes[i] + boxes[j]) / 2, apart, out=needed, where=apart > 0)
        return float(needed.min(axis=1).max(where=i != j, initial=0))

    # Once nearest neighbours are apart, few other pairs can still overlap.
    nearest = kd_tree(z).query(as_rows(z), k=2)[1][:, 1]
    scale = parting(np.arange(len(z)), nearest)
    if not 0 < scale < np.inf:
        return scale
    return max(scale, parting(*close_boxes(z, boxes / scale)))


_FLAT = 0.999
"""The mean square of standard points that are 45 times as long as wide."""


def standardised(z: Complexes) -> tuple[Complexes, complex, float]:
    """With a mean of 0 and a root mean square of 1; and the two that they had.

    NaN stays, and does not count. If the points coincide, all is 0 but the mean.
    """
    known = ~np.isnan(z)
    first = z[known][0]
    away = z / 4 - first / 4  # Neither this nor its length can overflow.
    largest = float(np.abs(away[known]).max())
    if not largest:
        return away, complex(first), 0
    away = (away.view(np.float64) / largest).view(np.complex128)
    mean = complex(away[known].mean())
    radius = math.sqrt((np.abs(away[known] - mean) ** 2).mean())
    centre = (complex(first) / 4 + mean * largest) * 4
    return (away - mean) / radius, centre, radius * largest * 4


def is_flat(z: Complexes) -> bool:
    """Whether the points lie on a line, or nearly. NaN is left out."""
    return bool(abs(np.nanmean(standardised(z)[0] ** 2)) > _FLAT)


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
