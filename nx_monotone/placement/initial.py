"""Put the drawings of a graph's components near their initial positions.

All components keep one scale. Each is centred on its initial positions, and where
bounding boxes then overlap, the smaller box moves by as little as it can. Components
without initial positions, or without free space nearby, are packed beside the rest.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import as_complex, as_rows, kd_tree, standardised
from nx_monotone.inputs.job import Job
from nx_monotone.placement.packing import pack, tight_gap

Box: TypeAlias = tuple[float, float, float, float]
"""A box is its left, bottom, right and top."""

_MAX_DISTANCE = 1e6
"""Components lie at most this many gaps apart, and a drawing at most this many times
its size from the origin. Further out, floats would lose its details.
"""
_MIN_SPREAD = 1 / 4
"""The initial positions are spread to a radius of at least this times the square root
of the area of all components but the largest. Random positions put every component in
the middle, where few would find space. A larger value would spread out drawings that
fit as they are.
"""
_TRY_BUDGET = 50_000
"""All boxes together try about this many places. A larger budget leaves fewer boxes of
a crowd to be packed at the side, but takes longer.
"""
_MIN_TRIES = 5
"""Each box may at least try its own place and one on each side of an obstacle."""
_CLEARANCE = 1 / 4
"""A box may stay in place if its clearance is this fraction of the gap, or of its own
size if that is less. More would move components that were already apart.
"""
_MIN_CLEARANCE = 1e-3
"""Even an isolated node needs this fraction of the gap as its clearance."""


class Frame(NamedTuple):
    """A point p of the drawing is at ``origin + unit * p`` in the caller's units."""

    origin: Floats
    unit: float


def place_near(job: Job, points: Floats, initial: Complexes) -> tuple[Floats, Frame]:
    """Return the (n, 2) points with the components placed, and the caller's frame.

    In that frame, the vertices with initial positions have the same mean and root mean
    square radius as those positions. A least-squares fit would shrink the picture a
    little with every edit. Lengths or sizes fix the unit at 1.
    """
    forest, known = job.forest, ~np.isnan(initial)
    targets, centre, radius = standardised(initial)
    if len(forest.roots) > 1:
        points = _arranged(forest, points, job.sizes, targets, known)
    _, middle, own_radius = standardised(as_complex(points[known]))
    points = points - [middle.real, middle.imag]

    distance = max(abs(centre.real), abs(centre.imag))
    if job.is_weighted or job.sizes is not None:
        unit = 1.0
        if distance > _MAX_DISTANCE * np.abs(points).max():
            centre = 0j
    else:
        unit = radius / own_radius if radius else max(1, distance / _MAX_DISTANCE)
    return points, Frame(np.array([centre.real, centre.imag]), unit)


def _arranged(
    forest: Forest,
    points: Floats,
    sizes: Floats | None,
    targets: Complexes,
    known: Bools,
) -> Floats:
    """Move each component to the mean of its standardised ``targets``, or nearby.

    ``known`` marks the vertices that have a target.
    """
    low, extent = forest.bounding_boxes(points, sizes)
    z, gap = as_complex(points), tight_gap(forest, points, extent)
    counts = forest.subtree_sums(known)[forest.roots]

    def centres(of: Complexes) -> Complexes:
        sums = np.add.reduceat(np.where(known, of, 0), forest.roots)
        means: Complexes = np.divide(sums, np.maximum(counts, 1))
        return means

    def spread(of: Complexes) -> float:
        return float(np.linalg.norm((of - forest.spread(centres(of)))[known]))

    # Scale the targets so that the components have the same size there as here.
    wanted, has_target = centres(targets), counts > 0
    if spread(targets) * _MAX_DISTANCE * gap > spread(z):
        scale = spread(z) / spread(targets)
    else:
        spacing = float(np.median(extent)) + gap
        scale = _scale_to_spacing(wanted[has_target], spacing, gap)
    area = extent[has_target].prod(axis=1)
    scale = max(scale, math.sqrt(area.sum() - area.max()) * _MIN_SPREAD)

    corners: Floats = low + as_rows(scale * wanted - centres(z))
    corners[~has_target] = np.nan
    corners = separated(corners, extent, gap)
    points = points + forest.spread(np.nan_to_num(corners) - low)
    return _packed_beside(forest, points, sizes, np.isnan(corners[:, 0]), gap)


def _scale_to_spacing(centres: Complexes, spacing: float, gap: float) -> float:
    """Return the factor that puts neighbouring centres about ``spacing`` apart.

    This sets the scale when the components, such as isolated nodes, have no size.
    """
    distinct = np.unique(centres)
    if len(distinct) < 2:
        return 1
    usual = np.median(kd_tree(distinct).query(as_rows(distinct), k=2)[0][:, 1])
    return float(spacing / max(usual, spacing / (_MAX_DISTANCE * gap)))


def _packed_beside(
    forest: Forest, points: Floats, sizes: Floats | None, loose: Bools, gap: float
) -> Floats:
    """Pack the ``loose`` components to the right of the others."""
    if not loose.any():
        return points
    rows = forest.spread(loose)
    own_sizes = None if sizes is None else sizes[rows]
    points[rows] = pack(forest.restricted(rows), points[rows], own_sizes, tight=True)
    low, extent = forest.bounding_boxes(points, sizes)
    high = low + extent
    right, top = high[~loose].max(axis=0)
    points[rows] += right + gap - low[loose, 0].min(), top - high[loose, 1].max()
    return points


def separated(corners: Floats, extents: Floats, gap: float) -> Floats:
    """Move boxes apart, the largest first, and return their lower left corners.

    A box that must move ends a ``gap`` from the others. The corner is NaN for a box
    that had none, or that finds no free place nearby.
    """
    placed, found = _BoxIndex(gap), np.full_like(corners, np.nan)
    tries = max(_TRY_BUDGET // len(corners), _MIN_TRIES)
    sides = extents.max(axis=1)
    margins = np.clip(_CLEARANCE * sides, _MIN_CLEARANCE * gap, _CLEARANCE * gap) / 2
    for i in np.argsort(-sides, kind="stable").tolist():
        (x, y), (width, height) = corners[i].tolist(), extents[i].tolist()
        if math.isnan(x):
            continue
        box, margin = (x, y, x + width, y + height), float(margins[i])
        if placed.obstacle(_grown(box, margin)) is None:
            shift: tuple[float, float] | None = 0, 0
        else:
            shift = placed.shortest_escape(box, gap, tries)
        if shift is not None:
            found[i] = x + shift[0], y + shift[1]
            placed.add(_grown(_moved(box, *shift), margin))
    return found


class _BoxIndex:
    """This stores disjoint boxes, each in a grid whose cells are about its size.

    Larger boxes must be added first, or a look-up would visit many cells.
    """

    def __init__(self, min_cell: float) -> None:
        self.min_cell = min_cell
        self.grids: dict[float, dict[tuple[int, int], list[Box]]] = {}

    def add(self, box: Box) -> None:
        side = max(box[2] - box[0], box[3] - box[1], self.min_cell)
        size = 4.0 ** math.ceil(math.log(side, 4))
        grid = self.grids.setdefault(size, defaultdict(list))
        for cell in _cells(box, size):
            grid[cell].append(box)

    def obstacle(self, box: Box) -> Box | None:
        """Return a stored box that overlaps this one, if there is any."""
        left, bottom, right, top = box
        for size, grid in self.grids.items():
            for cell in _cells(box, size):
                for other in grid.get(cell, ()):
                    across = left < other[2] and other[0] < right
                    if across and bottom < other[3] and other[1] < top:
                        return other
        return None

    def shortest_escape(
        self, box: Box, gap: float, tries: int
    ) -> tuple[float, float] | None:
        """Return a shift that frees the box, or None after so many tries.

        The box slides past one obstacle after another, the shortest shift first.
        """
        queue = [(0.0, 0.0, 0.0)]
        seen: set[tuple[float, float]] = set()
        while queue and len(seen) < tries:
            _, x, y = heapq.heappop(queue)
            if (x, y) in seen:
                continue
            seen.add((x, y))
            if (other := self.obstacle(_grown(_moved(box, x, y), gap / 2))) is None:
                return x, y
            left, bottom, right, top = _grown(other, gap)
            sideways = (right - box[0], y), (left - box[2], y)
            for shift in *sideways, (x, top - box[1]), (x, bottom - box[3]):
                heapq.heappush(queue, (math.hypot(*shift), *shift))
        return None


def _cells(box: Box, size: float) -> Iterator[tuple[int, int]]:
    return product(
        range(int(box[0] // size), int(box[2] // size) + 1),
        range(int(box[1] // size), int(box[3] // size) + 1),
    )


def _grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def _moved(box: Box, x: float, y: float) -> Box:
    return box[0] + x, box[1] + y, box[2] + x, box[3] + y
