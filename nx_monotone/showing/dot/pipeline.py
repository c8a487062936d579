"""The one route behind all the exporters: read, measure, write."""

from __future__ import annotations

from ..._types import Graph
from ...arguments import as_graph, positive_or_none
from ...options import LayoutOptions
from ...reading.positions import Positions
from .measure.arrange import arrange
from .read.graph import Style, read_graph
from .read.positions import PositionSource
from .write.document import Document, as_document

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
