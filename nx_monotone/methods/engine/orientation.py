"""Choose the rotation and the reflection of a finished drawing.

With initial positions, the drawing is aligned with them. Without, it follows a
reference that depends only on the order of the nodes, so that a small edit of the graph
seldom turns the picture, and it prefers a small bounding box that is wider than tall.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.geometry.points import angular_neighbours
from nx_monotone.methods.engine.network import Network

_AREA_WEIGHT = 3
"""In `upright`, a rotation costs this times the logarithm of the bounding box's area.
That cost is scaled by the square of how much it varies between rotations. So a grid or
a long drawing lies square to the page, and a round one follows `_reference`.
"""
_TALLNESS_WEIGHT = 4
"""In `upright`, a rotation costs this times the logarithm of height over width."""
_FREE_TALLNESS = 1.1
"""Up to this ratio of height to width, a drawing counts as square and pays no more."""
_SEARCH_SPANS = 2 * np.pi, 0.2, 0.004
"""The angle is refined over these spans of radians, each round the best of the last."""
_SEARCH_GRID = np.arange(-32, 32) / 64
"""`upright` tries offsets from its best angle at these shares of each search span."""
_MIN_SIDE = 1e-3
"""This share of the drawing's radius is added to the width and height of its bounding
box, in case it is flat."""


def upright(z: Complexes, rank: Ints) -> Complexes:
    """Rotate and reflect z, given each vertex's index in the order of the nodes."""
    z = z - z.mean()
    # These are the correlations of z and of its mirror image with the reference.
    agreement = np.array([z, z.conj()]) @ _reference(rank).conj()
    agreement /= np.abs(agreement).max() or 1
    angle, area_range, min_side = 0.0, 0.0, _MIN_SIDE * np.abs(z).max()
    for span in _SEARCH_SPANS:
        rotations = np.exp(1j * (angle + span * _SEARCH_GRID))
        rotated = rotations[:, None] * z
        width = np.ptp(rotated.real, axis=1) + min_side
        height = np.ptp(rotated.imag, axis=1) + min_side
        log_area = np.log(width * height)
        area_range = max(area_range, np.ptp(log_area))
        cost = _AREA_WEIGHT * area_range**2 * log_area
        cost += _TALLNESS_WEIGHT * np.log(np.maximum(height / width, _FREE_TALLNESS))
        cost = cost - (agreement[:, None] * [rotations, rotations.conj()]).real
        is_reflected, best = divmod(int(cost.argmin()), len(rotations))
        angle += span * _SEARCH_GRID[best]
    result: Complexes = rotated[best].conj() if is_reflected else rotated[best]
    return result


def flipped(z: Complexes, rank: Ints) -> Complexes:
    """Follow the reference by reflections in the axes, as nodes with boxes require."""
    z, reference = z - z.mean(), _reference(rank)
    x = -z.real if z.real @ reference.real < 0 else z.real
    y = -z.imag if z.imag @ reference.imag < 0 else z.imag
    result: Complexes = x + 1j * y
    return result


def left_to_right(network: Network, z: Complexes, arrows: Ints) -> Complexes:
    """Make most arrows of a horizontal path point right, or follow the reference.

    An edge's arrow is 1 if it leads from tail to head, -1 if back, and 0 if both ways.
    """
    forwards = arrows @ np.sign(network.vectors(z).real)
    return z * np.sign(forwards) if forwards else flipped(z, network.rank)


def aligned(z: Complexes, target: Complexes, may_reflect: bool = True) -> Complexes:
    """Rotate, and perhaps reflect, z to fit a target that is centred on the origin.

    NaN marks a point that is missing from the target.
    """
    z = z - z[~np.isnan(target)].mean()
    both = np.array([z, z.conj()])
    agreement = both.conj() @ np.nan_to_num(target)
    best = np.abs(agreement).argmax() if may_reflect else 0
    result: Complexes = both[best] * np.exp(1j * np.angle(agreement[best]))
    return result


def rotation_system(network: Network, z: Complexes, chosen: Any = slice(None)) -> Ints:
    """Return for each dart the next one counter-clockwise round its tail.

    A dart is an edge with a direction. ``chosen`` is a numpy index into
    `Network.darts`.
    """
    tails, heads = (ends[chosen] for ends in network.darts)
    return angular_neighbours(tails, z[heads] - z[tails])


def same_rotation_system(network: Network, a: Complexes, b: Complexes) -> bool:
    """Return whether a and b order the edges alike round every vertex.

    Edges with an end that is NaN in a are ignored.
    """
    is_drawn = np.tile(~np.isnan(network.vectors(a)), 2)
    in_a, in_b = (rotation_system(network, z, is_drawn) for z in (a, b))
    return np.array_equal(in_a, in_b)


def _reference(rank: Ints) -> Complexes:
    """Return a weighted point for each vertex, along a U in the order of the nodes.

    The weight (1 - t)² fades towards the last nodes, since new ones are appended there.
    Under that weight, the Jacobi polynomials x and y have a mean of 0 and are
    uncorrelated, so the reference says as much about the reflection as about the
    rotation.
    """
    t = (rank + 0.5) / len(rank)
    x, y = 4 * t - 1, 15 * t**2 - 10 * t + 1
    points: Complexes = (1 - t) ** 2 * (x + 1j * y)
    return points
