"""Nodes that hold their labels."""

from __future__ import annotations

import numpy as np

from nx_monotone.dot.measure.canvas import LABEL_GAP, Arrangement, Canvas
from nx_monotone.dot.measure.defaults import EDGE_FONT, LABELLED_NODE
from nx_monotone.geometry.points import as_rows
from nx_monotone.geometry.segments import near_edges, offsets

_CLEARING_GROWTH = 2
"""A drawing may grow by this factor so that no edge runs under a foreign node."""
_MOST_CLEARED_EDGES = 6000


def labels_inside(canvas: Canvas) -> Arrangement:
    scale = max(min(canvas.inside_scale, canvas.largest_scale), canvas.smallest_scale)
    if canvas.unit is None and len(canvas.graph.edges) <= _MOST_CLEARED_EDGES:
        clear = _clearing_scale(canvas, scale)
        if clear <= min(_CLEARING_GROWTH * scale, canvas.largest_scale):
            scale = clear
    edge = EDGE_FONT | {"arrowsize": "0.6"}
    return Arrangement("inside", canvas.xy, canvas.unit_for(scale), LABELLED_NODE, edge)


def _clearing_scale(canvas: Canvas, scale: float) -> float:
    """The least scale, from this one on, with no edge under a foreign node."""
    z, nodes = canvas.z, canvas.contents.boxes - LABEL_GAP / 2
    tail, head = canvas.contents.edges.T
    v, e = near_edges(z, tail, head, np.hypot(*nodes.T) / 2 / scale)
    gap = offsets(z[v] - z[tail[e]], z[head[e]] - z[tail[e]])[0]
    reach = (nodes[v] * np.abs(as_rows(np.exp(1j * np.angle(gap))))).sum(axis=1) / 2
    with np.errstate(divide="ignore", over="ignore"):
        return float((reach / np.abs(gap)).max(initial=scale))
