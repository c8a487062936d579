"""Nodes as bare points. They and the edges thin out where the drawing is crowded."""

from __future__ import annotations

import numpy as np

from nx_monotone.dot.measure.canvas import POINT_GAP, Arrangement, Canvas
from nx_monotone.dot.measure.defaults import EDGE_FONT, point_defaults
from nx_monotone.labels.spacing import typical_gap

_SMALLEST_SIDE, _LARGEST_SIDE = 288, 1800
_SMALLEST_POINT, _LARGEST_POINT = 2, 7
_THINNEST_LINE = 0.25
_POINT_SHARE, _LINE_SHARE = 0.6, 1 / 8
"""Of the usual gap between close nodes."""
_POINT_PER_ARROWSIZE = 14


def bare_points(canvas: Canvas) -> Arrangement:
    gap = typical_gap(canvas.xy)
    boxes = np.full_like(canvas.xy, _LARGEST_POINT)
    wanted = max(
        POINT_GAP / gap,
        _SMALLEST_SIDE / canvas.extent,
        canvas.contents.edge_labels.parting_scale(canvas.z, boxes),
    )
    unit = canvas.unit_for(min(wanted, _LARGEST_SIDE / canvas.extent))
    gap *= unit
    diameter = min(max(_POINT_SHARE * gap, _SMALLEST_POINT), _LARGEST_POINT)
    edge = EDGE_FONT | {
        "penwidth": f"{min(max(_LINE_SHARE * gap, _THINNEST_LINE), 1):.2f}",
        "arrowsize": f"{diameter / _POINT_PER_ARROWSIZE:.2f}",
    }
    return Arrangement("hidden", canvas.xy, unit, point_defaults(diameter), edge)
