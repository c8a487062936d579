"""Wide angles round a root or in a fan below it, and any lengths for the edges."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.doubling import sums_from_above
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import as_rows
from nx_monotone.inputs.job import Job
from nx_monotone.methods.radial.angles import unit_vectors, wide_angles
from nx_monotone.methods.radial.lengths import drawable, within_circle


def draw_radial(job: Job) -> Floats:
    return as_rows(
        radial_points(job.forest, job.tree_lengths(), job.sizes, job.is_hierarchical)
    )


def radial_points(
    forest: Forest, lengths: Floats | None, sizes: Floats | None, hangs: bool
) -> Complexes:
    """Given the length of the edge into each vertex, or its box, or neither."""
    parent = forest.parent_or_none
    leaves = forest.subtree_sums(forest.size == 1)
    direction = unit_vectors(forest, wide_angles(forest, leaves, hangs))
    if lengths is not None:
        lengths = drawable(forest, lengths, int(leaves.max()), hangs)
        return sums_from_above(parent, direction * lengths)
    points = within_circle(forest, parent, leaves, direction)
    if sizes is None:
        return points
    from nx_monotone.methods.radial.boxes import make_room

    least = np.abs(points - points[forest.parent])
    return make_room(forest, leaves, sizes, direction, least, hangs)


def leaf_balancing_roots(forest: Forest) -> Ints:
    """In each tree, a vertex none of whose branches holds over half of the leaves.

    Among several, the sizes of the branches decide.
    """
    weight = forest.subtree_sums(forest.is_leaf * (len(forest) + 1) + 1)
    return forest.last(2 * weight > weight[forest.root_of])
