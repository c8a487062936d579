"""Lay out and draw with matplotlib in one call."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from .._types import Floats, Graph
from ..arguments import as_graph
from ..layout import monotone_layout
from .spacing import separating_scale, text_size, typical_gap

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ARROWS = 1000
"""matplotlib draws arrows one by one, and beyond this they are too small to see."""


def draw_monotone(
    G: Graph | Iterable[Any],
    method: str = "4q",
    *,
    root: Hashable | None = None,
    weight: Hashable | None = None,
    ax: Axes | None = None,
    **kwds: Any,
) -> None:
    """Draw ``monotone_layout(G, method, root=root, weight=weight)`` with matplotlib.

    Unlike ``nx.draw``, it keeps angles true by setting an equal aspect, and fits
    the sizes of nodes, fonts, lines and arrows to the graph and the axes. Any
    keyword of ``nx.draw`` can be given, and wins. Needs the ``matplotlib`` extra.

    Examples
    --------
    >>> draw_monotone(nx.balanced_tree(2, 3), with_labels=True)
    """
    try:
        import matplotlib.pyplot as plt
    except ImportError as error:
        raise ImportError(
            "draw_monotone needs matplotlib; install the extra nx-monotone[matplotlib]"
        ) from error

    graph = as_graph(G)
    pos = monotone_layout(graph, method, root=root, weight=weight)
    if ax is None:
        figure = plt.gcf()
        ax = figure.gca() if figure.axes else figure.add_axes((0, 0, 1, 1))
    sizes = _fitting_sizes(graph, _in_points(pos, ax), kwds) if pos else {}
    nx.draw(graph, pos, ax=ax, **sizes | kwds)
    # Widening the limits leaves room for labels, but shared limits cannot give way.
    groups = ax.get_shared_x_axes(), ax.get_shared_y_axes()
    shared = any(len(group.get_siblings(ax)) > 1 for group in groups)
    ax.set_aspect("equal", adjustable="box" if shared else "datalim")


def _in_points(pos: dict[Any, Floats], ax: Axes) -> Floats:
    """About where the nodes will be on paper, given networkx's margins."""
    xy: Floats = np.array(list(pos.values()))
    room = np.array(ax.bbox.size) * 72 / ax.figure.dpi / 1.2
    return xy / (float((np.ptp(xy, axis=0) / room).max()) or 1)


def _fitting_sizes(G: Graph, xy: Floats, kwds: dict[str, Any]) -> dict[str, Any]:
    gap = typical_gap(xy)
    least = min(max(40 / len(xy) ** 0.5, 0.8), 2.5)
    diameter = min(max(0.6 * gap, least), 17)
    sizes: dict[str, Any] = {
        "width": min(max(min(gap / 8, 9 / len(xy) ** 0.5), 0.1), 1)
    }
    if kwds.get("with_labels", "labels" in kwds):
        labels = kwds.get("labels") or {v: v for v in G}
        shown = np.array([v in labels for v in G])
        boxes = np.array([text_size(str(labels[v])) for v in G if v in labels])
        crowding = separating_scale(xy[shown], boxes + 0.5, limit=1 / 4)
        sizes["font_size"] = max(1 / max(crowding, 1 / 12), 4)
        sizes |= {"node_color": "#a6cee3", "edge_color": "#888888"}  # Text is black.
        diameter = min(max(0.85 * gap, least), 20)
    sizes["node_size"] = diameter**2
    if "edgecolors" not in kwds:
        sizes["linewidths"] = 0
    if kwds.get("arrows", G.is_directed() and G.number_of_edges() <= _MOST_ARROWS):
        sizes["arrowsize"] = min(max(diameter, 4), 10)
    elif G.is_directed() and not any(key.startswith("arrow") for key in kwds):
        sizes["arrows"] = False
    return sizes
