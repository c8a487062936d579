"""Check and convert single arguments of the layout functions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sized
from numbers import Integral
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from nx_monotone._types import Floats, Graph
from nx_monotone.inputs.values import short_repr
from nx_monotone.methods.paper import MAX_NODES

Sizes: TypeAlias = Mapping[Any, ArrayLike] | ArrayLike
"""Sizes are a (width, height) or one number, for each node or for all."""

_MAX_SIZE = 1e100
"""No size may exceed this, so that squares of sums of sizes stay finite."""


def as_graph(G: Graph | Iterable[Any]) -> Graph:
    """Take a graph as it is, and any other iterable as nodes without edges."""
    expected = "G must be a networkx graph or a list of nodes"
    if not isinstance(G, Iterable):
        raise TypeError(f"{expected}, not {short_repr(G)}")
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
    try:
        edgeless.add_nodes_from(G)
    except (TypeError, ValueError) as error:
        raise TypeError(
            f"{expected}, which are hashable and not None, not {short_repr(G)}"
        ) from error
    return edgeless


def check_root(G: Graph, root: Any) -> None:
    if root is not None and root not in G:
        raise nx.NodeNotFound(
            f"root must be a node of G or None, not {short_repr(root)}"
        )


def check_attribute_name(argument: str, value: Any) -> None:
    """Raise unless the value can be a key in the data of a node or an edge."""
    try:
        hash(value)
    except TypeError:
        raise TypeError(
            f"{argument} must be the name of an attribute, not {short_repr(value)}"
        ) from None


def positive_or_none(name: str, value: Any) -> float | None:
    """Return the argument called ``name`` as a positive finite float, or None."""
    if value is None:
        return None
    try:
        if value > 0 and math.isfinite(value):
            return float(value)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise ValueError(
        f"{name} must be a positive finite number or None, not {short_repr(value)}"
    )


def as_center(center: Any, dim: Any) -> Floats:
    """Return the center as ``dim`` finite floats; None stands for the origin."""
    if not isinstance(dim, Integral) or dim < 2:
        raise ValueError(
            f"cannot handle dim={short_repr(dim)}: dim must be an integer of at least 2"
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
        f"center must be {dim} finite numbers, to match dim={dim}, "
        f"not {short_repr(center)}"
    )


def node_sizes(G: Graph, sizes: Sizes | None) -> Floats | None:
    """Return (n, 2) widths and heights in G's order, or None if all are 0."""
    if sizes is None:
        return None
    boxes = np.zeros((len(G), 2))
    if hasattr(sizes, "keys"):
        by_node: Any = sizes
        for i, v in enumerate(G):
            if v in by_node and by_node[v] is not None:
                boxes[i] = _size(by_node[v], v)
    else:
        boxes[:] = _size(sizes)
    return boxes if boxes.any() else None


def _size(value: Any, node: Any = None) -> tuple[float, float]:
    """Return the width and height of one node, or of all if ``node`` is None."""
    try:
        single = isinstance(value, str) or not np.iterable(value)
        width, height = map(float, (value, value) if single else value)
        if 0 <= width <= _MAX_SIZE and 0 <= height <= _MAX_SIZE:
            return width, height
    except (TypeError, ValueError, OverflowError):
        pass
    subject = "sizes is" if node is None else f"node {short_repr(node)} has size"
    raise ValueError(
        f"{subject} {short_repr(value)}; a size must be a (width, height) or one "
        f"number, finite and from 0 to {_MAX_SIZE}"
    )
