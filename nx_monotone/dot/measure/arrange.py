"""Choose among labels inside the nodes, labels beside them, and bare points."""

from __future__ import annotations

import numpy as np

from nx_monotone.dot.measure.beside import labels_beside
from nx_monotone.dot.measure.canvas import (
    HANDY_SIDE,
    LARGEST_SIDE,
    Arrangement,
    Canvas,
    Contents,
)
from nx_monotone.dot.measure.inside import labels_inside
from nx_monotone.dot.measure.points import bare_points
from nx_monotone.dot.read.graph import DotGraph
from nx_monotone.dot.read.markup import Html
from nx_monotone.dot.read.positions import PositionSource

_MOST_LABELS = 2000
_MOST_BOX_AREA = LARGEST_SIDE**2 / 4
"""No layout packs boxes well enough to fit more than this."""
_WORTH_MOVING = 0.6
"""Labels that fit inside go beside only for a page of this share of the side."""


def arrange(graph: DotGraph, source: PositionSource, unit: float | None) -> Arrangement:
    contents = Contents(graph)
    if not _wants_labels(graph):
        return bare_points(Canvas(contents, source.points(), unit))
    canvas = _canvas_for_labels(contents, source, unit)
    return _labelled(canvas, insist=bool(graph.with_labels)) or bare_points(canvas)


def _wants_labels(graph: DotGraph) -> bool:
    if graph.with_labels is not None:
        return bool(graph.with_labels and graph.nodes)
    points = graph.shared["node"].get("shape") == "point"
    return 0 < len(graph.nodes) <= _MOST_LABELS and not points


def _canvas_for_labels(
    contents: Contents, source: PositionSource, unit: float | None
) -> Canvas:
    """Let the layout make room for them, if it can."""
    boxes = contents.boxes
    if source.takes_sizes and not unit and boxes.prod(axis=1).sum() < _MOST_BOX_AREA:
        canvas = Canvas(contents, source.points_with_room(boxes), None, has_room=True)
        if canvas.fits_inside:
            return canvas
    return Canvas(contents, source.points(), unit)


def _labelled(canvas: Canvas, insist: bool) -> Arrangement | None:
    """None if the labels fit nowhere, unless the caller insists: then they overlap."""
    beside = None
    if not _stays_inside(canvas, insist):
        force = insist and not canvas.fits_inside
        beside = labels_beside(canvas, _largest_scale_beside(canvas), force)
    return beside or (labels_inside(canvas) if canvas.fits_inside or insist else None)


def _stays_inside(canvas: Canvas, insist: bool) -> bool:
    if canvas.has_room or len(canvas.z) > _MOST_LABELS:
        return True
    if _has_own_shapes(canvas.graph):
        return canvas.fits_inside or (insist and canvas.unit is not None)
    handy = canvas.unit is not None or canvas.inside_scale * canvas.extent <= HANDY_SIDE
    return handy and _legible_inside(canvas)


def _largest_scale_beside(canvas: Canvas) -> float:
    if _legible_inside(canvas):
        return _WORTH_MOVING * canvas.inside_scale
    return canvas.largest_scale


def _legible_inside(canvas: Canvas) -> bool:
    """No scale parts nodes on one point, but their labels can go different ways."""
    return canvas.fits_inside and len(np.unique(canvas.z)) == len(canvas.z)


def _has_own_shapes(graph: DotGraph) -> bool:
    """Whether the user has designed nodes to hold their labels."""
    return any(
        data.get("shape", "point") != "point" or isinstance(data.get("label"), Html)
        for data in (graph.shared["node"], *graph.own)
    )
