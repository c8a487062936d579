"""Draw a graph together with its labels."""

from __future__ import annotations

import math
import warnings
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ..._types import Floats, Graph, Ints
from ...geometry.nearby import as_rows, separating_scale
from ...reading.adjacency import ordered_edges, ordered_nodes
from ...reading.spanning import spanning_forest
from ...trees.forest import Forest
from ..spacing import text_size, typical_gap
from .fonts import Fonts
from .plan import FONTS, MOST_SEARCHED, best_plan, complete_plan
from .sketch import Plan, Sketcher
from .style import fitted
from .view import in_data, keep_angles, on_page, page_size, show_at_least

_SHORT = text_size("888")[0]
_PALE_EDGES = {"edge_color": "#a0a0a0"}
_PALE = _PALE_EDGES | {"node_color": "#a6cee3"}
"""Under black text."""
_BACKING = {
    "boxstyle": "square,pad=0",
    "facecolor": "white",
    "linewidth": 0,
    "alpha": 0.7,
}
"""Between a label and the lines that it covers."""
_TEXT_KEYWORDS = (
    "font_size",
    "font_color",
    "font_family",
    "font_weight",
    "alpha",
    "bbox",
    "clip_on",
    "hide_ticks",
)


def draw_labelled(
    G: Graph,
    pos: dict[Any, Floats],
    texts: dict[Any, str],
    ax: Axes,
    kwds: dict[str, Any],
) -> None:
    number = {v: i for i, v in enumerate(ordered_nodes(G))}
    z = np.array([complex(*pos[v]) for v in number])
    pairs = [(number[u], number[v]) for u, v, _ in ordered_edges(G) if u != v]
    edges = np.unique(np.sort(np.array(pairs, dtype=np.int64).reshape(-1, 2)), axis=0)
    texts = {v: texts[v] for v in _by_centrality(G, edges) if v in texts}
    own_font = kwds.get("font_size") is not None
    sketcher = Sketcher(
        z,
        edges,
        owners=np.array([number[v] for v in texts]),
        halves=Fonts(ax, texts, kwds).halves,
        short=np.array(
            [text_size(t)[0] <= _SHORT and "\n" not in t for t in texts.values()]
        ),
        diameters=_diameters(G, number, kwds),
        boxed=kwds.get("bbox") is not None,
        page=page_size(ax),
    )
    plan = best_plan(sketcher, own_font)
    gap = typical_gap(as_rows(plan.scene.points))
    pale = _PALE if any(wish.inside for wish in plan.requests) else _PALE_EDGES
    style = fitted(G, gap, plan.diameter, pale | kwds)
    nx.draw(G, pos, ax=ax, with_labels=False, **style)

    if "margins" not in kwds:
        middle = z[0] - plan.scene.points[0] / plan.scale
        show_at_least(ax, middle + np.array([-0.5, 0.5]) * sketcher.page / plan.scale)
    keep_angles(ax)
    ax.apply_aspect()
    if np.abs(on_page(ax, z) - plan.scene.points).max() > 0.2:
        # The limits are not ours alone: other artists, shared axes or a fixed view.
        diameters = 2 * plan.scene.radii
        page = complex(*ax.bbox.size) * 72 / ax.figure.dpi
        z = on_page(ax, z)
        fixed = replace(sketcher, z=z, diameters=diameters, page=page, fixed=True)
        plan = best_plan(fixed, own_font)
    _write(G, texts, plan, ax, kwds)
    if hidden := plan.places.count(None):
        advice = _advice(sketcher, ax, hidden)
        warnings.warn(
            f"{hidden:,} of {len(texts):,} labels do not fit at {FONTS[-1]} pt and are "
            f"left out; {advice}, and with a font_size all are drawn",
            stacklevel=3,
        )


def _by_centrality(G: Graph, edges: Ints) -> list[Any]:
    """By the size of their subtrees from the centre; with cycles, by degree first."""
    forest, nodes = spanning_forest(G, None, Forest.gravity_roots), list(G)
    in_order = [nodes[i] for i in forest.node.tolist()]
    cyclic = len(edges) > len(forest) - len(forest.roots)
    degree = np.array([G.degree(v) if cyclic else 0 for v in in_order])
    depth = forest.path_sums(np.ones_like(forest.size))
    return [in_order[i] for i in np.lexsort((depth, -forest.size, -degree))]


def _diameters(G: Graph, number: dict[Any, int], kwds: dict[str, Any]) -> Floats | None:
    if kwds.get("node_size") is None:
        return None
    drawn = G if kwds.get("nodelist") is None else kwds["nodelist"]
    areas = np.resize(np.asarray(kwds["node_size"], dtype=np.float64), len(drawn))
    diameters = np.zeros(len(number))
    diameters[[number[v] for v in drawn]] = np.sqrt(np.nan_to_num(areas))
    return diameters


def _write(
    G: Graph, texts: dict[Any, str], plan: Plan, ax: Axes, kwds: dict[str, Any]
) -> None:
    """The texts go on the axes in the order of G, as with networkx."""
    found = dict(zip(texts, zip(plan.requests, plan.places, plan.fonts)))
    shown = {
        v: (wish, place, font)
        for v in G
        if v in found
        for wish, place, font in [found[v]]
        if place
    }
    centres = in_data(ax, np.array([place.centre for _, place, _ in shown.values()]))
    style: dict[str, Any] = {
        "clip_on": False,
        "font_size": {v: font for v, (_, _, font) in shown.items()},
    }
    for keyword in _TEXT_KEYWORDS:
        if (value := kwds.get(keyword)) is not None:
            per_node = isinstance(value, dict) and keyword != "bbox"
            style[keyword] = {v: value[v] for v in shown} if per_node else value
    artists = nx.draw_networkx_labels(
        G,
        dict(zip(shown, as_rows(centres))),
        {v: texts[v] for v in shown},
        ax=ax,
        **style,
    )
    leaders: list[complex] = []
    for v, (wish, place, _) in shown.items():
        artists[v].set(rotation=np.angle(place.axis, deg=True), rotation_mode="anchor")
        if place.lines and "bbox" not in style:
            artists[v].set_bbox(_BACKING)
        if place.leader is not None:
            leaders += wish.point, place.leader
    if leaders:
        segments = as_rows(in_data(ax, np.array(leaders))).reshape(-1, 2, 2)
        lines = LineCollection(
            list(segments),
            colors="#444444",
            linewidths=0.5,
            linestyles=(0, (2, 1)),
            zorder=1.5,
        )
        ax.add_collection(lines, autolim=False)


def _advice(sketcher: Sketcher, ax: Axes, hidden: int) -> str:
    """A figure that holds all: by trial, or for many labels by a generous bound."""
    if len(sketcher.owners) <= MOST_SEARCHED:
        first = min(len(sketcher.owners) / max(len(sketcher.owners) - hidden, 1), 3)
        factors = (max(first, 1.3) * 1.4**k for k in range(16))
        grown = (
            f
            for f in factors
            if complete_plan(replace(sketcher, page=f * sketcher.page), FONTS[-1])
        )
        factor = next(grown, math.inf)
    else:
        around = 4 * as_rows(sketcher.halves(FONTS[-1])) + 20
        scale = separating_scale(sketcher.z[sketcher.owners], around)
        span = scale * np.ptp(as_rows(sketcher.z), axis=0) / 0.85 + around.max()
        factor = max(span[0] / sketcher.page.real, span[1] / sketcher.page.imag)
    if factor == math.inf:
        return "their nodes are too close for any figure size"
    width, height = (
        math.ceil(factor * side) for side in ax.figure.figure.get_size_inches()
    )
    return f"figsize=({width}, {height}) would hold them"
