"""Draw trees on as small a grid as a search can find.

A sweep (sweep.py) tries to draw a tree inside a box. This module searches for the
smallest box in which it succeeds: first squares, and strips for deep trees, and then
the best box with its sides moved in. docs/algorithms.md has the details.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import ceil, inf, isqrt, sqrt
from operator import attrgetter

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.compact.sweep import (
    Branch,
    Distances,
    Steps,
    Sweep,
    as_branches,
    balanced_roots,
    sweep,
)
from nx_monotone.methods.paper import four_quadrants

_VERTEX_BUDGET = 300_000
"""The number of sweeps, times the number of vertices, stays near this. A larger budget
gives large trees slightly smaller grids, but takes longer.
"""
_MIN_SWEEPS = 2
"""Even the largest tree gets this many sweeps, so that a poor guess is corrected."""
_MAX_SWEEPS = 120
"""No tree gets more sweeps than this, so that small trees stay quick to draw."""

_RADIUS_PER_RATING = 0.62
"""The first square tried has this half side per unit of the root's rating. A guess that
is too large or too small only costs sweeps.
"""
_SQUARE_STEP = 1.03
"""A square's side first changes by at least this factor. Its guess is close."""
_STRIP_STEP = 2
"""A strip's width first changes by at least this factor. Its guess is rough."""
_OVERRUN_STEP = 1.25
"""A box grows by this factor if the sweep gave up without measuring its overrun."""
_STEP_GROWTH = 1.5
"""Each further step is raised to this power, so that a bad guess is left quickly."""
_STRIP_NARROWING = 16
"""A strip of half length l is first tried with a half width of sqrt(l) over this."""
_ALLOWANCES = 3.0, 2.2, 4.0, 2.6, 3.5, 1.6, 5.0
"""A box is fitted with the first of these allowances, and tightened with each."""
_SIDES = (0, 1, 2, 3), (0,), (1,), (2,), (3,)
"""A move takes in all four sides of the box, or one of them."""
_MOVES = [
    *product(_ALLOWANCES[:1], [1.0], _SIDES[1:]),
    *product(_ALLOWANCES, [0.01], _SIDES),
]
"""Each move tries to improve the best drawing. It has an allowance, the fraction by
which some sides of the box move in beyond one step of the grid, and those sides.
"""


def draw_compact(forest: Forest) -> Ints:
    """Return the "4q" drawing, with each tree replaced by a smaller one if found."""
    xy = four_quadrants(forest)
    grids = (forest.bounding_boxes(xy)[1] + 1).tolist()
    trees = forest.renumbered()
    trees = trees.rerooted(balanced_roots(trees))
    sweeps = min(max(_VERTEX_BUDGET // len(trees), _MIN_SWEEPS), _MAX_SWEEPS)

    steps = np.zeros_like(xy)
    improved = np.zeros(len(trees), dtype=bool)
    parent = (trees.parent - trees.root_of).tolist()
    known: dict[tuple[int, ...], Ints | None] = {}  # Small trees repeat.
    spans = zip(trees.roots.tolist(), trees.end[trees.roots].tolist())
    for (start, stop), (columns, rows) in zip(spans, grids):
        shape = parent[start:stop]
        key = (columns, rows, *shape)
        if key not in known:
            known[key] = _smaller(shape, columns * rows, max(columns, rows), sweeps)
        if (found := known[key]) is not None:
            steps[start:stop], improved[start:stop] = found, True

    xy[trees.node[improved]] = trees.walk(steps[:, 0], steps[:, 1])[improved]
    xy -= xy[forest.root_of]
    return xy


def _smaller(parent: list[int], area: int, side: int, sweeps: int) -> Ints | None:
    """Return the vector into each vertex of a drawing that beats this area and side.

    The result has shape (n, 2), and is None if no such drawing is found.
    """
    n = len(parent)
    if n <= 2:
        return None
    tree = as_branches(parent)
    if len(tree.children) <= 2 and not any(arm.children for arm in tree.children):
        return _folded_path(parent)
    best = _BoxSearch(tree, area, side, sweeps).run()
    return None if best is None else _vectors(best.steps, n)


def _vectors(steps: Steps, n: int) -> Ints:
    """Rotate each branch's vector into its quadrant, and repeat it along its chain."""
    in_preorder = np.argsort(steps.vertex)
    vertex, quadrant, x, y = np.array(steps, dtype=np.int64)[:, in_preorder]
    # The sweep draws a deep tree vertically; a quarter turn makes it horizontal.
    cos, sin = np.array([[0, -1, 0, 1], [1, 0, -1, 0]])[:, quadrant % 4]
    turned = np.column_stack([cos * x - sin * y, sin * x + cos * y])
    return turned[np.searchsorted(vertex, np.arange(n), side="right") - 1]


def _folded_path(parent: list[int]) -> Ints:
    """Return the vectors of a path that fills a square column by column.

    That is monotone, because a path may use all the directions of a half-plane.
    """
    n = len(parent)
    second_arm = parent.index(0, 2) if 0 in parent[2:] else n
    along = np.arange(n)
    along[:second_arm] = np.arange(second_arm)[::-1]  # The first arm runs backwards.
    points: Ints = np.column_stack(np.divmod(along, isqrt(n - 1) + 1))
    points -= points[parent]
    return points


class _BoxSearch:
    """Look for a drawing below ``area`` whose sides are at most ``side``.

    It makes about ``sweeps`` sweeps, and more only until one of them succeeds.
    """

    def __init__(self, tree: Branch, area: int, side: int, sweeps: int) -> None:
        self.tree, self.area, self.side, self.sweeps = tree, area, side, sweeps
        self.best: Sweep | None = None
        self.cost = inf, inf  # The best drawing is so much too long, and so large.

    def run(self) -> Sweep | None:
        """Return the best sweep, or None if it does not beat the area and the side."""
        height = self.tree.height
        radius = ceil(_RADIUS_PER_RATING * sqrt(self.tree.child_demand))
        # Depth sets a deep tree's length, so it can save only in width. Some
        # length to spare beyond its tips lets it be narrower still.
        longest = max(min((self.side - 1) // 2, 2 * height), height)
        width = _height_off_the_spine(self.tree)
        strip_first = height > radius and height > 2 * width
        if not strip_first:
            self._square(max(radius, height))
        if height > radius / 2:
            for length in dict.fromkeys([longest, height]):
                self._strip(length, width)
        if strip_first:
            self._square(height)
        self._tighten()
        return self.best if self.cost < (0, self.area) else None

    def _square(self, guess: int) -> None:
        self._fit(lambda r: [r] * 4, guess, least=self.tree.height, step=_SQUARE_STEP)

    def _strip(self, length: int, width: int) -> None:
        guess = max(ceil(sqrt(length) / _STRIP_NARROWING), width)
        self._fit(lambda r: [r, length] * 2, guess, least=width, step=_STRIP_STEP)

    def _fit(
        self, box: Callable[[int], Distances], size: int, least: int, step: float
    ) -> None:
        """Find the least size for which the sweep succeeds in ``box(size)``.

        Steps grow until a success and a failure bracket that size, and then bisect.
        """
        failed, worked = least - 1, inf
        while (
            failed < self.side and worked - failed > 1 and not self._is_out_of_sweeps()
        ):
            turns = self._try(box(size), _ALLOWANCES[0])
            # The angle that a tree uses falls with the square of the box's side.
            change = sqrt(turns) if turns < inf else _OVERRUN_STEP
            if turns <= 1:
                worked, size = size, int(size * min(change, 1 / step))
            else:
                failed, size = size, ceil(size * max(change, step))
            if worked < inf and (failed >= least or size < least):
                size = int(failed + worked) // 2
            step **= _STEP_GROWTH

    def _tighten(self) -> None:
        """Move sides of the best drawing in, for as long as that works."""
        while best := self.best:
            for allowance, part, sides in _MOVES:
                if self._is_out_of_sweeps():
                    return
                box = best.reach.copy()
                for i in sides:
                    box[i] = max(box[i] - 1 - int(box[i] * part), 0)
                if max(box) >= self.tree.height:
                    self._try(box, allowance)
                if self.best is not best:
                    break
            else:
                return

    def _is_out_of_sweeps(self) -> bool:
        return self.sweeps <= 0 and self.best is not None

    def _try(self, box: Distances, allowance: float) -> float:
        """Sweep once, keep the result if it is the best, and return its turns."""
        self.sweeps -= 1
        result = sweep(self.tree, box, allowance)
        right, top, left, bottom = result.reach
        columns, rows = left + right + 1, bottom + top + 1
        cost = max(columns, rows, self.side) - self.side, columns * rows
        if result.turns <= 1 and cost < self.cost:
            self.best, self.cost = result, cost
        return result.turns


def _height_off_the_spine(tree: Branch) -> int:
    """Return how far the tree extends from the path through its two tallest arms."""
    by_height = attrgetter("height")
    arms = sorted(tree.children, key=by_height)
    beside = arms[:-2]
    for branch in arms[-2:]:
        while branch.children:
            *shorter, branch = sorted(branch.children, key=by_height)
            beside += shorter
    return max((branch.height for branch in beside), default=1)
