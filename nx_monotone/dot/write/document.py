"""A finished DOT file, with its defaults kept apart from its nodes and edges."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nx_monotone.dot.measure.canvas import Arrangement
from nx_monotone.dot.read.attributes import Attributes
from nx_monotone.dot.read.graph import DotGraph
from nx_monotone.dot.read.markup import is_label
from nx_monotone.dot.read.settings import RECORDS
from nx_monotone.dot.write.escaping import attribute, identifiers, quote_id
from nx_monotone.dot.write.nodes import node_attributes
from nx_monotone.dot.write.theme import Theme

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
    defaults: dict[str, Attributes]
    body: list[str]

    def __str__(self) -> str:
        keyword = "digraph" if self.directed else "graph"
        name = f" {quote_id(self.name)}" if self.name else ""
        lines = [statement(kind, data) for kind, data in self.defaults.items()]
        return f"{keyword}{name} {{\n{''.join(lines + self.body)}}}\n"


def as_document(graph: DotGraph, arrangement: Arrangement) -> Document:
    theme = Theme(graph.shared, arrangement.labels)
    defaults = {
        "graph": _PINNED | theme.shared("graph"),
        "node": arrangement.node | theme.shared("node"),
        "edge": arrangement.edge | theme.shared("edge"),
    }
    ids = identifiers(graph.names)
    body = [*_nodes(graph, ids, arrangement, theme), *_edges(graph, ids, theme)]
    name = identifiers([graph.title])[0] if graph.title else None
    return Document(graph.directed, name, defaults, body)


def statement(subject: str, data: Attributes, *ready: str, record: bool = False) -> str:
    items = [*ready, *(attribute(k, v, record=record) for k, v in data.items())]
    return f"\t{subject} [{', '.join(items)}]\n" if items else f"\t{subject}\n"


def _nodes(
    graph: DotGraph, ids: list[str], arrangement: Arrangement, theme: Theme
) -> Iterator[str]:
    shared = graph.shared["node"]
    attributes = node_attributes(graph, ids, arrangement)
    places = _in_points(graph, arrangement)
    for id_, own, data, (x, y) in zip(ids, graph.own, attributes, places):
        record = data.get("shape", shared.get("shape")) in RECORDS
        data |= theme.own("node", own)
        yield statement(quote_id(id_), data, f'pos="{x:.15g},{y:.15g}!"', record=record)


def _edges(graph: DotGraph, ids: list[str], theme: Theme) -> Iterator[str]:
    link = " -> " if graph.directed else " -- "
    quoted = list(map(quote_id, ids))
    renamed = {i for i, id_ in enumerate(ids) if id_ != graph.names[i]}
    for edge in graph.edges:
        u, v, data = edge
        if u in renamed or v in renamed:
            keys = filter(is_label, graph.shared["edge"] | data)
            data = data | {key: graph.edge_label(key, edge) for key in keys}
        yield statement(quoted[u] + link + quoted[v], data | theme.own("edge", data))


def _in_points(
    graph: DotGraph, arrangement: Arrangement
) -> Iterator[tuple[float, float]]:
    xy, unit = arrangement.xy, arrangement.unit
    beyond = (np.abs(xy) > _FARTHEST / unit).any(axis=1)
    if beyond.any():
        raise ValueError(
            f"unit={unit!r} puts node {graph.nodes[beyond.argmax()]!r} more than "
            f"{_FARTHEST:,} points from the origin, where Graphviz cannot draw; "
            "use a smaller unit or None"
        )
    return zip(*(xy * unit).T.tolist())
