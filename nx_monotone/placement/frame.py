"""Put the drawings of a graph's components where the caller's positions have them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import as_complex, as_rows, kd_tree, standardised
from nx_monotone.inputs.job import Job
from nx_monotone.placement.packing import pack, tight_gap
from nx_monotone.placement.separation import separated

_WIDEST = 1e6
"""In gaps: the most that components lie apart, so that floats keep their details."""


class Frame(NamedTuple):
    """From a drawing's own units to the caller's."""

    origin: Floats
    unit: float


def in_frame(job: Job, points: Floats, given: Complexes) -> tuple[Floats, Frame]:
    """Components keep one unit, and move only as far as keeps their boxes apart.

    In the frame, the given nodes have their old centre and root mean square radius.
    A least-squares fit would shrink the picture a little with every edit.
    """
    forest, known = job.forest, ~np.isnan(given)
    places, centre, radius = standardised(given)
    if len(forest.roots) > 1:
        points = _arranged(forest, points, job.sizes, places, known)
    _, middle, own_radius = standardised(as_complex(points[known]))
    points = points - [middle.real, middle.imag]

    distance = max(abs(centre.real), abs(centre.imag))
    if job.is_weighted or job.sizes is not None:
        unit = 1.0
        centre *= distance <= _WIDEST * np.abs(points).max()
    else:
        unit = radius / own_radius if radius else max(1, distance / _WIDEST)
    return points, Frame(np.array([centre.real, centre.imag]), unit)


def _arranged(
    forest: Forest,
    points: Floats,
    sizes: Floats | None,
    places: Complexes,
    known: Bools,
) -> Floats:
    z, gap = as_complex(points), tight_gap(forest, points, sizes)
    counts = forest.subtree_sums(known)[forest.roots]

    def centres(of: Complexes) -> Complexes:
        sums = np.add.reduceat(np.where(known, of, 0), forest.roots)
        means: Complexes = np.divide(sums, np.maximum(counts, 1))
        return means

    def spread(of: Complexes) -> float:
        return float(np.linalg.norm((of - forest.spread(centres(of)))[known]))

    low, extent = forest.bounding_boxes(points, None if sizes is None else sizes / 2)
    wanted, placed = centres(places), counts > 0
    if spread(places) * _WIDEST * gap > spread(z):
        stretch = spread(z) / spread(places)
    else:
        stretch = _to_spacing(wanted[placed], float(np.median(extent)) + gap, gap)
    # Random positions put every component in the middle, where there is no room.
    area = (extent[placed]).prod(axis=1)
    stretch = max(stretch, math.sqrt(area.sum() - area.max()) / 4)

    corners: Floats = low + as_rows(stretch * wanted - centres(z))
    corners[~placed] = np.nan
    corners = separated(corners, extent, gap)
    points = points + forest.spread(np.nan_to_num(corners) - low)
    return _beside(forest, points, sizes, np.isnan(corners[:, 0]), gap)


def _to_spacing(centres: Complexes, spacing: float, gap: float) -> float:
    """The factor for lone nodes, which have no size of their own to go by."""
    distinct = np.unique(centres)
    if len(distinct) < 2:
        return 1
    usual = np.median(kd_tree(distinct).query(as_rows(distinct), k=2)[0][:, 1])
    return float(spacing / max(usual, spacing / (_WIDEST * gap)))


def _beside(
    forest: Forest, points: Floats, sizes: Floats | None, loose: Bools, gap: float
) -> Floats:
    """Pack the ``loose`` components to the right of the others."""
    if not loose.any():
        return points
    rows = forest.spread(loose)
    own_sizes = None if sizes is None else sizes[rows]
    points[rows] = pack(forest.restricted(rows), points[rows], own_sizes, tight=True)
    low, extent = forest.bounding_boxes(points, None if sizes is None else sizes / 2)
    high = low + extent
    right, top = high[~loose].max(axis=0)
    points[rows] += right + gap - low[loose, 0].min(), top - high[loose, 1].max()
    return points
