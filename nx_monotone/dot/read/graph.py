"""Read a graph once. The later steps see only the `DotGraph`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from nx_monotone._types import Graph
from nx_monotone._warn import warn
from nx_monotone.dot.read.attributes import Attributes, Converter
from nx_monotone.dot.read.markup import with_names
from nx_monotone.dot.read.stored_defaults import KINDS, read_defaults
from nx_monotone.inputs.adjacency import ordered_edges, ordered_nodes
from nx_monotone.inputs.values import given_labels, is_missing


class Style(NamedTuple):
    """As the exporters take them."""

    with_labels: bool | None
    labels: Mapping[Any, Any] | None
    markup: bool | None
    graph_attr: Mapping[str, Any] | None
    node_attr: Mapping[str, Any] | None
    edge_attr: Mapping[str, Any] | None


class DotGraph(NamedTuple):
    title: str
    directed: bool
    with_labels: bool | None
    """The caller's choice, if there was one."""
    shared: dict[str, Attributes]
    """What holds for the graph, for every node and for every edge."""
    nodes: list[Any]
    """In an order that no hash seed changes; the lists below follow it."""
    names: list[str]
    labels: list[str]
    own: list[Attributes]
    edges: list[tuple[int, int, Attributes]]

    def edge_label(self, key: str, edge: tuple[int, int, Attributes]) -> str:
        tail, head = self.names[edge[0]], self.names[edge[1]]
        label = edge[2].get(key, self.shared["edge"].get(key, ""))
        names = {"T": tail, "H": head, "E": f"{tail}--{head}", "G": self.title}
        return with_names(label, names)


def read_graph(G: Graph, style: Style) -> DotGraph:
    with_labels = style.with_labels
    if with_labels is None and style.labels is not None:
        with_labels = True
    stored = read_defaults(G, bool(with_labels))
    convert = Converter(bool(style.markup), stored.from_reader, stored.stripped)
    given = style.graph_attr, style.node_attr, style.edge_attr
    shared = {k: convert.shared(k, stored.by_kind[k], a) for k, a in zip(KINDS, given)}

    nodes, data = list(ordered_nodes(G)), G.nodes
    own = [convert.own("node", data[v]) for v in nodes]
    if stored.names_in_xlabel:
        _set_labels(own, [node.pop("xlabel", "") for node in own], shared["node"])
    if style.labels is not None:
        texts = given_labels(style.labels)
        labels = [convert.text("label", texts.get(v, "")) for v in nodes]
        _set_labels(own, labels, shared["node"])

    number = {v: i for i, v in enumerate(nodes)}
    edges = [
        (number[u], number[v], convert.own("edge", edge))
        for u, v, edge in ordered_edges(G)
    ]

    title = "" if is_missing(G.name) else str(G.name or "")
    names = [str(v) for v in nodes]
    if stored.from_reader:
        names = list(map(convert.name, names))
    labels = names.copy()
    for i, node in enumerate(own):
        if (label := node.get("label", shared["node"].get("label"))) is not None:
            labels[i] = with_names(label, {"N": names[i], "G": title})

    if style.markup is None and convert.suspect is not None:
        warn(
            f"{convert.suspect[:60]!r} looks as if it came from a DOT reader, but is "
            "shown literally; pass markup=True to have Graphviz interpret such values, "
            "or markup=False to keep them as text"
        )
    decided = with_labels is not None or "label" in (style.node_attr or {})
    if stored.blank_in_doubt and not decided:
        warn(
            "no node shows its name, since G's default label is blank, but pygraphviz "
            'reads a file that way even if only one node has label=""; pass '
            "with_labels=True to show the names, labels={...} to choose them, or "
            "node_attr={'label': ''} to keep them blank"
        )
    return DotGraph(
        title, G.is_directed(), with_labels, shared, nodes, names, labels, own, edges
    )


def _set_labels(own: list[Attributes], labels: list[str], shared: Attributes) -> None:
    """A node without a label becomes a dot, unless it has a shape."""
    for node, label in zip(own, labels):
        node["label"] = label
        if not label and "shape" not in shared:
            node.setdefault("shape", "point")
