"""The markers that networkx has drawn for the nodes."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D

from nx_monotone._types import Floats, Ints
from nx_monotone.geometry.points import as_complex
from nx_monotone.pyplot.arranging.sizes import Markers
from nx_monotone.pyplot.artists.colours import Colour
from nx_monotone.pyplot.artists.defaults import Defaults

_STROKE_SHARE, _STROKE_WIDTHS = 1 / 6, (0.4, 1.5)
"""For a marker that is only lines: their width, by its diameter and in points."""


class _Shape:
    """A marker's path, and its outline in units of half the marker's size."""

    def __init__(self, marker: Any) -> None:
        style = MarkerStyle(marker)
        self.path = style.get_path().transformed(style.get_transform())
        self.filled = style.is_filled()
        # matplotlib flattens curves to within a pixel, so it gets a large marker.
        polygons = self.path.to_polygons(Affine2D().scale(2000), closed_only=False)
        corners = [as_complex(np.asarray(polygon)) / 1000 for polygon in polygons]
        sides = [np.linspace(z[:-1], z[1:], 17).ravel() for z in corners]
        outline = np.concatenate(sides or [np.zeros(1, dtype=complex)])
        angles, radii = np.angle(outline, deg=True), np.abs(outline)
        self.outline = np.interp(np.arange(360), angles, radii, period=360).round(2)
        if not self.filled:
            self.outline[:] = self.outline.max()
        self.outer = self.outline.max()
        self.inner = self.outline.min() if self.filled else 0


class Nodes:
    def __init__(
        self,
        collection: PathCollection | None,
        shapes: list[Any],
        drawn: Ints,
        count: int,
        kwds: dict[str, Any],
    ) -> None:
        """``drawn`` are the numbers of the nodes in ``nodelist``, out of ``count``."""
        self.artists = [] if collection is None else [collection]
        self.collection = markers = collection or PathCollection([], sizes=[0])
        self._drawn, self._count, self._defaults = drawn, count, Defaults()
        index = {shape: i for i, shape in enumerate(dict.fromkeys(shapes or ["o"]))}
        self._shapes = [_Shape(shape) for shape in index]
        self._shape_of = np.zeros(count, dtype=np.int64)
        self._shape_of[drawn] = [index[shape] for shape in shapes]
        # matplotlib cycles through the paths, and is much faster with only one.
        order = self._shape_of[drawn] if len(index) > 1 else [0]
        markers.set_paths([self._shapes[i].path for i in order])
        self._filled = np.array([self._shapes[i].filled for i in order])

        has_border = kwds.keys() & {"linewidths", "edgecolors"}
        if not has_border or (self._filled.all() and not len(markers.get_edgecolor())):
            markers.set_linewidth(0)
        if "node_size" not in kwds and collection is not None:
            self._defaults.claim(markers, "sizes")
        if "node_color" not in kwds:
            self._defaults.claim(markers, "facecolor")
        if not self._filled.all():
            if "edgecolors" in kwds:
                self._defaults.claim(markers, "edgecolor")
            else:
                markers.set_edgecolor("face")
            if "linewidths" not in kwds:
                self._defaults.claim(markers, "linewidth")

    def markers(self) -> Markers:
        diameters = None
        if not self._defaults.is_ours(self.collection, "sizes"):
            areas = np.ma.filled(self.collection.get_sizes().astype(float), 0)
            diameters = np.sqrt(self._by_node(areas))
        outer, inner = np.array([(s.outer, s.inner) for s in self._shapes]).T
        widths = np.array(self.collection.get_linewidth())
        if self._defaults.is_ours(self.collection, "linewidth"):
            widths = widths * self._filled
        kind = self._shape_of
        return Markers(
            diameters,
            outer[kind],
            inner[kind],
            self._by_node(widths),
            kind,
            np.array([s.outline for s in self._shapes]),
        )

    def resize(self, diameter: float) -> None:
        stroke = np.clip(_STROKE_SHARE * diameter, *_STROKE_WIDTHS)
        self._defaults.update(self.collection, sizes=[diameter**2])
        if self._defaults.is_ours(self.collection, "linewidth"):
            widths = np.where(self._filled, self.collection.get_linewidth(), stroke)
            self._defaults.update(self.collection, linewidth=widths)

    def recolour(self, colour: Colour) -> None:
        markers = self.collection
        self._defaults.recolour(markers, "facecolor", colour)
        if self._defaults.is_ours(markers, "edgecolor"):
            faces = self.colours()[self._drawn]
            borders = np.resize(markers.get_edgecolor(), faces.shape)
            edges = np.where(self._filled[:, None], borders, faces)
            self._defaults.update(markers, edgecolor=edges)

    def colours(self) -> Floats:
        """A row of red, green, blue and alpha for every node."""
        self.collection.update_scalarmappable()
        colours = np.zeros((self._count, 4))
        faces = self.collection.get_facecolor()
        colours[self._drawn] = np.resize(faces, (len(self._drawn), 4))
        return colours

    def _by_node(self, values: Floats) -> Floats:
        result = np.zeros(self._count)
        result[self._drawn] = np.resize(np.nan_to_num(values), len(self._drawn))
        return result
