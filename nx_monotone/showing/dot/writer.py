"""The one DOT writer behind all the exporters."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..._types import Floats, Graph
from ...arguments import as_graph, positive_or_none
from ...layout import picture
from ...options import LayoutOptions
from ...reading.positions import Positions, float_points
from .attributes import Attributes
from .document import Document, statement
from .looks import Look
from .sizing import choose_sizing
from .styled import Styled, read_styled
from .text import identifiers, is_label, quote_id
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
    options = LayoutOptions.unless_given(pos, method, root=root, weight=weight)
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

    row = {v: i for i, v in enumerate(G)}
    rows = np.array([row[v] for v in styled.nodes], dtype=np.int64)

    def layout(sizes: Floats | None) -> Floats:
        if pos is not None:
            return float_points(G, pos)[rows]
        boxes = None if sizes is None else dict(zip(styled.nodes, sizes))
        return picture(G, replace(options, sizes=boxes))[rows]

    takes_sizes = pos is None and options.takes_sizes
    xy, unit, look = choose_sizing(styled, layout, takes_sizes, unit, with_labels)
    defaults = {
        "graph": _PINNED | styled.shared["graph"],
        "node": look.node | _with_fill(styled.shared["node"]),
        "edge": look.edge | styled.shared["edge"],
    }
    places = _in_points(styled.nodes, xy, unit)
    body = [*_nodes(styled, look, places), *_edges(styled, G.is_directed())]
    name = identifiers([styled.title])[0] if styled.title else None
    return Document(G.is_directed(), name, defaults, body)


def _nodes(styled: Styled, look: Look, places: list[str]) -> Iterator[str]:
    shared = styled.shared["node"]
    for id_, data, place in zip(styled.ids, look.own, places):
        record = data.get("shape", shared.get("shape")) in RECORDS
        data = _with_fill(data, shared)
        yield statement(quote_id(id_), data, f'pos="{place}!"', record=record)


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


def _in_points(nodes: list[Any], xy: Floats, unit: float) -> list[str]:
    beyond = (np.abs(xy) > _FARTHEST / unit).any(axis=1)
    if beyond.any():
        raise ValueError(
            f"unit={unit!r} puts node {nodes[beyond.argmax()]!r} more than "
            f"{_FARTHEST:,} points from the origin, where Graphviz cannot draw; "
            "use a smaller unit or None"
        )
    return [f"{x:.15g},{y:.15g}" for x, y in (xy * unit).tolist()]
