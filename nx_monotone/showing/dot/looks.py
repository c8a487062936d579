"""The three ways to show nodes: round their labels, beside them, or as bare points."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._types import Complexes, Floats
from .attributes import Attributes
from .extents import ROUND, label_size, node_size
from .markup import plain_text
from .styled import Styled
from .text import Markup
from .values import RECORDS

FONT = {"fontname": "Helvetica", "fontsize": "11"}
EDGE = {"fontname": "Helvetica", "fontsize": "9", "color": "#555555"}
_LABELLED = FONT | {
    "label": Markup(r"\N"),  # Without it, pygraphviz can leave nodes blank.
    "width": "0.36",
    "height": "0.36",
    "margin": "0.02,0.01",
    "style": "filled",
    "fillcolor": "white",
}
_CORNERED = {"margin": "0.08,0.04"}
"""An ellipse leaves room round its text by itself; other shapes need a margin."""
_DOT = {"width": "0.07", "height": "0.07"}


class Look(NamedTuple):
    node: Attributes
    edge: Attributes
    """Our defaults."""
    own: list[Attributes]
    """All that is written for each node, but its position."""


def labels_inside(styled: Styled) -> Look:
    shared, own = styled.shared["node"], []
    for i, data in enumerate(styled.own):
        shape = data.get("shape", shared.get("shape")) or "ellipse"
        if "label" in data or styled.ids[i] != styled.names[i] or shape in RECORDS:
            data = data | {"label": styled.label(i)}
        if shape not in ROUND:
            colour = (shared | data).get("color") or "black"
            fitting = _DOT | {"fillcolor": colour} if shape == "point" else _CORNERED
            data = {k: v for k, v in fitting.items() if k not in shared} | data
        own.append(data)
    return Look(_LABELLED, EDGE | {"arrowsize": "0.6"}, own)


def labels_beside(styled: Styled, centres: Complexes | None = None) -> Look:
    """``centres`` are those of the labels on the page, once they are known."""
    own = []
    for i, data in enumerate(styled.own):
        data = {k: v for k, v in data.items() if k != "label"}
        if "label" in styled.shared["node"]:
            data["label"] = ""
        if text := _with_xlabel(styled, i):
            data["xlabel"] = text
            if centres is not None:
                data["xlp"] = f"{centres[i].real:.2f},{centres[i].imag:.2f}"
        own.append(data)
    edge = EDGE | {"color": "#999999", "arrowsize": "0.5"}
    return Look(FONT | _points(5), edge, own)


def no_labels(styled: Styled, gap: float) -> Look:
    """``gap`` is the usual distance between close nodes, in points."""
    shared, own = styled.shared["node"], []
    usual = shared.get("shape", "point")
    for i, data in enumerate(styled.own):
        label, data = styled.label(i), data.copy()
        data.pop("label", None)
        shape = data.get("shape", usual)
        if shape == "point" and label and label != styled.ids[i]:
            data["label"] = label  # It does not show, but it reads back.
        if "tooltip" not in shared:
            data.setdefault("tooltip", plain_text(label) or styled.names[i])
        own.append(data)
    diameter = min(max(gap * 0.6, 2), 7)
    lines = {
        "penwidth": f"{min(max(gap / 8, 0.25), 1):.2f}",
        "arrowsize": f"{diameter / 14:.2f}",
    }
    return Look(_points(diameter), EDGE | lines, own)


def node_sizes(styled: Styled, look: Look) -> Floats:
    shared = {"margin": "0"} | look.node | styled.shared["node"]
    inside = look.node["label"] != ""
    blank = node_size(shared | {"label": ""})
    sizes = [
        node_size(shared | data | {"label": styled.label(i) if inside else ""})
        if inside or data.keys() - {"xlabel"}
        else blank
        for i, data in enumerate(look.own)
    ]
    return np.array(sizes).reshape(-1, 2)


def xlabel_sizes(styled: Styled, look: Look) -> dict[int, tuple[float, float]]:
    shared = look.node | styled.shared["node"]
    return {
        i: label_size(data["xlabel"], shared | data)
        for i, data in enumerate(look.own)
        if data.get("xlabel")
    }


def _with_xlabel(styled: Styled, i: int) -> str:
    """A node has only one place beside it, which its two labels must share."""
    label = styled.label(i)
    other = styled.own[i].get("xlabel", styled.shared["node"].get("xlabel"))
    return (
        f"{plain_text(label)}\n{plain_text(other)}"
        if label and other
        else label or other or ""
    )


def _points(diameter: float) -> Attributes:
    inches = f"{diameter / 72:.3f}"
    return {
        "shape": "point",
        "width": inches,
        "height": inches,
        "label": "",
        "fixedsize": "shape",
    }
