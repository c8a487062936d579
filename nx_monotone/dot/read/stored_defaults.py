"""G's own attributes, and the defaults that networkx's DOT readers store on it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from nx_monotone._types import Graph
from nx_monotone.inputs.adjacency import views

KINDS = "graph", "node", "edge"


class StoredDefaults(NamedTuple):
    by_kind: dict[str, dict[Any, Any]]
    from_reader: bool
    """G has the form that either reader gives."""
    stripped: bool
    """pygraphviz read it, which strips quotes and the brackets round HTML."""
    names_in_xlabel: bool
    """It was read from a file of ours that has its labels beside the nodes."""
    blank_in_doubt: bool
    """All labels are blank, though the file may have blanked only some."""


def read_defaults(G: Graph, with_labels: bool) -> StoredDefaults:
    data = {k: v for k, v in G.graph.items() if k != "name"}
    stored = {k: data.pop(k) for k in KINDS if isinstance(data.get(k), Mapping)}
    from_reader = all(type(v) is str for v in G) and (G.is_multigraph() or bool(stored))
    found = {kind: dict(stored.get(kind, {})) for kind in KINDS}
    found["graph"] |= data

    # pygraphviz stores "" as the default of whatever only some nodes or edges set.
    by_kind = {
        kind: {name: value for name, value in found[kind].items() if not _is(value, "")}
        for kind in KINDS
    }
    stripped = any(len(by_kind[kind]) < len(found[kind]) for kind in KINDS)

    node = by_kind["node"]
    points = _is(node.get("shape"), "point", '"point"')
    names_in_xlabel = (
        points
        and _is(node.get("fixedsize"), "shape", '"shape"')
        and any("xlp" in data for _, data in G.nodes(data=True))
    )
    show_names = with_labels or names_in_xlabel
    if show_names and points:
        del node["shape"]
    label, in_doubt = node.pop("label", found["node"].get("label")), False
    if not _is(label, "", '""', r"\N", r'"\N"'):
        node["label"] = label
    elif not show_names and _hides_names(G, label):
        node["label"] = ""
        in_doubt = from_reader and not (label or points or _is_plainly_shared(G, node))
    return StoredDefaults(by_kind, from_reader, stripped, names_in_xlabel, in_doubt)


def _hides_names(G: Graph, label: str) -> bool:
    """pygraphviz also reports a blank default wherever some node has a label."""
    nodes = views(G)[-1].nodes(data=True)
    return label == '""' or not (label or any("label" in data for _, data in nodes))


def _is_plainly_shared(G: Graph, defaults: dict[Any, Any]) -> bool:
    """Whether the file styles all its nodes at once, and singles none out."""
    nodes = views(G)[-1].nodes(data=True)
    return len(defaults) > 1 and not any(data for _, data in nodes)


def _is(value: Any, *texts: str) -> bool:
    return isinstance(value, str) and value in texts
