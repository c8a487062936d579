"""The least scale at which nodes and the labels of edges stay clear of each other."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..._types import Complexes, Floats, Ints
from ...geometry.nearby import as_rows, separating_scale
from ...geometry.segments import near_edges, offsets
from .attributes import Attributes
from .extents import label_size
from .styled import Styled
from .text import is_label


class EdgeLabels:
    """Graphviz obeys no position for these unless it is given the edge's curve too.

    It puts each at some corner of the edge's midpoint, so all four are kept free.
    """

    def __init__(self, styled: Styled, defaults: Attributes) -> None:
        shared = defaults | styled.shared["edge"]
        everywhere = list(filter(is_label, shared))
        between: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(2))
        loops, ends = np.zeros((2, len(styled.nodes), 2))
        for edge in styled.edges:
            u, v, data = edge
            if not data and not everywhere:
                continue
            for key in dict.fromkeys([*everywhere, *filter(is_label, data)]):
                if not (text := styled.edge_label(key, edge)):
                    continue
                size = np.array(label_size(text, shared | data))
                if key in ("headlabel", "taillabel"):
                    end = v if key == "headlabel" else u
                    ends[end] = np.maximum(ends[end], 2 * size + 10)
                elif u == v:
                    loops[u] += 2 * size[0] + 36, size[1] / 2
                else:
                    between[min(u, v), max(u, v)] += size
        self.round_nodes: Floats = loops + ends
        """What the labels of self-loops and of edges' ends add to each node's box."""
        self.ends = np.array(list(between), dtype=np.int64).reshape(-1, 2)
        self.sizes = 2 * np.array(list(between.values())).reshape(-1, 2) + 4

    def boxes(self, z: Complexes, nodes: Floats) -> tuple[Complexes, Floats]:
        """Their centres and sizes, allowing for edges that start at outlines."""
        u, v = self.ends.T
        direction = np.abs(as_rows(np.exp(1j * np.angle(z[v] - z[u]))))
        with np.errstate(divide="ignore", invalid="ignore"):
            inside_u, inside_v = (
                np.nanmin(nodes[w] / direction, axis=1, initial=1e9) for w in (u, v)
            )
        shifted = np.abs(inside_u - inside_v)[:, None] / 2 + 6
        return (z[u] + z[v]) / 2, self.sizes + shifted * direction

    def scale(self, z: Complexes, nodes: Floats) -> float:
        if not len(self.ends):
            return 0
        centres, sizes = self.boxes(z, nodes)
        return separating_scale(np.append(z, centres), np.append(nodes, sizes, axis=0))


def clearing_scale(z: Complexes, edges: Ints, nodes: Floats, scale: float) -> float:
    """The least scale, from this one on, with no edge under a foreign node."""
    tail, head = edges.T
    v, e = near_edges(z, tail, head, np.hypot(*nodes.T) / 2 / scale)
    gap = offsets(z[v] - z[tail[e]], z[head[e]] - z[tail[e]])[0]
    reach = (nodes[v] * np.abs(as_rows(np.exp(1j * np.angle(gap))))).sum(axis=1) / 2
    with np.errstate(divide="ignore", over="ignore"):
        return float((reach / np.abs(gap)).max(initial=scale))
