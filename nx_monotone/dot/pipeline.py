"""The one route behind all the exporters: read, measure, write."""

from __future__ import annotations

from nx_monotone._types import Graph
from nx_monotone.arguments import as_graph, positive_or_none
from nx_monotone.dot.measure.arrange import arrange
from nx_monotone.dot.read.graph import Style, read_graph
from nx_monotone.dot.read.positions import PositionSource
from nx_monotone.dot.write.document import Document, as_document
from nx_monotone.inputs.positions import Positions
from nx_monotone.options import LayoutOptions

__all__ = ["Style", "make_document"]


def make_document(
    G: Graph,
    pos: Positions | None,
    options: LayoutOptions,
    unit: float | None,
    style: Style,
) -> Document:
    G, unit = as_graph(G), positive_or_none("unit", unit)
    graph = read_graph(G, style)
    source = PositionSource(G, graph.nodes, pos, options)
    arrangement = arrange(graph, source, unit)
    return as_document(graph, arrangement)
