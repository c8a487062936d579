"""Measure the room that the labels of edges need, around nodes and between them.

Graphviz obeys the position of an edge's label only if it is given the edge's curve too.
A single edge is left to Graphviz, which puts a corner of the label at the midpoint, so
the label's size is kept free on every side of that point. Labelled edges that share
their ends are routed by `bundles`, which also says how much room they take.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.dot.boxes import EDGE_FONT, Size, label_size
from nx_monotone.dot.bundles import ARROW_ROOM, LABEL_PADDING, LOOP_LENGTH, find_bundles
from nx_monotone.dot.graph import DotGraph
from nx_monotone.dot.markup import is_label
from nx_monotone.geometry.points import as_rows, separating_scale

_END_LABEL_OFFSET = 5
"""The distance between a node and the head or tail label of one of its edges."""


class EdgeLabels:
    """The measured labels of all edges of a graph.

    Attributes
    ----------
    around_nodes : array of shape (n, 2)
        The width and height that self-loops' labels and head and tail labels add to
        each node.
    bundles : dict
        The `Bundle` of each pair of nodes that has one, the lower index first.
    """

    def __init__(self, graph: DotGraph) -> None:
        defaults = EDGE_FONT | graph.defaults["edge"]
        default_keys = list(filter(is_label, defaults))
        sizes: dict[int, dict[str, Size]] = defaultdict(dict)
        # This is the total size of the labels between each pair of different nodes.
        middles: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(2))
        loops, ends = np.zeros((2, len(graph.nodes), 2))
        for e, edge in enumerate(graph.edges):
            u, v, data = edge
            if not data and not default_keys:
                continue
            for key in dict.fromkeys([*default_keys, *filter(is_label, data)]):
                if not (text := graph.edge_label(key, edge)):
                    continue
                width, height = size = label_size(text, defaults | data)
                if key in ("headlabel", "taillabel"):
                    end = v if key == "headlabel" else u
                    room = 2 * (np.array(size) + _END_LABEL_OFFSET)
                    ends[end] = np.maximum(ends[end], room)
                    continue
                sizes[e][key] = size
                if u == v:
                    # The loop is on the right, but a node's box is centred on the node.
                    loops[u] += 2 * (width + LOOP_LENGTH), height / 2
                else:
                    middles[min(u, v), max(u, v)] += size
        self.bundles = find_bundles(graph, sizes)
        for (u, v), bundle in self.bundles.items():
            if u == v:
                loops[u] = bundle.room_for_loops()
        self.around_nodes: Floats = loops + ends
        self._pairs = np.array(list(middles), dtype=np.int64).reshape(-1, 2)
        self._middles = np.array(list(middles.values())).reshape(-1, 2)

    def boxes(self, z: Complexes, node_sizes: Floats) -> tuple[Complexes, Floats]:
        """Return the centres and the (m, 2) sizes of the boxes to keep free.

        There is one for each pair of nodes that a labelled edge joins. The sizes depend
        on the directions of the edges, but not on the scale of the positions ``z``.
        """
        u, v = self._pairs.T
        directions = np.exp(1j * np.angle(z[v] - z[u]))
        sizes = 2 * (self._middles + LABEL_PADDING)
        for i, (a, b) in enumerate(self._pairs.tolist()):
            if (a, b) in self.bundles:
                sizes[i] = self.bundles[a, b].room_for_lanes(directions[i])
        # An edge runs between outlines, so unequal nodes and an arrowhead shift its
        # visible midpoint. The box is made longer by that slack, along the edge.
        along = np.abs(as_rows(directions))
        with np.errstate(divide="ignore", invalid="ignore"):
            diameters = np.nanmin(node_sizes[self._pairs] / along[:, None], axis=2)
        slack = np.ptp(diameters, axis=1)[:, None] / 2 + ARROW_ROOM
        return (z[u] + z[v]) / 2, sizes + slack * along

    def separating_scale(self, z: Complexes, node_sizes: Floats) -> float:
        """Return the least scale that keeps `boxes` and nodes apart; 0 if no boxes."""
        if not len(self._pairs):
            return 0
        centres, sizes = self.boxes(z, node_sizes)
        return separating_scale(np.append(z, centres), np.vstack([node_sizes, sizes]))
