"""The room that the labels of edges need."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.dot.measure.boxes import label_size
from nx_monotone.dot.measure.defaults import EDGE_FONT
from nx_monotone.dot.read.graph import DotGraph
from nx_monotone.dot.read.markup import is_label
from nx_monotone.geometry.points import as_rows, separating_scale

_LABEL_RIM = 2
_END_OFFSET = 5
"""Between a node and the label of an edge's head or tail."""
_LOOP_REACH = 18
"""How far Graphviz draws a self-loop beyond its node."""
_ARROW_LENGTH = 6


class EdgeLabels:
    """Graphviz obeys no position for these unless it is given the edge's curve too.

    It puts each at some corner of the edge's midpoint, so all four are kept free.
    """

    def __init__(self, graph: DotGraph) -> None:
        shared = EDGE_FONT | graph.shared["edge"]
        everywhere = list(filter(is_label, shared))
        between: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(2))
        loops, ends = np.zeros((2, len(graph.nodes), 2))
        for edge in graph.edges:
            u, v, data = edge
            if not data and not everywhere:
                continue
            for key in dict.fromkeys([*everywhere, *filter(is_label, data)]):
                if not (text := graph.edge_label(key, edge)):
                    continue
                size = np.array(label_size(text, shared | data))
                if key in ("headlabel", "taillabel"):
                    end = v if key == "headlabel" else u
                    ends[end] = np.maximum(ends[end], 2 * (size + _END_OFFSET))
                elif u == v:
                    loops[u] += 2 * (size[0] + _LOOP_REACH), size[1] / 2
                else:
                    between[min(u, v), max(u, v)] += size
        self.round_nodes: Floats = loops + ends
        """What the labels of self-loops and of edges' ends add to each node's box."""
        self.ends = np.array(list(between), dtype=np.int64).reshape(-1, 2)
        self.sizes = 2 * (np.array(list(between.values())).reshape(-1, 2) + _LABEL_RIM)

    def boxes(self, z: Complexes, nodes: Floats) -> tuple[Complexes, Floats]:
        """Their centres and sizes, allowing for edges that start at outlines."""
        u, v = self.ends.T
        direction = np.abs(as_rows(np.exp(1j * np.angle(z[v] - z[u]))))
        with np.errstate(divide="ignore", invalid="ignore"):
            inside_u, inside_v = (
                np.nanmin(nodes[w] / direction, axis=1) for w in (u, v)
            )
        shifted = np.abs(inside_u - inside_v)[:, None] / 2 + _ARROW_LENGTH
        return (z[u] + z[v]) / 2, self.sizes + shifted * direction

    def parting_scale(self, z: Complexes, nodes: Floats) -> float:
        if not len(self.ends):
            return 0
        centres, sizes = self.boxes(z, nodes)
        return separating_scale(np.append(z, centres), np.append(nodes, sizes, axis=0))
