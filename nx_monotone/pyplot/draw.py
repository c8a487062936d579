"""Lay out and draw with matplotlib in one call."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_monotone._types import Graph
from nx_monotone._warn import warn
from nx_monotone.arguments import as_graph
from nx_monotone.inputs.positions import Positions, float_points
from nx_monotone.inputs.values import given_labels
from nx_monotone.inputs.weights import Weight
from nx_monotone.layout import scaled_layout
from nx_monotone.options import LayoutOptions

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_monotone(
    G: Graph | Iterable[Any],
    method: str = "4q",
    *,
    pos: Positions | None = None,
    root: Hashable | None = None,
    weight: Weight | None = None,
    direction: str | None = None,
    edge_labels: Mapping[Any, Any] | None = None,
    ax: Axes | None = None,
    **kwds: Any,
) -> None:
    """Draw ``monotone_layout(G, method, ...)`` with matplotlib.

    Unlike ``nx.draw``, it keeps angles true by setting an equal aspect, fits nodes,
    lines and arrows to the graph and the axes, and places labels so that none
    overlaps another or is cut off. It does so again if the axes have changed by the
    time that they are drawn. Needs the ``matplotlib`` extra.

    Parameters
    ----------
    pos : dict or str, optional
        Positions to draw instead: any layout's, or the node attribute with them.
    root, weight, direction : optional
        As in `monotone_layout`. Not with ``pos``.
    edge_labels : dict, optional
        The text for each edge ``(u, v)``, or ``(u, v, key)`` in a multigraph.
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
    from nx_monotone.pyplot.first_drawing import draw_graph

    graph = as_graph(G)
    options = LayoutOptions.unless_given(
        pos, method, root=root, weight=weight, direction=direction
    )
    kwds = {name: value for name, value in kwds.items() if value is not None}
    given = kwds.pop("labels", None)
    if not kwds.pop("with_labels", given is not None):
        texts = {}
    elif given is None:
        texts = {v: str(v) for v in graph}
    else:
        texts = {v: text for v, text in given_labels(given).items() if v in graph}
    edge_texts = {} if edge_labels is None else _edge_texts(graph, edge_labels)
    if pos is None:
        xy = np.array(list(scaled_layout(graph, options).values())).reshape(-1, 2)
    else:
        xy = float_points(graph, pos)

    new_axes = ax is None and not plt.gcf().axes
    if ax is None:
        ax = plt.gcf().add_axes((0, 0, 1, 1)) if new_axes else plt.gca()
    if pos is None and ax.name == "polar":  # The layout has to keep its shape there.
        xy = np.column_stack([np.arctan2(xy[:, 1], xy[:, 0]), np.hypot(*xy.T)])
    draw_graph(graph, dict(zip(graph, xy)), texts, edge_texts, ax, kwds, new_axes)


def _edge_texts(G: Graph, edge_labels: Any) -> dict[Any, str]:
    if not hasattr(edge_labels, "items"):
        kind = type(edge_labels).__name__
        raise TypeError(f"edge_labels must be a dict from edge to text, not {kind}")
    texts = given_labels(edge_labels)
    lengths, form = ((2, 3), "(u, v, key)") if G.is_multigraph() else ((2,), "(u, v)")
    for edge in texts:
        if not isinstance(edge, tuple) or len(edge) not in lengths:
            raise ValueError(f"the keys of edge_labels must be {form}, not {edge!r}")
    if unknown := [edge for edge in texts if not G.has_edge(*edge)]:
        warn(
            f"{len(unknown):,} of the keys of edge_labels are no edges of the graph "
            f"and are skipped; the first is {unknown[0]!r}"
        )
    return texts
