"""Our defaults for fonts and sizes: what is measured here must also be written."""

from __future__ import annotations

from nx_monotone.dot.read.attributes import Attributes
from nx_monotone.dot.read.markup import Markup
from nx_monotone.dot.read.settings import ROUND

NODE_FONT = {"fontname": "Helvetica", "fontsize": "11"}
EDGE_FONT = {"fontname": "Helvetica", "fontsize": "9"}
LABELLED_NODE = NODE_FONT | {
    "label": Markup(r"\N"),  # Without it, pygraphviz can leave nodes blank.
    "width": "0.36",
    "height": "0.36",
    "margin": "0.02,0.01",
}
_CORNERED = {"margin": "0.08,0.04"}
"""An ellipse leaves room round its text by itself; other shapes need a margin."""
_DOT = {"width": "0.07", "height": "0.07"}


def shape_defaults(shape: str | None) -> Attributes:
    """Where a shape needs other sizes than those of `LABELLED_NODE`."""
    if not shape or shape in ROUND:
        return {}
    return _DOT if shape == "point" else _CORNERED


def point_defaults(diameter: float) -> Attributes:
    inches = f"{diameter / 72:.3f}"
    return {
        "shape": "point",
        "width": inches,
        "height": inches,
        "label": "",
        "fixedsize": "shape",
    }
