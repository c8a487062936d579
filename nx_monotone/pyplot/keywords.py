"""Check the ``nx.draw`` keywords whose mistakes would otherwise get obscure errors."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.colors import to_rgba_array
from matplotlib.markers import MarkerStyle

from nx_monotone._types import Graph

_SIZE_KEYWORDS = "node_size", "linewidths", "width", "arrowsize"


def check_keywords(
    G: Graph, nodelist: list[Any], edgelist: list[Any], kwds: dict[str, Any]
) -> None:
    """Raise an error that names the keyword at fault, before anything is drawn."""
    listed = {"nodelist": nodelist, "edgelist": [v for e in edgelist for v in e[:2]]}
    for keyword, nodes in listed.items():
        if unknown := [v for v in nodes if v not in G]:
            raise nx.NetworkXError(
                f"{keyword} has the node {reprlib.repr(unknown[0])}, which is not in G"
            )
    for keyword in _SIZE_KEYWORDS:
        if keyword in kwds:
            _check_sizes(keyword, kwds[keyword])
    if not nodelist:
        return
    if np.size(kwds.get("node_size", 0)) != 1:
        _check_length("node_size", np.size(kwds["node_size"]), len(nodelist))
    if "node_color" in kwds:
        _check_node_colours(kwds["node_color"])


def node_markers(node_shape: Any, count: int) -> list[Any]:
    """Return a marker for each of ``count`` nodes, given one marker or a list."""
    if isinstance(node_shape, Mapping):
        raise TypeError(
            "node_shape must be a marker or a list of markers in the order of "
            "nodelist, not a dict"
        )
    single = isinstance(node_shape, str) or not np.iterable(node_shape)
    shapes = [node_shape] * count if single else list(node_shape)
    _check_length("node_shape", len(shapes), count)
    for shape in dict.fromkeys(shapes):
        try:
            MarkerStyle(shape)
        except ValueError:
            raise ValueError(
                f"node_shape has {reprlib.repr(shape)}, which is no matplotlib marker"
            ) from None
    return shapes


def split_alpha(alpha: Any, nodelist: list[Any], edges: int) -> tuple[Any, Any]:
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
    return np.resize(values, len(nodelist)), None


def _check_sizes(keyword: str, value: Any) -> None:
    """Accept NaN, which matplotlib takes for something that is not to be drawn."""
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
