"""Choose the unit, and between labels and points, so that the picture is legible."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ..spacing import separating_scale, text_size, typical_gap
from .attributes import Attributes, number

# Lengths are in points, 72 to the inch.
_SMALLEST_CANVAS = 144
_LARGEST_CANVAS = 4000
_LARGEST_POINT_CANVAS = 1800
_MOST_LABELS = 2000
_POINT_GAP = 12
_LABEL_GAP = 8

_LABELLED = {
    "fontname": "Helvetica",
    "fontsize": "11",
    "width": "0.36",
    "height": "0.36",
    "margin": "0.02,0.01",
    "style": "filled",
    "fillcolor": "white",
}
_SQUARED = {"circle", "doublecircle", "Mcircle", "square", "Msquare", "star"}
_SNUG = {"box", "rect", "rectangle", "plain", "plaintext", "none", "record", "Mrecord"}


class Sizing(NamedTuple):
    unit: float
    with_labels: bool
    node_defaults: Attributes
    edge_defaults: Attributes


def choose_sizing(
    xy: Floats, nodes: Iterable[Attributes], unit: float | None, labels: bool | None
) -> Sizing:
    """Fill in ``unit`` and ``labels``. Each of ``nodes`` holds at least a label."""
    extent = (float(np.ptp(xy, axis=0).max()) if len(xy) else 0) or 1
    if labels or (labels is None and len(xy) <= _MOST_LABELS):
        largest = unit or _LARGEST_CANVAS / extent
        boxes = np.array([_box(_LABELLED | node) for node in nodes])
        needed = separating_scale(xy, boxes, largest)
        if labels or needed <= largest:
            ample = _rounded_up(max(min(needed, largest), _SMALLEST_CANVAS / extent))
            edges = {"fontname": "Helvetica", "fontsize": "9", "arrowsize": "0.6"}
            return Sizing(unit or ample, True, _LABELLED, edges | {"color": "#555555"})

    gap = typical_gap(xy)
    if unit is None:
        wanted = max(_POINT_GAP / gap, 2 * _SMALLEST_CANVAS / extent)
        unit = _rounded_up(min(wanted, _LARGEST_POINT_CANVAS / extent))
    diameter = min(max(gap * unit * 0.6, 2), 7)
    inches = f"{diameter / 72:.3f}"
    points = {"shape": "point", "width": inches, "height": inches, "label": ""}
    edges = {
        "color": "#555555",
        "penwidth": f"{min(max(gap * unit / 8, 0.25), 1):.2f}",
        "arrowsize": f"{diameter / 14:.2f}",
    }
    return Sizing(unit, False, points | {"fixedsize": "shape"}, edges)


def _box(node: Attributes) -> tuple[float, float]:
    """The room that Graphviz gives a labelled node, and a gap round it."""
    font = number(node["fontsize"], 14)
    width, height = text_size(node["label"])
    margins = node["margin"].split(",")
    width = width * font + 144 * number(margins[0], 0.11)
    height = height * font + 144 * number(margins[-1], 0.055)
    shape = node.get("shape", "ellipse")
    if shape in _SQUARED:
        width = height = max(width, height)
    tallest = 72 * number(node["height"], 0)
    growth = 1 if shape in _SNUG else 1.42 if shape in ("ellipse", "circle") else 2.2
    if shape == "ellipse" and tallest > growth * height:
        growth = 1 / math.sqrt(1 - (height / tallest) ** 2)  # Spare height saves width.
    rim = _LABEL_GAP + 8 * max(number(node.get("peripheries"), 1) - 1, 0)
    return (
        max(width * growth, 72 * number(node["width"], 0)) + rim,
        max(height * growth, tallest) + rim,
    )


def _rounded_up(unit: float) -> float:
    """To three significant digits, so that grid positions stay short."""
    exponent = math.floor(math.log10(unit)) - 2
    return float(f"{math.ceil(unit / 10.0**exponent)}e{exponent}")
