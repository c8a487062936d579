"""The caller's positions, or the layout that was asked for in their place."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from nx_monotone._types import Floats, Graph
from nx_monotone.inputs.positions import Positions, float_points
from nx_monotone.layout import picture
from nx_monotone.options import LayoutOptions


class PositionSource:
    """Gives one row for each of ``nodes``."""

    def __init__(
        self, G: Graph, nodes: list[Any], pos: Positions | None, options: LayoutOptions
    ) -> None:
        self.takes_sizes = pos is None and options.takes_sizes
        self._G, self._nodes, self._pos, self._options = G, nodes, pos, options
        row = {v: i for i, v in enumerate(G)}
        self._rows = np.array([row[v] for v in nodes], dtype=np.int64)

    def points(self) -> Floats:
        if self._pos is not None:
            return float_points(self._G, self._pos)[self._rows]
        return picture(self._G, self._options)[self._rows]

    def points_with_room(self, boxes: Floats) -> Floats:
        options = replace(self._options, sizes=dict(zip(self._nodes, boxes)))
        return picture(self._G, options)[self._rows]
