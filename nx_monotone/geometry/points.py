"""Queries on points in the plane: near pairs, overlapping boxes, spread and order.

Points are complex numbers, and sizes are (n, 2) arrays of widths and heights. Large
inputs go through k-d trees, so that not all pairs are tried.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints

_MAX_DENSE_PAIRS = 400_000
"""Up to this many pairs, measuring all of them is quicker than building k-d trees."""
_BATCH = 512
"""This many discs are looked up at once. More take more memory, and fewer more time."""
_MIN_FLATNESS = 0.999
"""Standardised points count as a line if the mean of their complex squares has a larger
modulus than this, which means that they are over 45 times as long as wide.
"""


def as_complex(xy: Floats) -> Complexes:
    return xy[:, 0] + 1j * xy[:, 1]


def as_rows(z: Complexes) -> Floats:
    return np.column_stack([z.real, z.imag])


def kd_tree(z: Complexes) -> Any:
    """Return a `scipy.spatial.KDTree` of the points. scipy is imported on first use."""
    from scipy.spatial import KDTree

    return KDTree(as_rows(z), balanced_tree=False)


def _meeting_discs(z: Complexes, radius: Floats) -> Iterator[tuple[Ints, Ints]]:
    """Yield the pairs (i, j), in sorted order, for which disc i meets disc j.

    They come in batches, so that they can be filtered without storing them all.
    """
    from scipy.spatial.distance import cdist

    n = len(z)
    if n**2 <= _MAX_DENSE_PAIRS:
        apart = cdist(as_rows(z), as_rows(z))
        apart -= radius
        yield np.divmod(np.flatnonzero(apart <= radius[:, None]), max(n, 1))
        return
    others = _by_size(z, radius)
    for first in range(0, n, _BATCH):
        batch, found = slice(first, first + _BATCH), []
        for rows, tree, largest in _by_size(z[batch], radius[batch]):
            for columns, other, other_largest in others:
                near = tree.sparse_distance_matrix(
                    other, largest + other_largest, output_type="ndarray"
                )
                i, j = first + rows[near["i"]], columns[near["j"]]
                found.append((i * n + j)[near["v"] <= radius[i] + radius[j]])
        yield np.divmod(np.sort(np.concatenate(found)), n)


def _by_size(z: Complexes, radius: Floats) -> list[tuple[Ints, Any, float]]:
    """Group the discs by size, so that a few large ones do not widen every search.

    Each group has its indices, its k-d tree and its largest radius.
    """
    typical = float(np.median(radius)) or float(radius.max()) or 1
    group = np.rint(np.log2(np.maximum(radius / typical, 1)))
    members = [np.flatnonzero(group == g) for g in np.unique(group)]
    return [(m, kd_tree(z[m]), float(radius[m].max())) for m in members]


def close_boxes(z: Complexes, sizes: Floats, gap: float = 0) -> tuple[Ints, Ints]:
    """Return the pairs i < j of boxes, centred on z, that are under ``gap`` apart."""
    radius = np.hypot(*(sizes + gap).T) / 2
    found = []
    for i, j in _meeting_discs(z, radius):
        reach = (sizes[i] + sizes[j]) / 2 + gap
        close = (i < j) & (np.abs(as_rows(z[i] - z[j])) < reach).all(axis=1)
        found.append([i[close], j[close]])
    i, j = np.hstack(found)
    return i, j


def separating_scale(z: Complexes, sizes: Floats) -> float:
    """Return the least factor for z that keeps boxes centred on the points apart.

    Two boxes on the same point cannot be separated, and are not compared.
    """
    z, merged = np.unique(z, return_inverse=True)
    if len(z) < 2:
        return 0
    boxes = np.zeros((len(z), 2))
    np.maximum.at(boxes, merged, sizes)

    def scale_for(i: Ints, j: Ints) -> float:
        apart = np.abs(as_rows(z[i] - z[j]))
        needed = np.full_like(apart, np.inf)
        with np.errstate(over="ignore"):
            np.divide((boxes[i] + boxes[j]) / 2, apart, out=needed, where=apart > 0)
        return float(needed.min(axis=1).max(where=i != j, initial=0))

    # Once nearest neighbours are apart, few other pairs can still overlap.
    nearest = kd_tree(z).query(as_rows(z), k=2)[1][:, 1]
    scale = scale_for(np.arange(len(z)), nearest)
    if not 0 < scale < np.inf:
        return scale
    return max(scale, scale_for(*close_boxes(z, boxes / scale)))


def standardised(z: Complexes) -> tuple[Complexes, complex, float]:
    """Return the points with mean 0 and radius 1, and their former mean and radius.

    The radius is the root mean square distance from the mean. NaN is kept and ignored.
    If all points coincide, the new points and the radius are 0.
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
    """Return whether the points lie on a line, or nearly so. NaN is ignored."""
    return bool(abs(np.nanmean(standardised(z)[0] ** 2)) > _MIN_FLATNESS)


def angular_neighbours(tail: Ints, vector: Complexes) -> Ints:
    """Return for each edge the next one counter-clockwise round the same tail.

    ``vector`` leads from the tail to the head. A tail's only edge follows itself.
    """
    order = np.lexsort((np.angle(vector), tail))
    tail = tail[order]
    following = np.arange(1, len(tail) + 1)
    wraps = following == np.searchsorted(tail, tail, side="right")
    following[wraps] = np.searchsorted(tail, tail[wraps])
    neighbours = np.empty_like(order)
    neighbours[order] = order[following]
    return neighbours
