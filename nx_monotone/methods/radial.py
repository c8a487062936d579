"""Evenly spaced directions for the leaves, and any lengths for the edges."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._types import Floats, Ints
from ..reading.job import Job
from ..trees.doubling import gather_from_below, sums_from_above
from ..trees.forest import Forest, prefix_sums

_CROWDING = 0.3
"""An edge's share of the radius goes with its number of leaves to minus this power.

At 0 the leaves of a fan crowd together; from about 0.5 the inner nodes do.
"""
_FIXED_ONE = 2.0**36


def radial(job: Job) -> Floats:
    return radial_points(job.forest, job.tree_lengths())


def radial_points(forest: Forest, lengths: Floats | None = None) -> Floats:
    """``lengths`` are those of the edges into each vertex; else they suit the eye."""
    parent = forest.parent.copy()
    parent[forest.roots] = -1
    leaves = forest.subtree_sums(forest.size == 1)
    direction = np.exp(1j * _angles(forest, leaves))
    direction[forest.roots] = 0
    for part in direction.real, direction.imag:
        part[np.abs(part) < 1e-15] = 0  # Plots would magnify a path's sideways noise.
    if lengths is None:
        points = _within_circle(forest, parent, leaves, direction)
    else:
        lengths = _drawable(forest, parent, lengths, int(leaves.max()))
        points = sums_from_above(parent, direction * lengths)
    return np.column_stack([points.real, points.imag])


def leaf_balancing_roots(forest: Forest) -> Ints:
    """In each tree, a vertex none of whose branches holds over half of the leaves.

    Among several, the sizes of the branches decide.
    """
    weight = forest.subtree_sums(forest.is_leaf * (len(forest) + 1) + 1)
    return forest.last(2 * weight > weight[forest.root_of])


def _angles(forest: Forest, leaves: Ints) -> Floats:
    """Each leaf gets an equal slot of the circle; an edge points at its leaves' middle.

    A branch with over half of the leaves is squeezed into half of the circle.
    """
    total = leaves[forest.root_of]
    heavy = (2 * leaves > total) & (forest.parent == forest.root_of)
    heavy[forest.roots] = False
    in_heavy = forest.path_sums(heavy) > 0
    most = forest.spread(np.add.reduceat(leaves * heavy, forest.roots))
    slot = np.where(in_heavy, np.maximum(total - most, 1), np.maximum(most, 1))
    before = prefix_sums(slot * (forest.size == 1))
    circle = np.where(most > 0, 2 * most * np.maximum(total - most, 1), total)
    middle = before[:-1] + before[forest.end] - 2 * before[forest.root_of]
    return np.pi * middle / circle


def _within_circle(
    forest: Forest, parent: Ints, leaves: Ints, direction: NDArray[np.complex128]
) -> NDArray[np.complex128]:
    """Put the leaves on a circle whose area goes with the size of the tree."""
    size = forest.size
    share = np.rint(leaves**-_CROWDING * _FIXED_ONE).astype(np.int64)
    depth = forest.path_sums(share)
    below = gather_from_below(np.maximum, parent, depth) - depth

    # An edge takes its share, among the shares on the longest path below it, of
    # the radius that is left.
    inner = (size > 1) & (parent >= 0)
    odds = np.where(inner, share / np.maximum(below, 1), 0)
    left = np.exp(-sums_from_above(parent, np.log1p(odds)))
    points = sums_from_above(parent, direction * left * odds)

    # A leaf's edge runs from its parent's point to the unit circle.
    along = (points * direction.conj()).real
    reach = np.sqrt(along**2 + 1 - np.abs(points) ** 2) - along
    points += np.where(size == 1, reach * direction, 0)
    points *= np.sqrt(size[forest.root_of])
    return points


def _drawable(forest: Forest, parent: Ints, lengths: Floats, leaves: int) -> Floats:
    """Lengthen the edges that are too short for floats to hold their direction."""
    positive = lengths[lengths > 0]
    if not len(positive):
        return np.ones_like(lengths)
    extent = sums_from_above(parent, lengths).max() * np.sqrt(len(forest.roots))
    shortest = 1e-13 * leaves * extent
    lengths = np.where(lengths > 0, lengths, positive.min() / 1000)
    return np.where(lengths > shortest, lengths, shortest)
