"""Choose the unit, and between labels and points, so that the picture is legible."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ...plane.nearby import as_complex, separating_scale
from ..spacing import typical_gap
from .attributes import Attributes
from .extents import node_size
from .styled import Styled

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


class Sizing(NamedTuple):
    unit: float
    with_labels: bool
    node_defaults: Attributes
    edge_defaults: Attributes


def choose_sizing(
    styled: Styled, xy: Floats, unit: float | None, labels: bool | None
) -> Sizing:
    """Fill in ``unit`` and ``labels``."""
    shared = styled.shared["node"]
    if labels is None and shared.get("shape") == "point":
        labels = False
    extent = (float(np.ptp(xy, axis=0).max()) if len(xy) else 0) or 1
    if labels or (labels is None and len(xy) <= _MOST_LABELS):
        largest = unit or _LARGEST_CANVAS / extent
        nodes = (
            _LABELLED | shared | data | {"label": styled.label(i)}
            for i, data in enumerate(styled.own)
        )
        boxes = np.array(list(map(node_size, nodes))).reshape(-1, 2) + _LABEL_GAP
        needed = separating_scale(as_complex(xy), boxes)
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


def _rounded_up(unit: float) -> float:
    """To three significant digits, so that grid positions stay short."""
    exponent = math.floor(math.log10(unit)) - 2
    return float(f"{math.ceil(unit / 10.0**exponent)}e{exponent}")
