"""Read the room that each node needs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nx_monotone._types import Floats, Graph

Sizes: TypeAlias = Mapping[Any, ArrayLike] | ArrayLike
"""A (width, height) or one number, for each node or for all."""

_LARGEST = 1e100
"""Squares of sums of such sizes stay finite."""


def node_sizes(G: Graph, sizes: Sizes | None) -> Floats | None:
    """A width and a height for each node, in G's order; None if all are points."""
    if sizes is None:
        return None
    boxes = np.zeros((len(G), 2))
    if hasattr(sizes, "keys"):
        by_node: Any = sizes
        for i, v in enumerate(G):
            if v in by_node and by_node[v] is not None:
                boxes[i] = _size(by_node[v], f"node {v!r} has size")
    else:
        boxes[:] = _size(sizes, "sizes is")
    return boxes if boxes.any() else None


def _size(value: Any, subject: str) -> tuple[float, float]:
    try:
        single = isinstance(value, str) or not np.iterable(value)
        width, height = map(float, (value, value) if single else value)
        if 0 <= width <= _LARGEST and 0 <= height <= _LARGEST:
            return width, height
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(
        f"{subject} {value!r}; a size must be a (width, height) or one number, "
        f"finite and from 0 to {_LARGEST}"
    )
