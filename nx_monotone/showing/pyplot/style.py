"""Keywords for ``nx.draw`` that suit the graph and the room that it has."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.markers import MarkerStyle

from ..._types import Graph

_MOST_ARROWS = 1000
"""matplotlib draws arrows one by one, and beyond this they are too small to see."""
_NEED_PATCHES = (
    "arrowstyle",
    "arrowsize",
    "connectionstyle",
    "min_source_margin",
    "min_target_margin",
)


def node_diameter(n: int, gap: float, share: float, most: float) -> float:
    """A share of the gap between close nodes, but always visible. In points."""
    least = min(max(40 / n**0.5, 0.8), 2.5)
    return min(max(share * gap, least), most)


def fitted(
    G: Graph, gap: float, diameter: float, kwds: dict[str, Any]
) -> dict[str, Any]:
    """The caller's keywords, and our choices for those that were left out."""
    thin = 4.5 / max(len(G), G.number_of_edges()) ** 0.5
    style: dict[str, Any] = {
        "node_size": diameter**2,
        "width": min(max(min(gap / 8, 2 * thin), thin * 0.8, 0.1), 1),
    }
    if not _filled(kwds.get("node_shape", "o")):  # Such a marker is only its lines.
        style["linewidths"] = min(max(diameter / 6, 0.4), 1.5)
    elif "edgecolors" not in kwds:
        style["linewidths"] = 0

    edges = kwds.get("edgelist")
    few = (G.number_of_edges() if edges is None else len(edges)) <= _MOST_ARROWS
    arrows = kwds.get("arrows")
    if arrows is None and not any(kwds.get(key) is not None for key in _NEED_PATCHES):
        arrows = G.is_directed() and few
    if arrows or (arrows is None and G.is_directed()):
        style["arrowsize"] = min(max(diameter, 4), 10)
    style |= kwds | {"arrows": arrows}
    if arrows is False and G.is_multigraph():
        # Among plain lines, networkx finds a self-loop only if it has no key.
        style["edgelist"] = [e[:2] for e in (G.edges() if edges is None else edges)]
    return style


def _filled(shapes: Any) -> bool:
    several = isinstance(shapes, list | np.ndarray)
    distinct = np.unique(shapes).tolist() if several else [shapes]
    return all(MarkerStyle(shape).is_filled() for shape in distinct)
