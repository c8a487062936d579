"""Search for the smallest box in which a sweep succeeds."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import ceil, inf, sqrt
from operator import attrgetter

from nx_monotone.methods.compact.branches import Branch
from nx_monotone.methods.compact.sweep import Room, Sweep, sweep

_RADIUS = 0.62
"""A first guess at half the side of the square, over the root's rating."""
_PATIENCES = 3.0, 2.2, 4.0, 2.6, 3.5, 1.6, 5.0
_SIDES = (0, 1, 2, 3), (0,), (1,), (2,), (3,)
_MOVES = [
    *product(_PATIENCES[:1], [1.0], _SIDES[1:]),
    *product(_PATIENCES, [0.01], _SIDES),
]
"""Ways to try again: a patience, and what part to take off which sides of the box."""


class Search:
    """Looks for a drawing below a given area whose sides are at most ``side``.

    It makes about ``sweeps`` sweeps, and more only until it has one that fits.
    """

    def __init__(self, tree: Branch, area: int, side: int, sweeps: int) -> None:
        self.tree, self.area, self.side, self.sweeps = tree, area, side, sweeps
        self.best: Sweep | None = None
        self.cost = inf, inf  # Its excess in length, and its area.

    def run(self) -> Sweep | None:
        height = self.tree.height
        radius = ceil(_RADIUS * sqrt(self.tree.below))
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
        self._fit(lambda r: [r] * 4, guess, least=self.tree.height, step=1.03)

    def _strip(self, length: int, width: int) -> None:
        guess = max(ceil(sqrt(length) / 16), width)
        self._fit(lambda r: [r, length] * 2, guess, least=width, step=2)

    def _fit(
        self, box: Callable[[int], Room], size: int, least: int, step: float
    ) -> None:
        """Gallop from a guess until success and failure are bracketed, then bisect."""
        failed, worked = least - 1, inf
        while failed < self.side and worked - failed > 1 and not self._spent():
            turns = self._try(box(size), _PATIENCES[0])
            # The angle that a tree uses falls with the square of the box's side.
            change = sqrt(turns) if turns < inf else 1.25
            if turns <= 1:
                worked, size = size, int(size * min(change, 1 / step))
            else:
                failed, size = size, ceil(size * max(change, step))
            if worked < inf and (failed >= least or size < least):
                size = int(failed + worked) // 2
            step **= 1.5

    def _tighten(self) -> None:
        """Move sides of the best drawing in, for as long as that works."""
        while best := self.best:
            for patience, part, sides in _MOVES:
                if self._spent():
                    return
                box = best.reach.copy()
                for i in sides:
                    box[i] = max(box[i] - 1 - int(box[i] * part), 0)
                if max(box) >= self.tree.height:
                    self._try(box, patience)
                if self.best is not best:
                    break
            else:
                return

    def _spent(self) -> bool:
        return self.sweeps <= 0 and self.best is not None

    def _try(self, box: Room, patience: float) -> float:
        self.sweeps -= 1
        result = sweep(self.tree, box, patience)
        right, top, left, bottom = result.reach
        columns, rows = left + right + 1, bottom + top + 1
        cost = max(columns, rows, self.side) - self.side, columns * rows
        if result.turns <= 1 and cost < self.cost:
            self.best, self.cost = result, cost
        return result.turns


def _height_off_the_spine(tree: Branch) -> int:
    """How far the tree reaches out from the path through its two tallest branches."""
    by_height = attrgetter("height")
    arms = sorted(tree.children, key=by_height)
    beside = arms[:-2]
    for branch in arms[-2:]:
        while branch.children:
            *shorter, branch = sorted(branch.children, key=by_height)
            beside += shorter
    return max((branch.height for branch in beside), default=1)
