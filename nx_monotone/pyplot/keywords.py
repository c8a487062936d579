"""Check the keywords of `draw_monotone`, and read from them what is to be drawn.

Most keywords are passed on to networkx unchanged. Those checked here would otherwise
fail with an obscure error, or with one that prints a whole list.
"""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from matplotlib.colors import is_color_like, to_rgba_array
from matplotlib.markers import MarkerStyle

from nx_monotone._types import Graph, Ints
from nx_monotone._warn import warn
from nx_monotone.geometry.forest import Forest
from nx_monotone.inputs.adjacency import ordered_nodes
from nx_monotone.inputs.spanning import spanning_forest
from nx_monotone.inputs.values import read_labels
from nx_monotone.pyplot.texts import ALIGNMENTS, Label

_SIZE_KEYWORDS = "node_size", "linewidths", "width", "arrowsize"
_TEXT_KEYWORDS = {
    "font_size": "fontsize",
    "font_color": "color",
    "font_family": "fontfamily",
    "font_weight": "fontweight",
    "alpha": "alpha",
    "clip_on": "clip_on",
}
"""This maps networkx's keywords for labels to matplotlib's. Each takes one value for
all labels, or a dict with a value for each node."""


class Contents(NamedTuple):
    """What is to be drawn. A node is known by its index in `nodes`."""

    nodes: list[Any]
    """These are the nodes that have a marker, an edge or a label in the drawing."""
    marked: Ints
    """These are the indices of the nodes of ``nodelist``."""
    shapes: list[Any]
    """This is the marker of each node of ``nodelist``."""
    ends: Ints
    """These are the ends of the edges of ``edgelist``, with shape (m, 2)."""
    labels: list[Label]
    node_keywords: dict[str, Any]
    edge_keywords: dict[str, Any]
    """These two hold the keywords for networkx, and differ only in ``alpha``."""


def read_contents(G: Graph, edge_labels: Any, kwds: dict[str, Any]) -> Contents:
    """Check the keywords and return what they ask for. None counts as not given."""
    kwds = {name: value for name, value in kwds.items() if value is not None}
    given = kwds.pop("labels", None)
    if not kwds.pop("with_labels", given is not None):
        texts = {}
    elif given is None:
        texts = {v: str(v) for v in G}
    else:
        texts = {v: text for v, text in read_labels(given).items() if v in G}
    nodelist = list(kwds.get("nodelist", G))
    edgelist = list(kwds.get("edgelist", G.edges))
    ends = [v for edge in edgelist for v in edge[:2]]
    used = {*nodelist, *ends, *texts}
    index = {v: i for i, v in enumerate(v for v in ordered_nodes(G) if v in used)}

    for keyword in _SIZE_KEYWORDS:
        _check_sizes(keyword, kwds.get(keyword, 0))
    if nodelist and (count := np.size(kwds.get("node_size", 0))) != 1:
        _check_length("node_size", count, len(nodelist))
    _check_node_colours(kwds.get("node_color", 0))
    node_alpha, edge_alpha = _split_alpha(kwds.get("alpha"), nodelist, len(edgelist))
    if np.iterable(kwds.get("alpha")) and not isinstance(kwds["alpha"], dict):
        del kwds["alpha"]  # A list does not apply to the labels.
    labels = _node_labels(G, texts, index, kwds) if texts else []
    if edge_labels is not None:
        labels += _edge_labels(G, edge_labels, edgelist, kwds)
    return Contents(
        list(index),
        _indices("nodelist", nodelist, index),
        _node_shapes(kwds.get("node_shape", "o"), len(nodelist)),
        _indices("edgelist", ends, index).reshape(-1, 2),
        labels,
        kwds | {"alpha": node_alpha},
        kwds | {"alpha": edge_alpha},
    )


def _indices(keyword: str, nodes: list[Any], index: dict[Any, int]) -> Ints:
    try:
        return np.array([index[v] for v in nodes], dtype=np.int64)
    except KeyError as error:
        raise nx.NetworkXError(
            f"{keyword} has the node {reprlib.repr(error.args[0])}, which is not in G"
        ) from None


def _node_labels(
    G: Graph, texts: dict[Any, str], index: dict[Any, int], kwds: dict[str, Any]
) -> list[Label]:
    """Return the labels of the nodes, in the order of G, as networkx draws them."""
    style = _common_style(kwds) | {
        k: kwds[k] for k in {"bbox", *ALIGNMENTS} & set(kwds)
    }
    for keyword in "font_size", "font_weight", "font_color":
        value = kwds.get(keyword)
        if isinstance(value, list | tuple | np.ndarray) and not is_color_like(value):
            raise TypeError(f"{keyword} must be one value or a dict, not a list")
    by_node = [k for k in _TEXT_KEYWORDS if isinstance(kwds.get(k), dict)]
    for keyword in by_node:
        if missing := [v for v in texts if v not in kwds[keyword]]:
            node = reprlib.repr(missing[0])
            raise ValueError(f"{keyword} has no value for node {node}")
    rank = {v: i for i, v in enumerate(_by_importance(G))}
    labels = []
    for v in filter(texts.__contains__, G):
        own = {_TEXT_KEYWORDS[keyword]: kwds[keyword][v] for keyword in by_node}
        labels.append(Label(texts[v], index[v], -1, rank[v], style | own))
    return labels


def _by_importance(G: Graph) -> list[Any]:
    """Sort the nodes by the sizes of their subtrees, with each root at its centroid.

    In a graph with cycles, the degree counts first.
    """
    forest, nodes = spanning_forest(G, None, Forest.gravity_roots), list(G)
    preorder = [nodes[i] for i in forest.node.tolist()]
    has_cycles = G.number_of_edges() > len(forest) - len(forest.roots)
    degree = np.array([G.degree(v) if has_cycles else 0 for v in preorder])
    return [preorder[i] for i in np.lexsort((-forest.size, -degree))]


def _edge_labels(
    G: Graph, edge_labels: Any, edgelist: list[Any], kwds: dict[str, Any]
) -> list[Label]:
    """Return the labels of the edges that are drawn. They rank below those of nodes."""
    if not hasattr(edge_labels, "items"):
        kind = type(edge_labels).__name__
        raise TypeError(f"edge_labels must be a dict from edge to text, not {kind}")
    texts = read_labels(edge_labels)
    lengths, form = ((2, 3), "(u, v, key)") if G.is_multigraph() else ((2,), "(u, v)")
    for edge in texts:
        if not isinstance(edge, tuple) or len(edge) not in lengths:
            key = reprlib.repr(edge)
            raise ValueError(f"the keys of edge_labels must be {form}, not {key}")
    if unknown := [edge for edge in texts if not G.has_edge(*edge)]:
        warn(
            f"{len(unknown):,} of the keys of edge_labels are not edges of the graph "
            f"and are skipped; the first is {reprlib.repr(unknown[0])}"
        )
    index, style = _edge_indices(G, edgelist), _common_style(kwds)
    return [
        Label(text, -1, index[edge], len(G), style)
        for edge, text in texts.items()
        if edge in index and text.strip()
    ]


def _edge_indices(G: Graph, edgelist: list[Any]) -> dict[Any, int]:
    """Map every tuple that can name an edge to the edge's index in ``edgelist``.

    In a multigraph, ``(u, v)`` names the first listed edge between u and v. An edge
    that is listed without a key takes the first of their keys that is still free.
    """
    index: dict[Any, int] = {}
    for i, (u, v, *rest) in enumerate(edgelist):
        suffixes: list[Any] = [()]
        if G.is_multigraph() and rest and not isinstance(rest[0], dict):
            suffixes.append((rest[0],))
        elif G.is_multigraph():
            keys = G.get_edge_data(u, v, default={})
            suffixes += [(key,) for key in keys if (u, v, key) not in index][:1]
        for ends in [(u, v)] if G.is_directed() else [(u, v), (v, u)]:
            for suffix in suffixes:
                index.setdefault((*ends, *suffix), i)
    return index


def _common_style(kwds: dict[str, Any]) -> dict[str, Any]:
    """Return the text properties that are the same for all labels."""
    return {
        name: kwds[keyword]
        for keyword, name in _TEXT_KEYWORDS.items()
        if keyword in kwds and not isinstance(kwds[keyword], dict)
    }


def _node_shapes(node_shape: Any, count: int) -> list[Any]:
    """Return a marker for each of ``count`` nodes, given one marker or a list."""
    if isinstance(node_shape, Mapping):
        raise TypeError("node_shape must be a marker or a list of markers, not a dict")
    single = isinstance(node_shape, str) or not np.iterable(node_shape)
    shapes = [node_shape] * count if single else list(node_shape)
    _check_length("node_shape", len(shapes), count)
    for shape in dict.fromkeys(shapes):
        try:
            MarkerStyle(shape)
        except ValueError:
            raise ValueError(
                f"node_shape has {reprlib.repr(shape)}, which is not a known marker"
            ) from None
    return shapes


def _split_alpha(alpha: Any, nodelist: list[Any], edges: int) -> tuple[Any, Any]:
    """Return the opacity of the nodes and that of the edges.

    One number is for both. A dict is for the nodes, and so is a list, unless only the
    number of edges matches its length. As in networkx, a short list is repeated.
    """
    if isinstance(alpha, Mapping):
        alpha = [alpha.get(v, 1) for v in nodelist]
    if not np.iterable(alpha):
        return alpha, alpha
    values = np.fromiter(alpha, dtype=np.float64)
    if len(values) == edges != len(nodelist):
        return None, values
    return np.resize(values, len(nodelist)) if nodelist else None, None


def _check_sizes(keyword: str, value: Any) -> None:
    """Reject negative and infinite sizes. NaN makes matplotlib skip an item."""
    try:
        sizes = np.asarray(value, dtype=np.float64).ravel()
    except (TypeError, ValueError):
        raise TypeError(
            f"{keyword} must be a number or a list of numbers, "
            f"not {reprlib.repr(value)}"
        ) from None
    if len(bad := sizes[(sizes < 0) | np.isinf(sizes)]):
        raise ValueError(
            f"{keyword} cannot be negative or infinite, but has {bad[0]:g}"
        )


def _check_length(keyword: str, length: int, nodes: int) -> None:
    if length != nodes:
        raise ValueError(
            f"{keyword} has {length:,} values, but {nodes:,} nodes are drawn; "
            "give one value, or one for each node of nodelist"
        )


def _check_node_colours(value: Any) -> None:
    try:
        np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        try:
            to_rgba_array(value)
        except (TypeError, ValueError, KeyError):
            raise ValueError(
                "node_color must be a colour, a list of colours or a list of numbers, "
                f"not {reprlib.repr(value)}"
            ) from None
