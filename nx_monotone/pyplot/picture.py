"""Put a drawing on its axes, and keep it fitted to them whenever the figure is drawn.

Nodes and labels have sizes in points, so where they fit depends on the size and the
limits of the axes, which can change after the call. A `Picture` is an invisible artist
that the figure draws before any axes. It lays its drawing out again if the view has
changed, and colours it again if the background or the nodes' colours have.
"""

from __future__ import annotations

import math
from dataclasses import replace
from numbers import Number
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb

from nx_monotone._types import Bools, Floats, Graph
from nx_monotone._warn import warn
from nx_monotone.labels.contrast import Colour, black_or_white, blend, most_contrasting
from nx_monotone.pyplot import fitting, sizes, view
from nx_monotone.pyplot.artists import EdgeArtists, NodeArtists
from nx_monotone.pyplot.keywords import Contents
from nx_monotone.pyplot.page import PageGraph
from nx_monotone.pyplot.texts import ALIGNMENTS, LabelArtists

_VIEW_TOLERANCE = 0.2
"""If the view moves by fewer points than this, the labels are not placed again."""
_NODE_COLOURS = to_rgb("#1f78b4"), to_rgb("#a6cee3")
"""Nodes are networkx's blue, or pale blue if the labels on them then read better."""
_EDGE_OPACITY_UNDER_LABELS = 0.37
"""Edges are this dark in a labelled drawing. Darker ones compete with the text."""
_BOX_BESIDE_COLOUR_BAR = 0, 0.03, 1, 0.94
"""A colour bar is as high as its axes, so these leave space for its end numbers."""
_ALIGNED_PADDING = 0.05
"""Aligned labels stay where networkx puts them, so they get its padding of the data."""
_MIN_PADDING = 1e-6
"""The data is padded by this share of its length. Otherwise an equal aspect would
shrink the axes of a drawing on one straight line to nothing."""
_RC_READ_AT_CREATION = (
    r"^(patch\.|hatch\.|path\.(effects|sketch|snap)|mathtext\.fontset"
    r"|text\.(color|usetex|parse_math|antialiased)"
    r"|font\.(family|size|style|variant|weight|stretch))"
)
"""This matches the rcParams that matplotlib reads when it creates a text or its box.
A picture creates some of those later, so it keeps the values that its call had."""


def add_picture(
    G: Graph, xy: Floats, ax: Axes, contents: Contents, *, fills_figure: bool
) -> None:
    """Draw the contents on the axes. ``xy`` has a row for each node of G.

    ``fills_figure`` says that the axes were made for this drawing, without margins.
    """
    row = {v: i for i, v in enumerate(G)}
    xy = xy[[row[v] for v in contents.nodes]]
    other_data = ax.dataLim.frozen()
    nodes = NodeArtists(
        xy, ax, contents.marked, contents.shapes, contents.node_keywords
    )
    edges = EdgeArtists(G, xy, ax, contents.ends, contents.edge_keywords)
    ax.set_axis_off()
    if not len(xy):
        return
    ax.dataLim.set(other_data)  # networkx has added space for loops of its own size.
    aligned = any(label.style.keys() & ALIGNMENTS for label in contents.labels)
    extent = np.ptp(xy, axis=0)
    padding = aligned * _ALIGNED_PADDING * extent + _MIN_PADDING * extent.max()
    ax.update_datalim(np.vstack([xy - padding, xy + padding]))
    ax.autoscale_view()
    view.set_equal_aspect(ax)
    if (mappable := _colour_bar_source(ax, nodes, contents)) is not None:
        ax._sci(mappable)  # `plt.sci` would do this only for the current axes.
        if fills_figure:
            ax.set_position(_BOX_BESIDE_COLOUR_BAR)
    Picture(ax, xy, nodes, edges, LabelArtists(ax, xy, contents.labels)).start()


def _colour_bar_source(ax: Axes, nodes: NodeArtists, contents: Contents) -> Any:
    """Return a collection with the numbers that colour the nodes, or else the edges."""
    if nodes.collection.get_array() is not None:
        return nodes.collection
    kwds = contents.edge_keywords
    values = list(kwds["edge_color"]) if np.iterable(kwds.get("edge_color")) else []
    one_per_edge = 0 < len(values) == len(contents.ends)
    if not one_per_edge or not all(isinstance(value, Number) for value in values):
        return None
    # networkx keeps only the edges' colours, so an empty collection gets the numbers.
    numbers = LineCollection([], array=values, cmap=kwds.get("edge_cmap"))
    numbers.set_clim(kwds.get("edge_vmin"), kwds.get("edge_vmax"))
    return ax.add_collection(numbers, autolim=False)


class Picture(Artist):
    """One drawing on an axes, which updates its artists before they are drawn.

    The first picture on an axes *owns the view*, unless the axes share their limits.
    While autoscaling is on, it sets the limits anew for every layout. Any other picture
    only widens the limits, once, since something else depends on them too.
    """

    def __init__(
        self,
        ax: Axes,
        xy: Floats,
        nodes: NodeArtists,
        edges: EdgeArtists,
        labels: LabelArtists,
    ) -> None:
        super().__init__()
        self.set(zorder=-math.inf, in_layout=False)
        self._ax, self._xy = ax, xy
        self._nodes, self._edges, self._labels = nodes, edges, labels
        self._rc = dict(mpl.rcParams.find_all(_RC_READ_AT_CREATION))
        self._has_warned = self._has_widened = False
        # These are the background and the nodes' colours that the labels now suit.
        self._coloured_for: tuple[Colour, bytes] | None = None
        earlier = [picture for picture in self._all_in_figure() if picture._ax is ax]
        self._is_first = not [p for p in earlier if not p._retire_if_removed()]
        # The layout is provisional until the size of the axes is known.
        self._is_provisional = not view.try_to_settle_size(ax)

    def start(self) -> None:
        """Join the figure, and lay the drawing out for the first time."""
        self._ax.figure.figure.add_artist(self)
        if not self._is_provisional:
            self._widen_shared_limits()
        if (outside := ~self._lay_out()).any():
            warn(
                f"{outside.sum():,} of {len(outside):,} labels are left out, since "
                "their nodes or edges are outside the axes' fixed limits; widen the "
                "limits, or call ax.autoscale()"
            )
        self._recolour()

    def draw(self, renderer: RendererBase) -> None:
        """Bring the artists up to date. The axes draw them afterwards."""
        ax = self._ax
        if self._retire_if_removed() or not ax.get_visible():
            return
        if not any(artist.get_visible() for artist in self._remaining_artists()):
            return
        self._widen_shared_limits()
        ax.apply_aspect(view.allotted_box(ax))
        page = view.page_size(ax, allotted=self._has_zoomed)
        # `_lay_out` has recorded where some points of the data were on the page.
        shift = view.to_page(ax, self._landmarks) - self._landmarks_on_page
        resized = abs(page - self._page) > _VIEW_TOLERANCE
        with mpl.rc_context(self._rc):
            if resized or np.abs(shift).max() > _VIEW_TOLERANCE or self._is_provisional:
                if not resized and self._user_has_set_bounds():
                    ax.set_autoscale_on(False)
                self._is_provisional = False
                self._lay_out()
            self._recolour()

    def _all_in_figure(self) -> list[Picture]:
        return [a for a in self._ax.figure.figure.artists if isinstance(a, Picture)]

    def _remaining_artists(self) -> list[Artist]:
        """Return the markers and texts that are still in the figure.

        In a drawing without markers, the edges take their place.
        """
        if self._ax.figure is None:
            return []
        nodes = self._nodes.collection
        artists = [nodes] if self._nodes.has_markers else self._edges.artists
        artists = artists + [label.artist for label in self._labels.shown]
        return [artist for artist in artists if artist.axes is not None]

    def _retire_if_removed(self) -> bool:
        """Leave the figure if the user has removed the drawing, and return whether."""
        if removed := not self._remaining_artists():
            self.remove()
        return removed

    @property
    def _owns_view(self) -> bool:
        return self._is_first and not view.shared_axis_count(self._ax)

    def _widen_shared_limits(self) -> None:
        """Make space in the limits for every picture that does not own its view.

        All do so together, so that none changes the limits after another has used them.
        """
        if self._owns_view or self._has_widened:
            return
        for picture in self._all_in_figure():
            if picture._has_widened or picture._owns_view:
                continue
            picture._has_widened = True
            if picture._remaining_artists() and view.can_zoom(picture._ax):
                with mpl.rc_context(picture._rc):
                    graph = picture._page_graph(zoom=True)
                    layout = fitting.best_layout(graph)
                view.widen_limits(picture._ax, graph.shown_corners(layout))

    def _user_has_set_bounds(self) -> bool:
        """Detect limits from ``set_xbound``, which leaves autoscaling on."""
        if not (self._owns_view and view.can_zoom(self._ax)):
            return False
        before, now = self._landmarks[:2], self._ax.viewLim.get_points()
        unchanged = np.array_equal(np.sort(before, axis=0), np.sort(now, axis=0))
        return not unchanged and not view.has_autoscaled_limits(self._ax)

    def _page_graph(self, zoom: bool) -> PageGraph:
        """Read the drawing off the axes. With ``zoom``, autoscale them first."""
        ax, box = self._ax, view.allotted_box(self._ax)
        ax.apply_aspect(box)
        page, corners = view.page_size(ax, allotted=zoom), None
        if zoom:
            ax.autoscale_view()
            ax.apply_aspect(box)
            corners = view.to_page(ax, ax.dataLim.get_points())
        points = view.to_page(ax, self._xy)
        paths, markers = self._edges.route(points), self._nodes.markers()
        return PageGraph(page, points, corners, paths, markers, self._labels.measure())

    def _lay_out(self) -> Bools:
        """Fit the drawing to the axes, and return which labels' anchors are in view."""
        ax, box = self._ax, view.allotted_box(self._ax)
        self._has_zoomed = self._owns_view and view.can_zoom(ax)
        graph = self._page_graph(self._has_zoomed)
        in_view = graph.is_on_page(graph.anchors)
        graph = replace(graph, labels=graph.labels.select(in_view))
        if self._is_provisional:
            layout = fitting.provisional_layout(graph)
        else:
            layout = fitting.best_layout(graph)
        if self._has_zoomed:
            view.set_limits(ax, view.to_data(ax, graph.shown_corners(layout)))
            ax.apply_aspect(box)

        diameter = float(np.median(layout.diameters))
        arrow_size = sizes.arrow_size(diameter, graph.gap * layout.scale)
        self._nodes.resize(diameter)
        self._edges.update(graph, layout, arrow_size)
        self._labels.show(in_view, graph, layout)
        self._coloured_for = None

        # The landmarks are two corners of the limits and their midpoint, which moves if
        # a scale becomes logarithmic. `draw` detects a new view by where they then are.
        limits = ax.viewLim.get_points()
        self._landmarks = np.vstack([limits, limits.mean(axis=0)])
        self._landmarks_on_page = view.to_page(ax, self._landmarks)
        self._page = view.page_size(ax, allotted=self._has_zoomed)
        if None in layout.places and not self._has_warned:
            self._has_warned = True
            self._warn_of_crowding(graph, layout.places.count(None))
        return in_view

    def _recolour(self) -> None:
        font_colour, shown = self._labels.font_colour, self._labels.shown
        background = view.background_colour(self._ax, font_colour)
        if self._coloured_for == (background, self._nodes.colours().tobytes()):
            return
        foreground, fill = black_or_white(background), _NODE_COLOURS[0]
        if any(label.on_node for label in shown):
            fill = most_contrasting(font_colour or foreground, *_NODE_COLOURS)
        self._nodes.recolour(fill)
        opacity = _EDGE_OPACITY_UNDER_LABELS if shown else 1
        self._edges.recolour(blend((*foreground, opacity), background))
        node_colours = self._nodes.colours()
        self._labels.recolour(background, node_colours)
        self._coloured_for = background, node_colours.tobytes()

    def _warn_of_crowding(self, graph: PageGraph, left_out: int) -> None:
        if factor := fitting.needed_enlargement(graph):
            inches = self._ax.figure.figure.get_size_inches()
            width, height = (math.ceil(factor * side) for side in inches)
            advice = f"figsize=({width}, {height}) should hold them"
        else:
            advice = "their nodes are too close for any figure size"
        warn(
            f"{left_out:,} of {len(graph.labels.node):,} labels do not fit at "
            f"{sizes.FONT_SIZES[-1]} pt and are left out; {advice}, and with a "
            "font_size all are drawn"
        )
