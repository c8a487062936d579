"""Count the work of the search for one network, and limit it by a budget.

The work is estimated from the sizes of the arrays that each operation handles, and
never from the clock, so that a drawing is reproducible. Its unit is about a nanosecond
on the machine of the benchmarks. Once the budget is spent, every repair gives up, and
the search falls back on the drawings that need none.
"""

from __future__ import annotations

# Each name is an operation and an item. The value is the work for one such item.
STRESS_PAIR = 16
CROWDING_PAIR = 200
CROSSING_PAIR = 3
DIJKSTRA_ITEM = 80
"""An item is a vertex or an edge, under one probe direction and from one source."""
SWEEP_EDGE = 3000
SWEEP_WORD = 6
"""A word is 64 bits that one edge passes on under one angle."""

_BUDGET = 15e9
"""A search may do this much work. With less, the repairs of large meshes are cut short,
and with more, a repair that cannot succeed keeps the caller waiting."""
_RESERVE = 0.67
"""This last share of the budget is used only once some repair has been nearly done."""
_BUDGET_VERTICES = 1000
"""Beyond this many vertices, the budget grows with the square of their number, as the
work of one round of a repair does."""


class Work:
    """Add up the work that is done on a network of n vertices."""

    def __init__(self, n: int) -> None:
        self._budget = _BUDGET * max(n / _BUDGET_VERTICES, 1) ** 2
        self._limit = 1 - _RESERVE
        self.share = 0.0
        """This share of the budget has been spent."""

    def add(self, amount: float) -> None:
        self.share += amount / self._budget

    def release_reserve(self) -> None:
        self._limit = 1

    def is_spent(self) -> bool:
        return self.share >= self._limit
