"""Check the arguments of the layout functions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sized
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from nx_monotone._types import Floats, Graph
from nx_monotone.methods import Method
from nx_monotone.methods.paper.ranges import MAX_NODES


def as_graph(G: Graph | Iterable[Any]) -> Graph:
    """Take a graph as it is, and any other iterable as nodes without edges."""
    if not isinstance(G, Iterable):
        raise TypeError(f"G must be a networkx graph or a list of nodes, not {G!r}")
    if not isinstance(G, Sized):
        G = list(G)
    if len(G) > MAX_NODES:
        raise ValueError(
            f"G has {len(G):,} nodes; layouts are exact up to {MAX_NODES:,} nodes "
            "and accept no more"
        )
    if isinstance(G, nx.Graph):
        return G
    edgeless: Graph = nx.Graph()
    edgeless.add_nodes_from(G)
    return edgeless


def check_size(G: Graph, method: Method) -> None:
    if len(G) > method.most_nodes:
        raise ValueError(
            f"G has {len(G):,} nodes, and this method takes at most "
            f"{method.most_nodes:,}; method='radial' or '4q' will draw it"
        )


def check_root(G: Graph, root: Any) -> None:
    if root is not None and root not in G:
        raise nx.NodeNotFound(f"root must be a node of G or None, not {root!r}")


def positive_or_none(name: str, value: Any) -> float | None:
    if value is None:
        return None
    try:
        if value > 0 and math.isfinite(value):
            return float(value)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise ValueError(f"{name} must be a positive finite number or None, not {value!r}")


def as_center(center: Any, dim: Any) -> Floats:
    if not isinstance(dim, Integral) or dim < 2:
        raise ValueError(
            f"cannot handle dim={dim!r}: dim must be an integer of at least 2"
        )
    if center is None:
        return np.zeros(int(dim))
    try:
        point = np.array(center, dtype=np.float64)
        if point.shape == (dim,) and np.isfinite(point).all():
            return point
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(
        f"center must be {dim} finite numbers, to match dim={dim}, not {center!r}"
    )
