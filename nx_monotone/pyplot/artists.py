"""Have networkx draw the nodes and edges, and adjust the artists that it makes.

Only the properties that the user has left alone are adjusted, which `Defaults` tracks.
Nodes are numbered from 0, and edges by their place in ``edgelist``.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.artist import Artist, getp
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.markers import MarkerStyle
from matplotlib.patches import ConnectionStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from nx_monotone._types import Complexes, Floats, Graph, Ints
from nx_monotone.geometry.points import as_complex
from nx_monotone.labels.contrast import Colour
from nx_monotone.pyplot import sizes
from nx_monotone.pyplot.curves import (
    CURVE_SAMPLES,
    EdgePaths,
    arc_curvatures,
    arc_points,
)
from nx_monotone.pyplot.page import PageGraph, PageLayout
from nx_monotone.pyplot.view import to_data

_STROKE_WIDTH = 1
"""A marker that is made of lines, such as "x", has lines of this width by default."""
_OUTLINE_SCALE = 1000
"""matplotlib flattens a curve to within one unit, so markers get this radius first."""
_POINTS_PER_SIDE = 17
"""A marker's radius is interpolated between this many points of each of its sides."""
_MAX_ARROWS = 1000
"""A graph with more edges gets plain lines. matplotlib draws arrows one by one, which
is slow, and that many would be too small to see."""
_ARROW_KEYWORDS = {
    "arrowstyle",
    "arrowsize",
    "connectionstyle",
    "min_source_margin",
    "min_target_margin",
}
"""networkx honours these keywords only if it draws each edge as an arrow patch."""


class Defaults:
    """The properties of artists that were set by default, and so may be set again.

    A property stops being a default once it no longer has the value recorded here,
    which means that the user has changed it.
    """

    def __init__(self) -> None:
        self._values: dict[tuple[Artist, str], Any] = {}

    def record(self, artist: Artist, *names: str) -> None:
        """Mark the current values of these properties as defaults."""
        for name in names:
            self._values[artist, name] = np.array(getp(artist, name))

    def is_default(self, artist: Artist, name: str) -> bool:
        value = self._values.get((artist, name))
        return value is not None and np.array_equal(value, getp(artist, name))

    def update(self, artist: Artist, **values: Any) -> None:
        """Set those of the properties that are still defaults."""
        for name, value in values.items():
            if self.is_default(artist, name):
                getattr(artist, f"set_{name}")(value)
                self.record(artist, name)

    def update_colour(self, artist: Artist, name: str, rgb: Colour) -> None:
        """Set a colour if it is still a default, and keep its alpha."""
        if self.is_default(artist, name):
            rgba = np.array(getp(artist, name))
            rgba[..., :3] = rgb
            self.update(artist, **{name: rgba})


class NodeArtists:
    """The markers of the nodes, in one collection that has a path for each shape.

    networkx would make a collection for each shape, and fail on any other list.
    """

    def __init__(
        self, xy: Floats, ax: Axes, drawn: Ints, shapes: list[Any], kwds: dict[str, Any]
    ) -> None:
        """Draw the rows ``drawn`` of ``xy`` with the markers ``shapes``."""
        self._drawn, self._count, self._defaults = drawn, len(xy), Defaults()
        _draw_networkx(
            nx.Graph(), xy, ax, kwds, nodelist=drawn.tolist(), alpha=None, arrows=True
        )
        self.collection: Any = ax.collections[-1] if shapes else PathCollection([], [0])
        collection, self.has_markers = self.collection, bool(shapes)
        collection.set_alpha(kwds.get("alpha"))

        index = {shape: i for i, shape in enumerate(dict.fromkeys(shapes or ["o"]))}
        styles = [MarkerStyle(shape) for shape in index]
        paths = [
            style.get_path().transformed(style.get_transform()) for style in styles
        ]
        filled = np.array([style.is_filled() for style in styles])
        self._outlines = np.array(list(map(_outline, paths, filled)))
        self._inner = self._outlines.min(axis=1) * filled
        self._shape = np.zeros(len(xy), dtype=np.int64)
        self._shape[drawn] = [index[shape] for shape in shapes]
        # matplotlib cycles through the paths, and is much faster if there is only one.
        order = self._shape[drawn] if len(index) > 1 else [0]
        collection.set_paths([paths[i] for i in order])
        self._filled = filled[order]

        if "linewidths" not in kwds:
            border = collection.get_linewidth() if "edgecolors" in kwds else 0
            widths: Any = np.where(self._filled, border, _STROKE_WIDTH)
            collection.set_linewidth(widths)
        if filled.all() and not len(collection.get_edgecolor()):
            collection.set_linewidth(0)  # An invisible border takes no space.
        if "node_size" not in kwds and shapes:
            self._defaults.record(collection, "sizes")
        if "node_color" not in kwds:
            self._defaults.record(collection, "facecolor")
        # A marker that is made of lines is drawn by its border, in its node's colour.
        if not filled.all() and "edgecolors" in kwds:
            self._defaults.record(collection, "edgecolor")
        elif not filled.all():
            collection.set_edgecolor("face")

    def markers(self) -> sizes.Markers:
        """Return the geometry of the markers, with any changes by the user."""
        diameters = None
        if not self._defaults.is_default(self.collection, "sizes"):
            areas = np.ma.filled(self.collection.get_sizes().astype(float), 0)
            diameters = np.sqrt(self._by_node(areas))
        shape, outlines = self._shape, self._outlines
        outer, inner = outlines.max(axis=1)[shape], self._inner[shape]
        borders = self._by_node(self.collection.get_linewidth())
        return sizes.Markers(diameters, borders, outer, inner, shape, outlines)

    def resize(self, diameter: float) -> None:
        self._defaults.update(self.collection, sizes=[diameter**2])

    def recolour(self, colour: Colour) -> None:
        self._defaults.update_colour(self.collection, "facecolor", colour)
        if self._defaults.is_default(self.collection, "edgecolor"):
            faces = self.colours()[self._drawn]
            borders = np.resize(self.collection.get_edgecolor(), faces.shape)
            borders = np.where(self._filled[:, None], borders, faces)
            self._defaults.update(self.collection, edgecolor=borders)

    def colours(self) -> Floats:
        """Return each node's RGBA colour, as (n, 4). It is clear if it is not drawn."""
        self.collection.update_scalarmappable()
        faces, colours = self.collection.get_facecolor(), np.zeros((self._count, 4))
        colours[self._drawn] = np.resize(faces, (len(self._drawn), 4))
        return colours

    def _by_node(self, values: Floats) -> Floats:
        """Cycle a collection's values over the drawn nodes, and give the others 0."""
        result = np.zeros(self._count)
        result[self._drawn] = np.resize(np.nan_to_num(values), len(self._drawn))
        return result


def _outline(path: Path, filled: bool) -> Floats:
    """Return a marker's radius at each whole degree, in units of half its size.

    A marker that is not filled counts as the circle round it.
    """
    polygons = path.to_polygons(Affine2D().scale(2 * _OUTLINE_SCALE), closed_only=False)
    corners = [as_complex(np.asarray(polygon)) / _OUTLINE_SCALE for polygon in polygons]
    sides = [np.linspace(z[:-1], z[1:], _POINTS_PER_SIDE).ravel() for z in corners]
    points = np.concatenate(sides or [np.zeros(1, dtype=complex)])
    angles = np.angle(points, deg=True)
    radii = np.interp(np.arange(360), angles, np.abs(points), period=360).round(2)
    return radii if filled else np.full(360, radii.max())


class EdgeArtists:
    """The edges, either as one arrow patch each, or as one collection of lines.

    Among lines, only the self-loops are patches.
    """

    def __init__(
        self, G: Graph, xy: Floats, ax: Axes, ends: Ints, kwds: dict[str, Any]
    ) -> None:
        """Draw the edges of G whose ``ends``, of shape (m, 2), are rows of ``xy``."""
        self._ax, self._ends, self._defaults = ax, ends, Defaults()
        self._lines, self._arrows = _draw_edges(G, xy, ax, ends, kwds)
        self.artists = [*self._arrows.values(), *([self._lines] if self._lines else [])]
        self._has_heads = G.is_directed() and self._lines is None
        self._has_given_curves = self._lines is None and "connectionstyle" in kwds
        self._min_margins = {i: (a.shrinkA, a.shrinkB) for i, a in self._arrows.items()}
        for artist in self.artists:
            if "width" not in kwds:
                self._defaults.record(artist, "linewidth")
            if "edge_color" not in kwds:
                self._defaults.record(artist, "edgecolor")
        for i, arrow in self._arrows.items():
            arrow.set_joinstyle("miter")  # Round corners blunt the head of a wide edge.
            if "arrowsize" not in kwds:
                self._defaults.record(arrow, "mutation_scale")
            if "edge_color" not in kwds:
                self._defaults.record(arrow, "facecolor")
            if not self._has_given_curves and ends[i, 0] != ends[i, 1]:
                self._defaults.record(arrow, "connectionstyle")

    def route(self, points: Complexes) -> EdgePaths:
        """Curve the edges that join the same nodes, and return the paths of all.

        If the user gave a connection style, its curves are kept.
        """
        a, b = points[self._ends.T]
        if self._has_given_curves:
            curved = np.flatnonzero(a != b)
            rows = [_sample_curve(self._arrows[i], a[i], b[i]) for i in curved.tolist()]
            curves = np.array(rows, dtype=complex).reshape(-1, len(CURVE_SAMPLES))
        else:
            rads = arc_curvatures(points, self._ends)
            curved = np.flatnonzero(rads)
            curves = arc_points(a[curved], b[curved], rads[curved])
            if self._lines is None:
                for i in curved.tolist():
                    style = ConnectionStyle.Arc3(rads[i])
                    self._defaults.update(self._arrows[i], connectionstyle=style)
            elif len(curved):
                segments = [path.vertices for path in self._lines.get_paths()]
                for i, curve in zip(curved.tolist(), curves):
                    segments[i] = to_data(self._ax, curve)
                self._lines.set_segments(segments)

        # The default width and arrow size are not known yet, so their maxima are used.
        widths = self._given("linewidth", np.ones(len(a)))
        if self._lines and not self._defaults.is_default(self._lines, "linewidth"):
            widths = np.resize(np.nan_to_num(self._lines.get_linewidth()), len(a))
        usual = sizes.widened_arrow_sizes(sizes.USUAL_ARROW_SIZE, widths, np.abs(b - a))
        heads = sizes.head_scales(self._given("mutation_scale", usual), widths)
        return EdgePaths(self._ends, curved, curves, widths, self._has_heads * heads)

    def update(self, graph: PageGraph, layout: PageLayout, arrow_size: float) -> None:
        """Set the default sizes, end each arrow at its nodes, and shape the loops."""
        width = graph.line_width(layout)
        for artist in self.artists:
            self._defaults.update(artist, linewidth=width)
        if not self._arrows:
            return
        a, b = layout.scene.points[self._ends.T]
        heads = sizes.widened_arrow_sizes(arrow_size, graph.paths.widths, np.abs(b - a))
        radii = graph.end_radii(layout)
        for i, arrow in self._arrows.items():
            self._defaults.update(arrow, mutation_scale=heads[i])
            arrow.shrinkA, arrow.shrinkB = np.maximum(self._min_margins[i], radii[i])

        loops = layout.loops
        circles = loops.centre, loops.radius * loops.direction, graph.loop_arcs(layout)
        for i, centre, to_tip, angles in zip(graph.loop_edges.tolist(), *circles):
            arc = Path.arc(*angles)
            points = centre + to_tip * as_complex(np.asarray(arc.vertices))
            path = Path(to_data(self._ax, points), arc.codes)
            self._arrows[i].set_connectionstyle(partial(_fixed_path, self._ax, path))

    def recolour(self, colour: Colour) -> None:
        for artist in self.artists:
            self._defaults.update_colour(artist, "edgecolor", colour)
            self._defaults.update_colour(artist, "facecolor", colour)

    def _given(self, name: str, values: Floats) -> Floats:
        """Overwrite the edges' values with those that the user gave their arrows."""
        for i, arrow in self._arrows.items():
            if not self._defaults.is_default(arrow, name):
                values[i] = getp(arrow, name)
        return np.nan_to_num(values)


def _fixed_path(ax: Axes, path: Path, *ends: Any, **shrinks: Any) -> Path:
    """Act as a connection style that always follows one path in data coordinates."""
    return ax.transData.transform_path(path)


def _sample_curve(arrow: Any, a: complex, b: complex) -> Complexes:
    """Return evenly spaced points along the arrow's connection style, from a to b."""
    connect = arrow.get_connectionstyle()
    path = connect((a.real, a.imag), (b.real, b.imag), shrinkA=0, shrinkB=0)
    line = as_complex(np.concatenate(path.to_polygons(closed_only=False)))
    distances = np.append(0, np.abs(np.diff(line)).cumsum())
    points: Complexes = np.interp(CURVE_SAMPLES * distances[-1], distances, line)
    return points


def _draw_edges(
    G: Graph, xy: Floats, ax: Axes, ends: Ints, kwds: dict[str, Any]
) -> tuple[LineCollection | None, dict[int, Any]]:
    """Return the collection of lines, if any, and the patches by their edges."""
    kwds = kwds | {"node_size": 0}  # `EdgeArtists` ends the arrows at the nodes.
    if not kwds.keys() & _ARROW_KEYWORDS:
        kwds.setdefault("arrows", G.is_directed() and len(ends) <= _MAX_ARROWS)
    collections, patches = len(ax.collections), len(ax.patches)
    _draw_networkx(G, xy, ax, kwds, edgelist=ends.tolist())
    if len(ax.collections) == collections:
        return None, dict(enumerate(list(ax.patches)[patches:]))

    # A line cannot show a self-loop, so those are drawn again, in their lines' styles.
    lines: Any = ax.collections[-1]
    loops = np.flatnonzero(ends[:, 0] == ends[:, 1])
    if not len(loops):
        return lines, {}
    style = kwds.get("style", "solid")
    if isinstance(style, list | np.ndarray):
        kwds["style"] = [style[i % len(style)] for i in loops]
    kwds["edge_color"] = np.resize(lines.get_edgecolor(), (len(ends), 4))[loops]
    kwds["width"] = np.resize(lines.get_linewidth(), len(ends))[loops]
    edgelist = ends[loops].tolist()
    _draw_networkx(G, xy, ax, kwds, edgelist=edgelist, alpha=None, arrows=True)
    return lines, dict(zip(loops.tolist(), list(ax.patches)[patches:]))


def _draw_networkx(
    G: Graph, xy: Any, ax: Axes, kwds: dict[str, Any], **overrides: Any
) -> None:
    """Draw only the ``nodelist`` or ``edgelist`` in ``overrides``, by node indices.

    networkx gets an empty graph of G's kind. Among the lines of G itself, it would
    draw all self-loops of a node, whichever are listed, in the style of the first.
    """
    empty: Any = nx.MultiGraph() if G.is_multigraph() else nx.Graph()
    empty = empty.to_directed() if G.is_directed() else empty
    style: dict[str, Any] = kwds | {"nodelist": [], "edgelist": [], "node_shape": "o"}
    nx.draw_networkx(empty, xy, ax=ax, with_labels=False, **style | overrides)
