"""The one DOT writer behind all the exporters."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._types import Floats, Graph
from ...arguments import as_graph, find_method, positive_or_none
from ...layout import picture
from ...reading.positions import Positions, float_points
from .attributes import Attributes, carried_over, given_by_caller
from .sizing import choose_sizing
from .text import attribute, identifiers, quote_id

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


class Document(NamedTuple):
    directed: bool
    name: str | None
    body: list[str]

    def __str__(self) -> str:
        keyword = "digraph" if self.directed else "graph"
        name = f" {quote_id(self.name)}" if self.name else ""
        return f"{keyword}{name} {{\n{''.join(self.body)}}}\n"


def write_document(
    G: Graph,
    pos: Positions | None,
    method: str,
    unit: float | None,
    with_labels: bool | None,
    *attrs: Mapping[str, Any] | None,
) -> Document:
    """``attrs`` are the caller's graph, node and edge attributes."""
    G = as_graph(G)
    chosen = find_method(method)
    unit = positive_or_none("unit", unit)
    xy = picture(G, chosen) if pos is None else float_points(G, pos)
    kinds = "graph", "node", "edge"
    explicit = {kind: given_by_caller(kind, attr) for kind, attr in zip(kinds, attrs)}
    shared = _shared_attributes(G, explicit)

    names = [str(v) for v in G]
    own = [carried_over("node", data, explicit["node"]) for data in G.nodes.values()]
    complete = ({"label": s} | shared["node"] | data for s, data in zip(names, own))
    if with_labels is None and shared["node"].get("shape") == "point":
        with_labels = False
    if unit is None:
        xy = _near_origin(xy)
    sizing = choose_sizing(xy, complete, unit, with_labels)
    places = _in_points(G, xy, sizing.unit)

    node_defaults = sizing.node_defaults | _with_fill(shared["node"])
    label = r'label="\N"'  # Without it, pygraphviz can leave nodes blank.
    body = [
        _statement("graph", _PINNED | shared["graph"]),
        _statement("node", node_defaults, *[label] * ("label" not in node_defaults)),
        _statement("edge", sizing.edge_defaults | shared["edge"]),
    ]
    quoted = {}
    for v, name, id_, data, place in zip(G, names, identifiers(names), own, places):
        quoted[v] = quote_id(id_)
        record = data.get("shape", node_defaults.get("shape")) in ("record", "Mrecord")
        if not sizing.with_labels:
            text = data.pop("label", name)
            if "tooltip" not in node_defaults:
                data.setdefault("tooltip", text)
        elif id_ != name or record:
            data.setdefault("label", node_defaults.get("label", name))
        data = _with_fill(data, shared["node"])
        body.append(_statement(quoted[v], data, f'pos="{place}!"', record=record))

    link = " -> " if G.is_directed() else " -- "
    for u, v, edge_data in G.edges(data=True):
        data = carried_over("edge", edge_data, explicit["edge"])
        body.append(_statement(quoted[u] + link + quoted[v], data))
    title = str(G.name or "")
    return Document(G.is_directed(), identifiers([title])[0] if title else None, body)


def _shared_attributes(
    G: Graph, explicit: dict[str, Attributes]
) -> dict[str, Attributes]:
    """G's own attributes and the defaults that networkx's DOT readers store on it."""
    data = {k: v for k, v in G.graph.items() if k != "name"}
    defaults = {
        kind: dict(data.pop(kind)) if isinstance(data.get(kind), Mapping) else {}
        for kind in explicit
    }
    defaults["graph"] |= data
    if defaults["node"].get("label") in (r"\N", r'"\N"'):
        del defaults["node"]["label"]
    return {
        kind: carried_over(kind, defaults[kind], given) | given
        for kind, given in explicit.items()
    }


def _with_fill(data: Attributes, shared: Attributes | None = None) -> Attributes:
    """Let ``style=filled`` fill with ``color``, which our white default would hide."""
    node = shared | data if shared else data
    if data and "filled" in node.get("style", "") and "fillcolor" not in node:
        return data | {"fillcolor": node.get("color", "lightgrey")}
    return data


def _near_origin(xy: Floats) -> Floats:
    """Bring coordinates of extreme size or offset into a range that can be scaled."""
    reach = np.abs(xy).max(initial=0)
    if reach and not 1e-100 < reach < 1e100:
        xy, reach = xy / reach, 1
    if reach and reach > 100 * np.ptp(xy, axis=0).max():
        xy = xy - xy.min(axis=0)
    return xy


def _in_points(G: Graph, xy: Floats, unit: float) -> list[str]:
    beyond = (np.abs(xy) > _FARTHEST / unit).any(axis=1)
    if beyond.any():
        raise ValueError(
            f"unit={unit!r} puts node {list(G)[beyond.argmax()]!r} more than "
            f"{_FARTHEST:,} points from the origin, where Graphviz cannot draw; "
            "use a smaller unit or None"
        )
    return [f"{x:.15g},{y:.15g}" for x, y in (xy * unit).tolist()]


def _statement(
    subject: str, data: Attributes, *ready: str, record: bool = False
) -> str:
    items = [*ready, *(attribute(k, v, record=record) for k, v in data.items())]
    return f"\t{subject} [{', '.join(items)}]\n" if items else f"\t{subject}\n"
