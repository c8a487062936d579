"""Do edges meet anywhere but at their shared ends? A Shamos-Hoey sweep."""

from __future__ import annotations

from bisect import bisect_left
from functools import cmp_to_key
from typing import TypeAlias

from nx_monotone._types import Graph
from nx_monotone.checks.exact import Vector, read_drawing
from nx_monotone.inputs.positions import Positions

_Segment: TypeAlias = tuple[Vector, Vector]
"""Its ends, in the order in which the sweep meets them."""


def is_crossing_free(G: Graph, pos: Positions) -> bool:
    """Return whether no edges cross or overlap, and no node is on an edge or node.

    The test is exact. It takes O((n + m) log m) comparisons and linear memory.
    Self-loops are ignored, and parallel edges count as one.

    Examples
    --------
    >>> corners = {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1)}
    >>> is_crossing_free(nx.cycle_graph(4), corners)
    True
    >>> is_crossing_free(nx.complete_graph(4), corners)
    False
    """
    drawing = read_drawing(G, pos)
    if not drawing.distinct():
        return False
    # Sweeping in order of (x, y) tilts the line a little, so no edge is vertical.
    cut: list[_Segment] = []  # The edges across the sweep line, lowest first.
    for p, neighbours in sorted(zip(drawing.points, drawing.neighbours)):
        low = high = bisect_left(cut, 0, key=lambda s: -_side(s, p))
        while high < len(cut) and _side(cut[high], p) == 0:
            if cut[high][1] != p:
                return False
            high += 1
        starting = [(p, q) for v in neighbours if (q := drawing.points[v]) > p]
        starting.sort(key=_LOWEST_FIRST)
        cut[low:high] = starting
        # Overlapping edges need no test: the shorter ends on the longer.
        for i in low, low + len(starting):
            if 0 < i < len(cut) and _cross(cut[i - 1], cut[i]):
                return False
    return True


def _side(segment: _Segment, p: Vector) -> int:
    """Positive if p is above the segment's line, negative if below."""
    (ax, ay), (bx, by) = segment
    return (bx - ax) * (p[1] - ay) - (by - ay) * (p[0] - ax)


def _cross(s: _Segment, t: _Segment) -> bool:
    return _side(s, t[0]) * _side(s, t[1]) < 0 and _side(t, s[0]) * _side(t, s[1]) < 0


def _compare(s: _Segment, t: _Segment) -> int:
    return _side(t, s[1])


_LOWEST_FIRST = cmp_to_key(_compare)
