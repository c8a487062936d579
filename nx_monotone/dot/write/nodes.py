"""What is written for each node, its position aside, in each kind of arrangement."""

from __future__ import annotations

from collections.abc import Iterator

from nx_monotone.dot.measure.canvas import Arrangement
from nx_monotone.dot.measure.defaults import shape_defaults
from nx_monotone.dot.read.attributes import Attributes
from nx_monotone.dot.read.graph import DotGraph
from nx_monotone.dot.read.markup import plain_text
from nx_monotone.dot.read.settings import RECORDS


def node_attributes(
    graph: DotGraph, ids: list[str], arrangement: Arrangement
) -> Iterator[Attributes]:
    if arrangement.labels == "inside":
        return _with_labels_inside(graph, ids)
    if arrangement.labels == "beside":
        return _with_labels_beside(graph, arrangement)
    return _with_tooltips(graph, ids)


def _with_labels_inside(graph: DotGraph, ids: list[str]) -> Iterator[Attributes]:
    shared = graph.shared["node"]
    for id_, name, label, data in zip(ids, graph.names, graph.labels, graph.own):
        shape = data.get("shape", shared.get("shape"))
        if "label" in data or id_ != name or shape in RECORDS:
            data = data | {"label": label}
        ours = shape_defaults(shape)
        yield {k: v for k, v in ours.items() if k not in shared} | data


def _with_labels_beside(
    graph: DotGraph, arrangement: Arrangement
) -> Iterator[Attributes]:
    for i, own in enumerate(graph.own):
        data = _emptied(own, graph.shared["node"])
        if "label" in graph.shared["node"]:
            data["label"] = ""
        if i in arrangement.beside:
            data["xlabel"], centre = arrangement.beside[i]
            data["xlp"] = f"{centre.real:.2f},{centre.imag:.2f}"
        yield data


def _with_tooltips(graph: DotGraph, ids: list[str]) -> Iterator[Attributes]:
    shared = graph.shared["node"]
    usual_shape = shared.get("shape", "point")
    for id_, name, label, own in zip(ids, graph.names, graph.labels, graph.own):
        data = _emptied(own, shared)
        if label and label != id_ and data.get("shape", usual_shape) == "point":
            data["label"] = label  # It does not show, but it reads back.
        if "tooltip" not in shared:
            data.setdefault("tooltip", plain_text(label) or name)
        yield data


def _emptied(own: Attributes, shared: Attributes) -> Attributes:
    data = own.copy()
    data.pop("label", None)
    if data.get("shape", shared.get("shape")) == "plain":
        data["shape"] = "point"  # Graphviz drops the edges of a node with no size.
    return data
