"""Keep a drawing arranged and coloured for the axes as they are when it is drawn."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase

from nx_monotone._types import Bools, Floats
from nx_monotone._warn import warn
from nx_monotone.pyplot import view
from nx_monotone.pyplot.arranging import sizes
from nx_monotone.pyplot.arranging.drawing import Drawing
from nx_monotone.pyplot.arranging.enlarging import needed_enlargement
from nx_monotone.pyplot.arranging.font_search import best_arrangement
from nx_monotone.pyplot.arranging.framing import in_frame
from nx_monotone.pyplot.arranging.labels import FONTS
from nx_monotone.pyplot.artists import colours
from nx_monotone.pyplot.artists.edges import Edges
from nx_monotone.pyplot.artists.nodes import Nodes
from nx_monotone.pyplot.artists.texts import Texts

_UNSEEN = 0.2
"""In points. A smaller change of the view is not worth placing the labels again."""
_EDGE_INK = 0.37
"""How strong the edges are under labels, between the background and full ink."""


class Picture:
    def __init__(
        self,
        ax: Axes,
        xy: Floats,
        nodes: Nodes,
        edges: Edges,
        texts: Texts,
        font_colour: colours.Colour | None,
    ) -> None:
        self.ax, self.xy, self.font_colour = ax, xy, font_colour
        self.nodes, self.edges, self.texts = nodes, edges, texts
        self._warned = False
        self._coloured_for: Any = None
        # Limits that others depend on are only widened, and only now.
        self._owns_view = not view.shares_limits(ax) and not any(
            isinstance(artist, _Hook) for artist in ax.artists
        )

    def start(self) -> None:
        ax = self.ax
        view.run_layout_engine(ax)
        if view.can_zoom(ax) and not self._owns_view:
            self._make_room()
        if (outside := ~self._arrange()).any():
            warn(
                f"{outside.sum():,} of {len(outside):,} labels are left out, since "
                "what they name is outside the axes' fixed limits; widen these, or "
                "call ax.autoscale()"
            )
        self._recolour()
        ax.add_artist(_Hook(self._before_drawing, -math.inf))
        ax.add_artist(_Hook(self._draw_added_texts, 3))

    def _before_drawing(self, renderer: RendererBase) -> None:
        self.texts.added = []
        resized = abs(view.page_size(self.ax) - self._page) > _UNSEEN
        moved = np.abs(view.on_page(self.ax, self._marks) - self._marks_on_page).max()
        if resized or moved > _UNSEEN:
            if not resized and self._bounds_were_set():
                self.ax.set_autoscale_on(False)
            self._arrange()
        self._recolour()

    def _draw_added_texts(self, renderer: RendererBase) -> None:
        """The axes listed what they would draw before these were added."""
        for text in self.texts.added:
            text.draw(renderer)

    def _remember_view(self) -> None:
        """By its size, and by where its corners and middle are."""
        limits = self.ax.viewLim.get_points()
        self._marks = np.vstack([limits, limits.mean(axis=0)])
        self._marks_on_page = view.on_page(self.ax, self._marks)
        self._page = view.page_size(self.ax)

    def _bounds_were_set(self) -> bool:
        """By ``set_xbound``, say, which unlike ``set_xlim`` leaves autoscaling on."""
        ax, before = self.ax, np.sort(self._marks[:2], axis=0)
        if not (self._owns_view and view.can_zoom(ax)):
            return False
        flipped = np.array_equal(np.sort(ax.viewLim.get_points(), axis=0), before)
        return not flipped and not view.has_autoscaled_view(ax)

    def _drawing(self, zoom: bool) -> Drawing:
        ax = self.ax
        if zoom:
            ax.autoscale_view()
        view.apply_aspect(ax)
        points = view.on_page(ax, self.xy)
        return Drawing(
            view.page_size(ax, whole=zoom),
            points,
            view.on_page(ax, ax.dataLim.get_points()) if zoom else None,
            self.edges.bend(points),
            self.nodes.own_diameters(),
            self.nodes.corner_reach,
            self.texts.to_place(),
        )

    def _make_room(self) -> None:
        drawing = self._drawing(zoom=True)
        found = best_arrangement(drawing)
        corners = np.array([-0.5, 0.5]) * drawing.page
        view.show_at_least(self.ax, (corners - found.offset) / found.scale)

    def _arrange(self) -> Bools:
        """Return which labels name something that is in view."""
        zoom = self._owns_view and view.can_zoom(self.ax)
        whole = self._drawing(zoom)
        in_view = in_frame(whole.anchors, whole.page)
        drawing = replace(whole, labels=whole.labels.only(in_view))
        found = best_arrangement(drawing)
        if zoom:
            corners = np.array([-0.5, 0.5]) * drawing.page
            view.show(self.ax, (corners - found.offset) / found.scale)

        gap, diameter = drawing.gap * found.scale, float(np.median(found.diameters))
        width = sizes.line_width(gap, max(len(self.xy), len(drawing.routes.ends)))
        self.nodes.resize(diameter)
        self.edges.resize(width, sizes.arrow_size(diameter, gap))
        ways = drawing.routes.leaving(drawing.points)
        self.edges.stop_arrows(ways, found.scene.radii, found.on_nodes)
        self.edges.shape_loops(found.loops)
        self.texts.write(drawing.labels, found)
        self._remember_view()
        self._coloured_for = None
        if None in found.places and not self._warned:
            self._warned = True
            self._warn_of_crowding(drawing, found.places.count(None))
        return in_view

    def _recolour(self) -> None:
        background = colours.background(self.ax, self.font_colour)
        if self._coloured_for == (background, self.nodes.colours().tobytes()):
            return
        ink = colours.ink_on(background)
        fill = colours.BLUE
        if self.texts.any_on_node:
            text = self.font_colour or ink
            fill = colours.most_unlike(text, colours.BLUE, colours.PALE_BLUE)
        self.nodes.recolour(fill)
        strength = _EDGE_INK if self.texts.any_shown else 1
        self.edges.recolour(colours.over(ink, background, strength))
        node_colours = self.nodes.colours()
        self.texts.recolour(background, node_colours)
        self._coloured_for = background, node_colours.tobytes()

    def _warn_of_crowding(self, drawing: Drawing, hidden: int) -> None:
        if factor := needed_enlargement(drawing):
            inches = self.ax.figure.figure.get_size_inches()
            width, height = (math.ceil(factor * side) for side in inches)
            advice = f"figsize=({width}, {height}) should hold them"
        else:
            advice = "their nodes are too close for any figure size"
        warn(
            f"{hidden:,} of {len(drawing.labels.node):,} labels do not fit at "
            f"{FONTS[-1]} pt and are left out; {advice}, and with a font_size all are "
            "drawn"
        )


class _Hook(Artist):
    """Calls a function when the axes, as they draw, get to its zorder."""

    def __init__(self, call: Callable[[RendererBase], None], zorder: float) -> None:
        super().__init__()
        self._call = call
        self.set(zorder=zorder, in_layout=False)

    def draw(self, renderer: RendererBase) -> None:
        self._call(renderer)
