"""Check that edges meet only at their shared ends, by a Shamos-Hoey sweep.

A line sweeps the plane and keeps the edges that it cuts in order. If any edges cross,
two of them are neighbours in that order at some time, so only neighbours are tested.
"""

from __future__ import annotations

from bisect import bisect_left
from functools import cmp_to_key
from typing import TypeAlias

from nx_monotone._types import Graph
from nx_monotone.checks.exact import Vector, read_drawing
from nx_monotone.inputs.positions import Positions

_Segment: TypeAlias = tuple[Vector, Vector]
"""A segment is its two ends, in the order in which the sweep meets them."""


def is_crossing_free(G: Graph, pos: Positions) -> bool:
    """Return whether a drawing has no crossings.

    Edges may meet only at an end that they share. So overlapping edges, a node on
    another edge, and two nodes on one point all count as crossings. The test is exact.

    Parameters
    ----------
    G : networkx graph
        The graph. Edge direction and self-loops are ignored, and parallel edges count
        as one.
    pos : dict or str
        A position for each node, or the name of the node attribute that has it. A
        position is two ints, floats, fractions, decimals or numbers as text, or
        Graphviz's ``"x,y!"``. Further coordinates must be the same for all nodes.

    Returns
    -------
    bool
        True if the drawing has no crossings.

    Raises
    ------
    networkx.NetworkXError
        If a node has no position.
    ValueError
        If a position is not two finite numbers.
    TypeError
        If ``pos`` is neither a dict nor a string.

    See Also
    --------
    is_monotone : Check that a monotone path joins every two nodes.
    networkx.check_planarity : Check whether any drawing without crossings exists.

    Notes
    -----
    For n nodes and m edges, this takes O((n + m) log m) comparisons and linear memory.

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
    cut: list[_Segment] = []  # These edges cross the sweep line, lowest first.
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
    """Return a number that is positive above the segment's line, and negative below."""
    (ax, ay), (bx, by) = segment
    return (bx - ax) * (p[1] - ay) - (by - ay) * (p[0] - ax)


def _cross(s: _Segment, t: _Segment) -> bool:
    return _side(s, t[0]) * _side(s, t[1]) < 0 and _side(t, s[0]) * _side(t, s[1]) < 0


def _compare(s: _Segment, t: _Segment) -> int:
    return _side(t, s[1])


_LOWEST_FIRST = cmp_to_key(_compare)
