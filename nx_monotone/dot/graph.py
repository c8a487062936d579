"""Read a networkx graph into a `DotGraph`, which holds only Graphviz attributes.

A graph that came from one of networkx's DOT readers has the file's defaults in
``G.graph["graph"]``, ``["node"]`` and ``["edge"]``. They are kept, apart from the
artefacts that pygraphviz adds and those of a file that this package wrote.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_monotone._types import Graph, Ints
from nx_monotone._warn import warn
from nx_monotone.dot.attributes import AttributeReader
from nx_monotone.dot.syntax import Attributes, with_names
from nx_monotone.inputs.adjacency import ordered_edges, ordered_nodes, views
from nx_monotone.inputs.values import is_missing, read_labels, short_repr

Edge: TypeAlias = tuple[int, int, Attributes]
"""The indices of the tail and the head, and the edge's own attributes."""

_KINDS = "graph", "node", "edge"


@dataclass(frozen=True)
class DotGraph:
    """A graph whose nodes are numbered, and whose data is ready for Graphviz."""

    title: str
    directed: bool
    with_labels: bool | None
    """Whether the caller wants labels, or None if that is left to the exporter."""
    defaults: dict[str, Attributes]
    """The user's attributes for the "graph", and for every "node" and "edge"."""
    nodes: list[Any]
    """The nodes, in an order that no hash seed changes. The next lists follow it."""
    names: list[str]
    labels: list[str]
    """The text that each node shows, which is its name unless it has a label."""
    node_data: list[Attributes]
    edges: list[Edge]

    @cached_property
    def segments(self) -> Ints:
        """The (m, 2) indices of the ends of all edges that are not self-loops."""
        ends = [(u, v) for u, v, _ in self.edges if u != v]
        return np.array(ends, dtype=np.int64).reshape(-1, 2)

    @property
    def records_sideways(self) -> bool:
        """Whether ``rankdir`` makes Graphviz stack the fields of records vertically."""
        return self.defaults["graph"].get("rankdir") in ("LR", "RL")

    def edge_label(self, key: str, edge: Edge) -> str:
        """Return one of an edge's labels, with the names of its ends filled in."""
        tail, head = self.names[edge[0]], self.names[edge[1]]
        label = edge[2].get(key, self.defaults["edge"].get(key, ""))
        names = {"T": tail, "H": head, "E": f"{tail}--{head}", "G": self.title}
        return with_names(label, names)


def read_graph(
    G: Graph,
    *,
    with_labels: bool | None,
    labels: Mapping[Any, Any] | None,
    markup: bool | None,
    graph_attr: Mapping[str, Any] | None,
    node_attr: Mapping[str, Any] | None,
    edge_attr: Mapping[str, Any] | None,
) -> DotGraph:
    """Read G under the exporters' arguments of the same names."""
    if with_labels is None and labels is not None:
        with_labels = True
    stored = _stored_defaults(G, bool(with_labels))
    reader = AttributeReader(bool(markup), stored.from_reader, stored.from_pygraphviz)
    defaults = {
        kind: reader.read_defaults(kind, stored.by_kind[kind], explicit)
        for kind, explicit in zip(_KINDS, (graph_attr, node_attr, edge_attr))
    }

    nodes, data = list(ordered_nodes(G)), G.nodes
    node_data = [reader.read_data("node", data[v]) for v in nodes]
    if stored.names_in_xlabel:
        texts = [node.pop("xlabel", "") for node in node_data]
        _set_labels(node_data, texts, defaults["node"])
    if labels is not None:
        given = read_labels(labels)
        texts = [reader.read_text("label", given.get(v, "")) for v in nodes]
        _set_labels(node_data, texts, defaults["node"])

    index = {v: i for i, v in enumerate(nodes)}
    edges = [
        (index[u], index[v], reader.read_data("edge", edge))
        for u, v, edge in ordered_edges(G)
    ]

    title = "" if is_missing(G.name) else str(G.name or "")
    names = [str(v) for v in nodes]
    if stored.from_reader:
        names = list(map(reader.read_name, names))
    shown = names.copy()
    for i, node in enumerate(node_data):
        if (label := node.get("label", defaults["node"].get("label"))) is not None:
            shown[i] = with_names(label, {"N": names[i], "G": title})

    if markup is None and reader.suspected_markup is not None:
        warn(
            f"{short_repr(reader.suspected_markup)} looks as if it came from a DOT "
            "reader, but is shown literally; pass markup=True to have Graphviz "
            "interpret such values, or markup=False to keep them as text"
        )
    caller_decided = with_labels is not None or "label" in (node_attr or {})
    if stored.blank_label_is_ambiguous and not caller_decided:
        warn(
            "no node shows its name, since G's default label is blank, but pygraphviz "
            'reads a file that way even if only one node has label=""; pass '
            "with_labels=True to show the names, labels={...} to choose them, or "
            "node_attr={'label': ''} to keep them blank"
        )
    directed = G.is_directed()
    return DotGraph(
        title, directed, with_labels, defaults, nodes, names, shown, node_data, edges
    )


def _set_labels(
    node_data: list[Attributes], labels: list[str], defaults: Attributes
) -> None:
    """Give each node its label. One with neither label nor shape becomes a point."""
    for node, label in zip(node_data, labels):
        node["label"] = label
        if not label and "shape" not in defaults:
            node.setdefault("shape", "point")


class _StoredDefaults(NamedTuple):
    """The defaults in ``G.graph``, and what they reveal about the origin of G."""

    by_kind: dict[str, dict[Any, Any]]
    from_reader: bool
    """Whether G has the form that the pydot or the pygraphviz reader gives."""
    from_pygraphviz: bool
    """Whether pygraphviz read it, which strips quotes and the brackets around HTML."""
    names_in_xlabel: bool
    """Whether it was read from a file of ours with labels beside the nodes."""
    blank_label_is_ambiguous: bool
    """Whether all labels are blank although the file may have blanked only some."""


def _stored_defaults(G: Graph, with_labels: bool) -> _StoredDefaults:
    data = {k: v for k, v in G.graph.items() if k != "name"}
    stored = {k: data.pop(k) for k in _KINDS if isinstance(data.get(k), Mapping)}
    from_reader = all(type(v) is str for v in G) and (G.is_multigraph() or bool(stored))
    raw = {kind: dict(stored.get(kind, {})) for kind in _KINDS}
    raw["graph"] |= data

    # pygraphviz stores "" as the default of whatever only some nodes or edges set.
    by_kind = {
        kind: {name: v for name, v in raw[kind].items() if not _is_one_of(v, "")}
        for kind in _KINDS
    }
    from_pygraphviz = any(len(by_kind[kind]) < len(raw[kind]) for kind in _KINDS)

    node = by_kind["node"]
    points = _is_one_of(node.get("shape"), "point", '"point"')
    # These three attributes mark a file of ours with labels beside the nodes.
    names_in_xlabel = (
        points
        and _is_one_of(node.get("fixedsize"), "shape", '"shape"')
        and any("xlp" in data for _, data in G.nodes(data=True))
    )
    show_names = with_labels or names_in_xlabel
    if show_names and points:
        del node["shape"]
    # A default label with real text is kept, and one that shows the name is ours too.
    # A blank one is kept only if the file seems to have set it.
    label, ambiguous = node.pop("label", raw["node"].get("label")), False
    if not _is_one_of(label, "", '""', r"\N", r'"\N"'):
        node["label"] = label
    elif not show_names and _hides_names(G, label):
        node["label"] = ""
        ambiguous = from_reader and not (label or points or _styles_all_alike(G, node))
    return _StoredDefaults(
        by_kind, from_reader, from_pygraphviz, names_in_xlabel, ambiguous
    )


def _hides_names(G: Graph, default_label: str) -> bool:
    """Return whether the file set a blank default label.

    pygraphviz also reports a blank default whenever some node has its own label.
    """
    if default_label:
        return default_label == '""'
    return not any("label" in data for _, data in views(G)[-1].nodes(data=True))


def _styles_all_alike(G: Graph, defaults: dict[Any, Any]) -> bool:
    """Return whether the file styles all its nodes at once, and singles none out."""
    nodes = views(G)[-1].nodes(data=True)
    return len(defaults) > 1 and not any(data for _, data in nodes)


def _is_one_of(value: Any, *texts: str) -> bool:
    """Compare only strings, since ``==`` on a user's array gives no truth value."""
    return isinstance(value, str) and value in texts
