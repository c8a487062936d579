"""A graph with its data and the caller's choices, all as Graphviz attributes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..._types import Graph
from ...reading.adjacency import ordered_edges, ordered_nodes, views
from ...reading.values import given_labels, is_missing
from .attributes import Attributes, Converter
from .markup import with_names
from .text import identifiers

KINDS = "graph", "node", "edge"


class Styled(NamedTuple):
    title: str
    nodes: list[Any]
    """In an order that no hash seed changes; the lists below follow it."""
    names: list[str]
    ids: list[str]
    shared: dict[str, Attributes]
    """What holds for the graph, for every node and for every edge."""
    own: list[Attributes]
    edges: list[tuple[int, int, Attributes]]

    def label(self, i: int) -> str:
        label = self.own[i].get("label", self.shared["node"].get("label"))
        if label is None:
            return self.names[i]
        return with_names(label, {"N": self.names[i], "G": self.title})

    def edge_label(self, key: str, edge: tuple[int, int, Attributes]) -> str:
        tail, head = self.names[edge[0]], self.names[edge[1]]
        label = edge[2].get(key, self.shared["edge"].get(key, ""))
        names = {"T": tail, "H": head, "E": f"{tail}--{head}", "G": self.title}
        return with_names(label, names)


def read_styled(
    G: Graph,
    attrs: tuple[Mapping[str, Any] | None, ...],
    labels: Mapping[Any, Any] | None,
    with_labels: bool | None,
    markup: bool | None,
) -> tuple[Styled, str | None]:
    """Also return a value that was taken as text but looks like markup, if any."""
    defaults = _stored_defaults(G)
    # pygraphviz stores "" as the default of whatever only some nodes or edges set.
    blanks = any(_is(v, "") for data in defaults.values() for v in data.values())
    from_reader = all(type(v) is str for v in G) and (
        G.is_multigraph() or any(isinstance(G.graph.get(k), Mapping) for k in KINDS)
    )
    beside = _has_our_labels_beside(G, defaults)
    _drop_placeholders(G, defaults, bool(with_labels) or beside)

    convert = Converter(bool(markup), from_reader, stripped=blanks)
    shared = {k: convert.shared(k, defaults[k], attr) for k, attr in zip(KINDS, attrs)}
    nodes = list(ordered_nodes(G))
    data = G.nodes
    own = [convert.own("node", data[v]) for v in nodes]
    texts = None if labels is None else given_labels(labels)
    if beside or texts is not None:
        for v, attributes in zip(nodes, own):
            label = attributes.pop("xlabel", "") if beside else ""
            label = label if texts is None else convert.text("label", texts.get(v, ""))
            attributes["label"] = label
            if not label and "shape" not in shared["node"]:
                attributes.setdefault("shape", "point")
    number = {v: i for i, v in enumerate(nodes)}
    edges = [
        (number[u], number[v], convert.own("edge", edge))
        for u, v, edge in ordered_edges(G)
    ]

    names = [str(v) for v in nodes]
    if from_reader:
        names = list(map(convert.name, names))
    title = "" if is_missing(G.name) else str(G.name or "")
    styled = Styled(title, nodes, names, identifiers(names), shared, own, edges)
    return styled, convert.suspect


def _stored_defaults(G: Graph) -> dict[str, dict[Any, Any]]:
    """G's own attributes, and the defaults that networkx's DOT readers store on it."""
    data = {k: v for k, v in G.graph.items() if k != "name"}
    defaults = {
        kind: dict(data.pop(kind)) if isinstance(data.get(kind), Mapping) else {}
        for kind in KINDS
    }
    defaults["graph"] |= data
    return defaults


def _has_our_labels_beside(G: Graph, defaults: dict[str, dict[Any, Any]]) -> bool:
    """Whether G was read from a file of ours that has the names as ``xlabel``."""
    return (
        _is(defaults["node"].get("fixedsize"), "shape", '"shape"')
        and _is(defaults["node"].get("shape"), "point", '"point"')
        and any("xlp" in data for _, data in G.nodes(data=True))
    )


def _drop_placeholders(
    G: Graph, defaults: dict[str, dict[Any, Any]], with_labels: bool
) -> None:
    node = defaults["node"]
    if with_labels and _is(node.get("shape"), "point", '"point"'):
        del node["shape"]
    label = node.pop("label", None)
    for data in defaults.values():
        for name in [name for name, value in data.items() if _is(value, "")]:
            del data[name]
    # A blank label was the file's own wish if no node's label made the reader add it.
    others = (data for _, data in views(G)[-1].nodes(data=True))
    if _is(label, "", '""'):
        if not with_labels and (label or not any("label" in data for data in others)):
            node["label"] = ""
    elif not _is(label, r"\N", r'"\N"'):
        node["label"] = label


def _is(value: Any, *texts: str) -> bool:
    return isinstance(value, str) and value in texts
