"""The markers that networkx has drawn for the nodes."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.markers import MarkerStyle

from nx_monotone._types import Floats, Ints
from nx_monotone.pyplot.artists.colours import Colour
from nx_monotone.pyplot.artists.defaults import Defaults

_CORNERED = list("s^>v<dD")
"""Markers that fill the corners of their square."""
_STROKE_SHARE, _STROKE_WIDTHS = 1 / 6, (0.4, 1.5)
"""For a marker that is only lines: their width, by its diameter and in points."""


class Nodes:
    def __init__(
        self,
        collections: list[PathCollection],
        drawn: Ints,
        count: int,
        kwds: dict[str, Any],
    ) -> None:
        """``drawn`` are the numbers of the nodes in ``nodelist``, out of ``count``."""
        shapes = np.resize(kwds.get("node_shape", "o"), len(drawn))
        distinct = np.unique(shapes).tolist()  # networkx draws one after the other.
        self.members = {c: drawn[shapes == s] for c, s in zip(collections, distinct)}
        self.corner_reach = 2**0.5 if set(distinct) & set(_CORNERED) else 1.0
        self._count, self._defaults = count, Defaults()
        for markers, shape in zip(collections, distinct):
            if "node_size" not in kwds:
                self._defaults.claim(markers, "sizes")
            if "node_color" not in kwds:
                self._defaults.claim(markers, "facecolor")
            if "linewidths" not in kwds and not MarkerStyle(shape).is_filled():
                self._defaults.claim(markers, "linewidth")
            elif not kwds.keys() & {"linewidths", "edgecolors"}:
                markers.set_linewidth(0)

    def own_diameters(self) -> Floats | None:
        """Of every node, if the caller chose them."""
        if self.members and all(
            self._defaults.is_ours(c, "sizes") for c in self.members
        ):
            return None
        diameters = np.zeros(self._count)
        for markers, members in self.members.items():
            areas = np.ma.filled(markers.get_sizes().astype(float), 0)
            diameters[members] = np.sqrt(np.resize(np.nan_to_num(areas), len(members)))
        return diameters

    def resize(self, diameter: float) -> None:
        stroke = np.clip(_STROKE_SHARE * diameter, *_STROKE_WIDTHS)
        for markers in self.members:
            self._defaults.update(markers, sizes=[diameter**2], linewidth=stroke)

    def recolour(self, colour: Colour) -> None:
        for markers in self.members:
            self._defaults.recolour(markers, "facecolor", colour)

    def colours(self) -> Floats:
        """A row of red, green, blue and alpha for every node."""
        colours = np.zeros((self._count, 4))
        for markers, members in self.members.items():
            markers.update_scalarmappable()
            colours[members] = np.resize(markers.get_facecolor(), (len(members), 4))
        return colours
