"""Read a position dict from any source into checked, exact numbers."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_monotone._types import Complexes, Floats, Graph
from nx_monotone._warn import warn
from nx_monotone.inputs.values import parse_number, short_repr

Number: TypeAlias = int | float | Fraction
Point: TypeAlias = tuple[Number, Number]
Positions: TypeAlias = Mapping[Any, Any] | str
"""Positions are a dict by node, or the name of the node attribute that has them."""


def graph_points(G: Graph, pos: Positions) -> list[Point]:
    """Return the exact point of each node of G, in G's order."""
    if isinstance(pos, str):
        missing = f"has no attribute {short_repr(pos)} to take its position from"
        return read_points(G, nx.get_node_attributes(G, pos), missing)
    return read_points(G, pos)


def float_points(G: Graph, pos: Positions) -> Floats:
    """Return the point of each node of G as an (n, 2) array, in G's order."""
    if type(pos) is dict:  # The usual pairs of numbers are converted all at once.
        with suppress(KeyError, TypeError, ValueError):
            points = np.array([pos[v] for v in G])
            is_plain = points.shape == (len(G), 2) and points.dtype in (float, int)
            if is_plain and np.isfinite(points).all():
                return points.astype(np.float64)
    return _in_floats(G, graph_points(G, pos))


def initial_points(G: Graph, pos: Positions | None) -> Complexes | None:
    """Return the initial position of each node of G, with NaN where it has none.

    If no node has one, return None.
    """
    if pos is None:
        return None
    if isinstance(pos, str):
        name, pos = pos, nx.get_node_attributes(G, pos)
        if G and not pos:
            warn(
                f"no node has the attribute pos={short_repr(name)}, so the layout "
                "starts without positions"
            )
    _check_mapping(pos)
    nodes = [v for v in G if v in pos]
    initial = np.full(len(G), np.nan, dtype=np.complex128)
    points = _in_floats(nodes, read_points(nodes, pos))
    initial[[v in pos for v in G]] = points.view(np.complex128).ravel()
    return initial if nodes else None


def _in_floats(nodes: Iterable[Any], points: list[Point]) -> Floats:
    largest = sys.float_info.max
    for v, (x, y) in zip(nodes, points):
        if not (-largest <= x <= largest and -largest <= y <= largest):
            raise ValueError(
                f"node {short_repr(v)} has a position too large for a float"
            )
    return np.array(points, dtype=np.float64).reshape(-1, 2)


def read_points(
    nodes: Iterable[Any], pos: Mapping[Any, Any], missing: str = "has no position"
) -> list[Point]:
    """Return each node's exact point; ``missing`` describes a node without one."""
    _check_mapping(pos)
    points = []
    plane = None
    for v in nodes:
        if v not in pos:
            raise nx.NetworkXError(f"node {short_repr(v)} {missing}")
        try:
            x, y, *rest = map(_number, _coordinates(pos[v]))
        except (TypeError, ValueError, AttributeError, OverflowError):
            raise ValueError(
                f"node {short_repr(v)} has position {short_repr(pos[v])}; "
                "expected two finite numbers"
            ) from None
        if plane is None:
            plane = rest
        elif rest != plane:
            raise ValueError(
                f"node {short_repr(v)} has position {short_repr(pos[v])}, outside the "
                "plane of the other nodes; coordinates after the second must be the "
                "same for all"
            )
        points.append((x, y))
    return points


def _check_mapping(pos: Any) -> None:
    if not isinstance(pos, Mapping):
        raise TypeError(f"pos must be a dict of positions, not {type(pos).__name__}")


def _coordinates(position: Any) -> Any:
    if isinstance(position, np.ndarray):
        return position.tolist()
    if isinstance(position, str):  # Graphviz writes "x,y!".
        return position.strip('" !()[]').split(",")
    return position


def _number(value: Any) -> Number:
    if isinstance(value, str):
        value = parse_number(value)
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, float | np.float32) and math.isfinite(value):
        return float(value)
    return Fraction(*value.as_integer_ratio())  # This raises for NaN and infinity.
