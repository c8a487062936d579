"""Find near pairs and overlapping boxes, and measure the spread of points.

Points are complex numbers, and sizes are (n, 2) arrays of widths and heights. Large
inputs are split into batches of nearby boxes, so that not all pairs are tried.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints

_BATCH = 128
"""A batch has at most this many boxes. Smaller batches add overhead on small graphs,
and larger ones compare more distant pairs on meshes.
"""

_MAX_PAIRS = 500_000
"""A batch is halved again if each half could have more pairs than this. That bounds the
memory where a batch is spread out. A smaller value adds overhead on dense graphs.
"""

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


def near_batches(
    a: Complexes, b: Complexes, c: Complexes, d: Complexes
) -> Iterator[tuple[Ints, Ints]]:
    """Yield batches of one set of boxes, each with the boxes of another set near it.

    The first set has the opposite corners a and b, and the second c and d. Both are
    yielded as indices. The near boxes include all that meet the batch's bounding box.
    This is the broad phase of every search for pairs: the first set is put in the order
    of a k-d tree, and halved until its parts are small.
    """
    if len(a) <= _BATCH:
        yield np.arange(len(a)), np.arange(len(c))
        return
    (own_low, own_high), (low, high) = _corners(a, b), _corners(c, d)
    parts = [(kd_tree(a + b).indices, np.arange(len(c)))]
    while parts:
        part, near = parts.pop()
        meets = low[:, near] <= own_high[:, part].max(axis=1, keepdims=True)
        meets &= high[:, near] >= own_low[:, part].min(axis=1, keepdims=True)
        near = near[meets.all(axis=0)]
        middle = len(part) // 2
        if len(part) <= _BATCH and middle * len(near) <= _MAX_PAIRS:
            yield part, near
        else:
            parts += (part[middle:], near), (part[:middle], near)


def _corners(a: Complexes, b: Complexes) -> tuple[Floats, Floats]:
    """Return the lower and upper corners of the boxes, as rows of x and y."""
    first, second = np.array([a.real, a.imag]), np.array([b.real, b.imag])
    return np.minimum(first, second), np.maximum(first, second)


def close_boxes(z: Complexes, sizes: Floats, gap: float = 0) -> tuple[Ints, Ints]:
    """Return the sorted pairs i < j of boxes round z that are under ``gap`` apart."""
    half, found = as_complex(sizes + gap) / 2, []
    for rows, columns in near_batches(z - half, z + half, z - half, z + half):
        i, j = rows[:, None], columns
        close = np.abs(z.real[i] - z.real[j]) < half.real[i] + half.real[j]
        close &= np.abs(z.imag[i] - z.imag[j]) < half.imag[i] + half.imag[j]
        found.append((i * len(z) + j)[close & (i < j)])
    return np.divmod(np.sort(np.concatenate(found)), len(z))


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
