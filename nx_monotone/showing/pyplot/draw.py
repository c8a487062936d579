"""Lay out and draw with matplotlib in one call."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from ..._types import Graph
from ...arguments import as_graph
from ...layout import scaled_layout
from ...options import LayoutOptions
from ...reading.positions import Positions, float_points
from ...reading.values import given_labels
from ..spacing import typical_gap

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_monotone(
    G: Graph | Iterable[Any],
    method: str = "4q",
    *,
    pos: Positions | None = None,
    root: Hashable | None = None,
    weight: Hashable | None = None,
    ax: Axes | None = None,
    **kwds: Any,
) -> None:
    """Draw ``monotone_layout(G, method, root=root, weight=weight)`` with matplotlib.

    Unlike ``nx.draw``, it keeps angles true by setting an equal aspect, fits nodes,
    lines and arrows to the graph and the axes, and places labels so that none
    overlaps another or is cut off. Needs the ``matplotlib`` extra.

    Parameters
    ----------
    pos : dict or str, optional
        Positions to draw instead: any layout's, or the node attribute with them.
    **kwds
        Any keyword of ``nx.draw``; it wins over our choices. Without ``font_size``,
        labels that do not fit at 4 pt are left out, with a warning.

    Examples
    --------
    >>> draw_monotone(nx.florentine_families_graph(), "stress", with_labels=True)
    """
    try:
        import matplotlib.pyplot as plt
    except ImportError as error:
        raise ImportError(
            "draw_monotone needs matplotlib; install the extra nx-monotone[matplotlib]"
        ) from error
    from .labelled import draw_labelled
    from .style import fitted, node_diameter
    from .view import keep_angles, page_size

    graph = as_graph(G)
    options = LayoutOptions.unless_given(pos, method, root=root, weight=weight)
    if pos is None:
        points = scaled_layout(graph, options)
    else:
        points = dict(zip(graph, float_points(graph, pos)))
    given = kwds.pop("labels", None)
    if not kwds.pop("with_labels", given is not None):
        texts = {}
    elif given is None:
        texts = {v: str(v) for v in graph}
    else:
        texts = {v: text for v, text in given_labels(given).items() if v in graph}
    if ax is None:
        figure = plt.gcf()
        ax = figure.gca() if figure.axes else figure.add_axes((0, 0, 1, 1))
    ax.set_axis_off()

    # With an alignment, the caller has taken the placing of labels in hand.
    if texts and not kwds.keys() & {"horizontalalignment", "verticalalignment"}:
        return draw_labelled(graph, points, texts, ax, kwds)
    if points:
        xy, page = np.array(list(points.values())), page_size(ax) / 1.2
        fill = (np.ptp(xy, axis=0) / (page.real, page.imag)).max()
        gap = typical_gap(xy) / (fill or 1)
        kwds = fitted(graph, gap, node_diameter(len(xy), gap, 0.6, 17), kwds)
    nx.draw(graph, points, ax=ax, labels=texts, with_labels=bool(texts), **kwds)
    return keep_angles(ax)
