"""How large nodes, lines and arrows are drawn, given the gap between close nodes."""

from __future__ import annotations

from typing import NamedTuple


class NodeLook(NamedTuple):
    share: float
    """The diameter, as a share of the gap."""
    largest: float


UNLABELLED = NodeLook(0.6, 17)
"""At most as large as networkx draws them."""
BESIDE_LABELS = NodeLook(0.36, 8)
"""Dots, which leave the room to the labels."""
HOLDING_LABELS = NodeLook(0.9, 20)
"""Large enough for two digits at 12 pt; three characters get more."""

_LEAST_DOT, _PLAIN_DOT = 0.8, 2.5
_ALL_DOTS = 40
"""However small the gap, the dots together have the area of one this wide.
Otherwise the inner nodes of a large tree are lost among its lines."""
_THINNEST_LINE, _PLAIN_LINE = 0.1, 1
_LINES_IN_GAP = 8
_ALL_LINES = 9
"""Over the root of their number, the greatest width. More blackens a dense graph."""
_ARROW_SIZES = 4, 10


def node_diameter(look: NodeLook, gap: float, nodes: int) -> float:
    visible = min(max(_ALL_DOTS / nodes**0.5, _LEAST_DOT), _PLAIN_DOT)
    return float(min(max(look.share * gap, visible), look.largest))


def line_width(gap: float, lines: int) -> float:
    width = min(gap / _LINES_IN_GAP, _ALL_LINES / lines**0.5)
    return float(min(max(width, _THINNEST_LINE), _PLAIN_LINE))


def arrow_size(diameter: float, gap: float) -> float:
    """Like the nodes, or larger where small nodes are far apart."""
    least, most = _ARROW_SIZES
    return min(max(diameter, UNLABELLED.share * gap, least), most)
