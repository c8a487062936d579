"""Lay out and draw with matplotlib in one call."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from ..._types import Floats, Graph
from ...arguments import as_graph
from ...layout import monotone_layout
from ...plane.nearby import as_complex, separating_scale
from ...reading.values import given_labels
from ..spacing import text_size, typical_gap

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
    if kwds.get("labels") is not None:
        kwds["labels"] = given_labels(kwds["labels"])
    style = _fitting_style(graph, _in_points(pos, ax), kwds) if pos else kwds
    nx.draw(graph, pos, ax=ax, **style)
    _keep_angles(ax)


def _keep_angles(ax: Axes) -> None:
    """Set an equal aspect, in whichever way matplotlib allows for these axes."""
    groups = ax.get_shared_x_axes(), ax.get_shared_y_axes()
    shared = [[a for a in group.get_siblings(ax) if a is not ax] for group in groups]
    place = ax.get_position(original=True).bounds
    twin = any(
        other.get_position(original=True).bounds == place
        for others in shared
        for other in others
    )
    if not twin or not all(shared):
        # Widening the limits leaves room for labels, but shared ones cannot give way.
        ax.set_aspect("equal", "box" if any(shared) and not twin else "datalim")
        return
    # Neither way is open, so widen the limits once.
    limits = ax.viewLim.get_points()
    per_pixel = np.ptp(limits, axis=0) / ax.bbox.size
    middle = limits.mean(axis=0)
    x, y = (middle + (limits - middle) * per_pixel.max() / per_pixel).T
    ax.set(xlim=x, ylim=y)


def _in_points(pos: dict[Any, Floats], ax: Axes) -> Floats:
    """About where the nodes will be on paper, given networkx's margins."""
    xy: Floats = np.array(list(pos.values()))
    room = np.array(ax.bbox.size) * 72 / ax.figure.dpi / 1.2
    return xy / (float((np.ptp(xy, axis=0) / room).max()) or 1)


def _fitting_style(G: Graph, xy: Floats, kwds: dict[str, Any]) -> dict[str, Any]:
    from .style import fitted, node_diameter

    gap = typical_gap(xy)
    if not kwds.get("with_labels", "labels" in kwds):
        return fitted(G, gap, node_diameter(len(G), gap, 0.6, 17), kwds)
    labels = {v: v for v in G} if kwds.get("labels") is None else kwds["labels"]
    shown = np.array([v in labels for v in G])
    boxes = np.array([text_size(str(labels[v])) for v in G if v in labels])
    crowding = separating_scale(as_complex(xy[shown]), boxes.reshape(-1, 2) + 0.5)
    style = {"node_color": "#a6cee3", "edge_color": "#888888"}  # Text is black.
    font = {"font_size": max(1 / max(crowding, 1 / 12), 4)}
    return fitted(G, gap, node_diameter(len(G), gap, 0.85, 20), style | font | kwds)
