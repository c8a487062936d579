"""Have networkx draw the graph, and hand what it made over to a `Picture`."""

from __future__ import annotations

from collections import defaultdict
from numbers import Number
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb

from nx_monotone._types import Floats, Graph
from nx_monotone.inputs.adjacency import ordered_nodes
from nx_monotone.pyplot import view
from nx_monotone.pyplot.artists.edges import Edges
from nx_monotone.pyplot.artists.nodes import Nodes
from nx_monotone.pyplot.artists.texts import ALIGNMENTS, Texts
from nx_monotone.pyplot.keywords import check_keywords, node_markers, split_alpha
from nx_monotone.pyplot.picture import Picture
from nx_monotone.pyplot.wording import edge_labels, node_labels

_MOST_ARROWS = 1000
"""matplotlib draws arrows one by one, and beyond this they are too small to see."""
_BESIDE_COLOUR_BAR = 0, 0.03, 1, 0.94
"""A colour bar is as high as the axes, and its outermost numbers need some room."""
_FOR_ALIGNED = 0.05
"""The share of room that networkx leaves round a drawing, for labels where it would."""
_THICKNESS = 1e-6
"""Padding, as a share of a drawing's length. Without it, an equal aspect would narrow
the axes of a drawing on one line to nothing."""
_NEED_ARROWS = {
    "arrowstyle",
    "arrowsize",
    "connectionstyle",
    "min_source_margin",
    "min_target_margin",
}


def draw_graph(
    G: Graph,
    pos: dict[Any, Floats],
    texts: dict[Any, str],
    edge_texts: dict[Any, str],
    ax: Axes,
    kwds: dict[str, Any],
    new_axes: bool,
) -> None:
    nodelist = list(kwds.get("nodelist", G))
    edgelist = list(kwds.get("edgelist", G.edges))
    check_keywords(G, nodelist, edgelist, kwds)
    shapes = node_markers(kwds.get("node_shape", "o"), len(nodelist))
    seen = {*nodelist, *texts, *(v for edge in edgelist for v in edge[:2])}
    number = {v: i for i, v in enumerate(v for v in ordered_nodes(G) if v in seen)}
    xy = np.array([pos[v] for v in number])
    labels = node_labels(G, texts, number, kwds)
    labels += edge_labels(G, edge_texts, edgelist, kwds)

    others = ax.dataLim.frozen()
    markers, lines, arrows = _networkx_artists(G, pos, nodelist, edgelist, ax, kwds)
    ax.set_axis_off()
    if not number:
        return
    ax.dataLim.set(others)  # networkx has added room for its own idea of loops.
    aligned = texts and kwds.keys() & set(ALIGNMENTS)
    extent = np.ptp(xy, axis=0)
    padding = (_FOR_ALIGNED * extent if aligned else 0) + _THICKNESS * extent.max()
    ax.update_datalim(np.vstack([xy - padding, xy + padding]))
    ax.autoscale_view()
    view.keep_angles(ax)
    if (values := _colour_values(ax, markers, len(edgelist), kwds)) is not None:
        # For plt.colorbar(). plt.sci would do this only for the current axes.
        ax._sci(values)
        if new_axes:
            ax.set_position(_BESIDE_COLOUR_BAR)

    drawn = np.array([number[v] for v in nodelist], dtype=np.int64)
    ends = np.array([number[v] for e in edgelist for v in e[:2]], dtype=np.int64)
    nodes = Nodes(markers, shapes, drawn, len(number), kwds)
    edges = Edges(ax, ends.reshape(-1, 2), lines, arrows, G.is_directed(), kwds)
    written = Texts(ax, labels)
    written.pin(xy)
    colour = next(
        (to_rgb(x.style["color"]) for x in labels if "color" in x.style), None
    )
    Picture(ax, xy, nodes, edges, written, colour).start()


def _networkx_artists(
    G: Graph,
    pos: dict[Any, Floats],
    nodelist: list[Any],
    edgelist: list[Any],
    ax: Axes,
    kwds: dict[str, Any],
) -> tuple[Any, LineCollection | None, dict[int, Any]]:
    """The markers, the plain lines, and the arrows by their edges."""
    node_alpha, edge_alpha = split_alpha(kwds.get("alpha"), nodelist, len(edgelist))
    style: dict[str, Any] = kwds | {"node_shape": "o", "ax": ax, "with_labels": False}
    if not kwds.keys() & _NEED_ARROWS:
        style.setdefault("arrows", G.is_directed() and len(edgelist) <= _MOST_ARROWS)
    node_style: dict[str, Any] = {
        "nodelist": nodelist,
        "edgelist": [],
        "alpha": None,
        "arrows": True,
    }
    nx.draw_networkx(G, pos, **style | node_style)
    markers = ax.collections[-1] if nodelist else None
    if markers is not None:
        markers.set_alpha(node_alpha)
    edge_style: dict[str, Any] = {"nodelist": [], "edgelist": edgelist, "node_size": 0}
    edge_style["alpha"] = edge_alpha
    if style.get("arrows") is False:
        # Among plain lines, networkx finds a self-loop only if it has no key.
        edge_style["edgelist"] = [tuple(edge[:2]) for edge in edgelist]
    before = len(ax.collections), len(ax.patches)
    nx.draw_networkx(G, pos, **style | edge_style)
    patches = list(ax.patches)[before[1] :]
    if len(ax.collections) == before[0]:
        return markers, None, dict(enumerate(patches))

    # It gives a node that has a listed loop all its loops, in the look of the first.
    lines: Any = ax.collections[-1]
    listed, arrows = defaultdict(list), {}
    for i, (u, v, *_) in enumerate(edgelist):
        if u == v:
            listed[v].append(i)
    looped = [v for v, _ in nx.selfloop_edges(G) if v in listed]
    colours, widths = lines.get_edgecolor(), lines.get_linewidth()
    for v, patch in zip(looped, patches):
        if listed[v]:
            arrows[i := listed[v].pop(0)] = patch
            patch.set(color=colours[i % len(colours)], lw=widths[i % len(widths)])
        else:
            patch.remove()
    return markers, lines, arrows


def _colour_values(ax: Axes, markers: Any, edges: int, kwds: dict[str, Any]) -> Any:
    """A collection with the numbers that colour the nodes, or else the edges."""
    if markers is not None and markers.get_array() is not None:
        return markers
    colours: Any = kwds.get("edge_color")
    values = list(colours) if np.iterable(colours) else []
    if not 0 < len(values) == edges or not all(isinstance(x, Number) for x in values):
        return None
    # networkx keeps only the edges' colours, so an empty collection gets the numbers.
    numbers = LineCollection([], array=values, cmap=kwds.get("edge_cmap"))
    numbers.set_clim(kwds.get("edge_vmin"), kwds.get("edge_vmax"))
    return ax.add_collection(numbers, autolim=False)
