"""The one input of every method."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from nx_monotone._types import Complexes, Floats, Graph, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.inputs.adjacency import ordered_nodes
from nx_monotone.inputs.arrows import edge_arrows
from nx_monotone.inputs.edges import (
    adjacency_lists,
    edge_lengths,
    simple_edges,
    vertices,
)


@dataclass(frozen=True)
class Job:
    """A graph to draw, in terms of the vertices of its spanning forest.

    What lies beyond the forest is read from the graph only if a method asks.
    """

    forest: Forest
    keep_root: bool
    """Whether vertex 0 is the caller's root, and so must be drawn as the root.

    For the stress methods this is true exactly when the caller gave both a root and
    a direction. For the other methods it is true whenever the caller gave a root.
    """
    exact: bool
    """Whether the caller wants the method's own units, not only a picture."""
    sizes: Floats | None
    """The width and height that each vertex needs, if the caller gave any."""
    is_hierarchical: bool
    """Whether the drawing must grow downwards from each root."""
    initial: Complexes | None
    """The caller's position for each vertex, or NaN; None if there is none at all."""
    progress: bool | None
    """Whether to show a progress bar; None shows it for long interactive runs."""
    _graph: Graph
    _weight: Any

    @property
    def is_weighted(self) -> bool:
        return self._weight is not None

    def vertex_of(self, node: Any) -> int:
        return vertices(self._graph, self.forest)[node]

    def ranks(self) -> Ints:
        """Each vertex's place in the order of the nodes, which no hash seed changes."""
        rank = {v: i for i, v in enumerate(ordered_nodes(self._graph))}
        return np.array([rank[v] for v in self._graph])[self.forest.node]

    def tree_lengths(self) -> Floats | None:
        """The length of the edge into each vertex, if the caller gave lengths."""
        if self._weight is None:
            return None
        return edge_lengths(self._graph, self.forest, self._weight)

    def neighbours(self) -> list[list[int]]:
        """The neighbours of each vertex, in order, each once and without itself."""
        return adjacency_lists(self._graph, self.forest)

    def edges(self) -> tuple[Ints, Floats | None]:
        """Each edge once, as sorted rows (u, v) with u < v, and the lengths if any."""
        return simple_edges(self._graph, self.forest, self._weight)

    def arrows(self, edges: Ints) -> Ints:
        """For rows (u, v): 1 if G leads from u to v, -1 if back, 0 if both ways."""
        return edge_arrows(self._graph, self.forest, edges)
