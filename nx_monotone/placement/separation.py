"""Move boxes apart, each by as little as the larger ones allow."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

import numpy as np

from nx_monotone._types import Floats

Box: TypeAlias = tuple[float, float, float, float]
"""Left, bottom, right and top."""

_FEWEST_TRIES, _EFFORT = 5, 50_000
"""Places that a box may try: its own and one on each side, or a share of the effort."""
_NEAREST, _LEAST_MARGIN = 1 / 4, 1e-3
"""Of the gap, or of a smaller box's size: so near it may stay. Of the gap: at least."""


def separated(corners: Floats, extents: Floats, gap: float) -> Floats:
    """New lower left corners. NaN for a box that had none, or finds no room nearby.

    A box that must move ends a ``gap`` from the others.
    """
    board, found = _Board(gap), np.full_like(corners, np.nan)
    tries = max(_EFFORT // len(corners), _FEWEST_TRIES)
    sides = extents.max(axis=1)
    margins = np.clip(_NEAREST * sides, _LEAST_MARGIN * gap, _NEAREST * gap) / 2
    for i in np.argsort(-sides, kind="stable").tolist():
        (x, y), (width, height) = corners[i].tolist(), extents[i].tolist()
        if math.isnan(x):
            continue
        box, margin = (x, y, x + width, y + height), float(margins[i])
        if board.obstacle(_grown(box, margin)) is None:
            shift: tuple[float, float] | None = 0, 0
        else:
            shift = board.way_out(box, gap, tries)
        if shift is not None:
            found[i] = x + shift[0], y + shift[1]
            board.add(_grown(_moved(box, *shift), margin))
    return found


class _Board:
    """Boxes that do not overlap, each filed in a grid whose cells are about its size.

    Larger boxes must come first, or a look-up would visit many cells.
    """

    def __init__(self, least_cell: float) -> None:
        self.least_cell = least_cell
        self.grids: dict[float, dict[tuple[int, int], list[Box]]] = {}

    def add(self, box: Box) -> None:
        side = max(box[2] - box[0], box[3] - box[1], self.least_cell)
        size = 4.0 ** math.ceil(math.log(side, 4))
        grid = self.grids.setdefault(size, defaultdict(list))
        for cell in _cells(box, size):
            grid[cell].append(box)

    def obstacle(self, box: Box) -> Box | None:
        left, bottom, right, top = box
        for size, grid in self.grids.items():
            for cell in _cells(box, size):
                for other in grid.get(cell, ()):
                    across = left < other[2] and other[0] < right
                    if across and bottom < other[3] and other[1] < top:
                        return other
        return None

    def way_out(self, box: Box, gap: float, tries: int) -> tuple[float, float] | None:
        """Slide past one obstacle after another, the shortest move first."""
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
