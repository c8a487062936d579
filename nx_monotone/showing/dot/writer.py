"""The one DOT writer behind all the exporters."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..._types import Floats, Graph
from ...arguments import as_graph, check_no_layout, find_method, positive_or_none
from ...layout import picture
from ...reading.positions import Positions, float_points
from .attributes import Attributes
from .document import Document, statement
from .markup import plain_text
from .sizing import Sizing, choose_sizing
from .styled import Styled, read_styled
from .text import Markup, identifiers, is_label, quote_id
from .values import RECORDS

_PINNED = {
    "layout": "nop",
    "inputscale": "72",
    "notranslate": "true",
    "overlap": "true",
    "splines": "line",
    "outputorder": "edgesfirst",
}
_FARTHEST = 2**31 - 1
"""Graphviz holds canvas coordinates in 32-bit integers."""


def write_document(
    G: Graph,
    pos: Positions | None,
    method: str,
    root: Any,
    weight: Any,
    unit: float | None,
    with_labels: bool | None,
    labels: Mapping[Any, Any] | None,
    markup: bool | None,
    attrs: tuple[Mapping[str, Any] | None, ...],
) -> Document:
    """``attrs`` are the caller's graph, node and edge attributes."""
    G = as_graph(G)
    if pos is not None:
        check_no_layout(root, weight)
    chosen = find_method(method, weight)
    unit = positive_or_none("unit", unit)
    if with_labels is None and labels is not None:
        with_labels = True
    styled, suspect = read_styled(G, attrs, labels, with_labels, markup)
    if markup is None and suspect is not None:
        warnings.warn(
            f"{suspect[:60]!r} looks as if it came from a DOT reader, but is shown "
            "literally; pass markup=True to have Graphviz interpret such values, or "
            "markup=False to keep them as text",
            stacklevel=3,
        )

    xy = picture(G, chosen, root, weight) if pos is None else float_points(G, pos)
    row = {v: i for i, v in enumerate(G)}
    xy = xy[[row[v] for v in styled.nodes]]
    if unit is None:
        xy = _near_origin(xy)
    sizing = choose_sizing(styled, xy, unit, with_labels)

    shared = styled.shared
    defaults = {
        "graph": _PINNED | shared["graph"],
        # Without a label, pygraphviz can leave nodes blank.
        "node": {"label": Markup(r"\N")}
        | sizing.node_defaults
        | _with_fill(shared["node"]),
        "edge": sizing.edge_defaults | shared["edge"],
    }
    places = _in_points(styled.nodes, xy, sizing.unit)
    body = [*_nodes(styled, sizing, places), *_edges(styled, G.is_directed())]
    name = identifiers([styled.title])[0] if styled.title else None
    return Document(G.is_directed(), name, defaults, body)


def _nodes(styled: Styled, sizing: Sizing, places: list[str]) -> Iterator[str]:
    shared = styled.shared["node"]
    usual_shape = (sizing.node_defaults | shared).get("shape")
    for i, (id_, data, place) in enumerate(zip(styled.ids, styled.own, places)):
        shape = data.get("shape", usual_shape)
        renamed = id_ != styled.names[i]
        label = styled.label(i)
        if not sizing.with_labels:
            data = {k: v for k, v in data.items() if k != "label"}
            if shape == "point" and label not in (id_, ""):
                data["label"] = label  # It does not show, but it reads back.
            if "tooltip" not in shared:
                data.setdefault("tooltip", plain_text(label) or styled.names[i])
        elif "label" in data or renamed or shape in RECORDS:
            data = data | {"label": label}
        data = _with_fill(data, shared)
        yield statement(quote_id(id_), data, f'pos="{place}!"', record=shape in RECORDS)


def _edges(styled: Styled, directed: bool) -> Iterator[str]:
    link = " -> " if directed else " -- "
    quoted = list(map(quote_id, styled.ids))
    renamed = {i for i, id_ in enumerate(styled.ids) if id_ != styled.names[i]}
    for edge in styled.edges:
        u, v, data = edge
        if u in renamed or v in renamed:
            keys = filter(is_label, styled.shared["edge"] | data)
            data = data | {key: styled.edge_label(key, edge) for key in keys}
        yield statement(quoted[u] + link + quoted[v], data)


def _with_fill(data: Attributes, shared: Attributes | None = None) -> Attributes:
    """Let ``style=filled`` fill with ``color``, which our white default would hide."""
    node = shared | data if shared else data
    if data and "filled" in node.get("style", "") and not node.get("fillcolor"):
        return data | {"fillcolor": node.get("color") or "lightgrey"}
    return data


def _near_origin(xy: Floats) -> Floats:
    """Bring coordinates of extreme size or offset into a range that can be scaled."""
    reach = np.abs(xy).max(initial=0)
    if reach and not 1e-100 < reach < 1e100:
        xy, reach = xy / reach, 1
    if reach and reach > 100 * np.ptp(xy, axis=0).max():
        xy = xy - xy.min(axis=0)
    return xy


def _in_points(nodes: list[Any], xy: Floats, unit: float) -> list[str]:
    beyond = (np.abs(xy) > _FARTHEST / unit).any(axis=1)
    if beyond.any():
        raise ValueError(
            f"unit={unit!r} puts node {nodes[beyond.argmax()]!r} more than "
            f"{_FARTHEST:,} points from the origin, where Graphviz cannot draw; "
            "use a smaller unit or None"
        )
    return [f"{x:.15g},{y:.15g}" for x, y in (xy * unit).tolist()]
