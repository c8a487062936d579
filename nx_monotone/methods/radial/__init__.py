"""Draw trees with wide angles, round the root or in a fan below it.

The directions of the edges (angles.py) make the drawing monotone and convex, whatever
their lengths. The lengths are the caller's, or they put the leaves on a circle, or they
keep the boxes of the nodes apart (boxes.py). docs/algorithms.md has the proof.
"""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, gather_from_below, sums_from_above
from nx_monotone.geometry.points import as_complex, as_rows
from nx_monotone.inputs.job import Job
from nx_monotone.methods.radial.angles import (
    shortest_drawable,
    unit_vectors,
    wide_angles,
)

_SHARE_EXPONENT = 0.4
"""An edge's share of the radius is its number of leaves to minus this power. A smaller
exponent crowds sibling leaves together, and a larger one crowds the inner nodes.
"""
_ZERO_LENGTH = 1e-3
"""A length of zero is drawn as this fraction of the shortest positive length."""
_SHARE_ONE = 2.0**36
"""Shares are summed exactly, in a fixed point in which this number stands for 1."""
_LOG_ONE = 2.0**56
"""Logarithms are summed exactly, in a fixed point in which this number stands for 1."""


def draw_radial(job: Job) -> Floats:
    """Return the (n, 2) points of the job's forest, with every root at the origin."""
    lengths = job.tree_lengths()
    return as_rows(radial_points(job.forest, lengths, job.sizes, job.is_hierarchical))


def radial_points(
    forest: Forest, lengths: Floats | None, sizes: Floats | None, hierarchical: bool
) -> Complexes:
    """Return the point of each vertex as a complex number.

    ``lengths`` has the length of the edge into each vertex, and ``sizes`` has the width
    and height of each vertex. At most one of them is used. The last argument asks for a
    hierarchical layout, in which every edge descends.
    """
    leaves = forest.subtree_sums(forest.size == 1)
    direction = unit_vectors(forest, wide_angles(forest, leaves, hierarchical))
    if lengths is not None:
        lengths = _drawable_lengths(forest, lengths, int(leaves.max()), hierarchical)
        return sums_from_above(forest.parent_or_none, direction * lengths)
    points = _leaves_on_circle(forest, leaves, direction)
    if sizes is None:
        return points
    from nx_monotone.methods.radial.boxes import separate_boxes

    min_lengths = np.abs(points - points[forest.parent])
    return separate_boxes(forest, leaves, sizes, direction, min_lengths, hierarchical)


def with_true_lengths(job: Job, points: Floats) -> Floats:
    """Give the edges of any drawing of a weighted forest their lengths.

    They keep their directions, so a monotone drawing stays monotone.
    """
    forest, lengths, z = job.forest, job.tree_lengths(), as_complex(points)
    assert lengths is not None
    leaves = int(forest.subtree_sums(forest.size == 1).max())
    lengths = _drawable_lengths(forest, lengths, leaves, job.is_hierarchical)
    vectors = np.exp(1j * np.angle(z - z[forest.parent])) * lengths
    vectors[forest.roots] = 0
    return as_rows(sums_from_above(forest.parent_or_none, vectors))


def leaf_balancing_roots(forest: Forest) -> Ints:
    """Find in each tree a vertex none of whose branches has over half of the leaves.

    Among several such vertices, the sizes of the branches decide.
    """
    weight = forest.subtree_sums(forest.is_leaf * (len(forest) + 1) + 1)
    return forest.last(2 * weight > weight[forest.root_of])


def _leaves_on_circle(forest: Forest, leaves: Ints, direction: Complexes) -> Complexes:
    """Return points that put a tree's leaves on a circle of radius sqrt(vertices)."""
    size, parent = forest.size, forest.parent_or_none
    share = np.rint(leaves**-_SHARE_EXPONENT * _SHARE_ONE).astype(np.int64)
    depth = forest.path_sums(share)
    below = gather_from_below(np.maximum, parent, depth) - depth

    # An edge takes its share, among the shares on the longest path below it, of
    # the radius that is left.
    inner = (size > 1) & (parent >= 0)
    odds = np.where(inner, share / np.maximum(below, 1), 0)
    spent = np.rint(np.log1p(odds) * _LOG_ONE).astype(np.int64)
    left = np.exp(forest.path_sums(spent) / -_LOG_ONE)
    points = sums_from_above(parent, direction * left * odds)

    # A leaf's edge runs from its parent's point to the unit circle.
    along = (points * direction.conj()).real
    reach = np.sqrt(along**2 + 1 - np.abs(points) ** 2) - along
    points += np.where(size == 1, reach * direction, 0)
    points *= np.sqrt(size[forest.root_of])
    return points


def _drawable_lengths(
    forest: Forest, lengths: Floats, leaves: int, hierarchical: bool
) -> Floats:
    """Return the caller's lengths, with zeros and those too short for floats raised."""
    positive = lengths[lengths > 0]
    if not len(positive):
        return np.ones_like(lengths)
    shortest = shortest_drawable(forest, lengths, 1 / leaves, hierarchical)
    lengths = np.where(lengths > 0, lengths, _ZERO_LENGTH * positive.min())
    return np.maximum(lengths, shortest)
