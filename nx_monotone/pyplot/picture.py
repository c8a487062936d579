"""Keep a drawing arranged and coloured for the axes as they are when it is drawn."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import matplotlib as mpl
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
from nx_monotone.pyplot.arranging.font_search import (
    best_arrangement,
    provisional_arrangement,
)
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


_RC = (
    r"^(patch\.|hatch\.|path\.(effects|sketch|snap)|mathtext\.fontset"
    r"|text\.(color|usetex|parse_math|antialiased)"
    r"|font\.(family|size|style|variant|weight|stretch))"
)


class Picture(Artist):
    def __init__(
        self,
        ax: Axes,
        xy: Floats,
        nodes: Nodes,
        edges: Edges,
        texts: Texts,
        font_colour: colours.Colour | None,
    ) -> None:
        super().__init__()
        self.set(zorder=-math.inf, in_layout=False)
        self._rc = dict(mpl.rcParams.find_all(_RC))
        self.ax, self.xy, self.font_colour = ax, xy, font_colour
        self.nodes, self.edges, self.texts = nodes, edges, texts
        self._warned = False
        self._coloured_for: Any = None
        self._made_room = False
        self._provisional = False

    def start(self) -> None:
        figure = self.ax.figure.figure
        earlier = [p for p in _pictures(figure) if p.ax is self.ax]
        self._is_first = not [p for p in earlier if not p._retire_if_removed()]
        figure.add_artist(self)
        self._provisional = not view.settle_size(self.ax)
        if not self._provisional:
            self._make_room_for_all()
        if (outside := ~self._arrange()).any():
            warn(
                f"{outside.sum():,} of {len(outside):,} labels are left out, since "
                "what they name is outside the axes' fixed limits; widen these, or "
                "call ax.autoscale()"
            )
        self._recolour()

    def draw(self, renderer: RendererBase) -> None:
        if self._retire_if_removed():
            return
        if not (self.ax.get_visible() and any(a.get_visible() for a in self._parts())):
            return
        self._make_room_for_all()
        self.ax.apply_aspect(view.slot(self.ax))
        page = view.page_size(self.ax, whole=self._whole)
        resized = abs(page - self._page) > _UNSEEN
        moved = np.abs(view.on_page(self.ax, self._marks) - self._marks_on_page).max()
        with mpl.rc_context(self._rc):
            if resized or moved > _UNSEEN or self._provisional:
                if not resized and self._bounds_were_set():
                    self.ax.set_autoscale_on(False)
                self._provisional = False
                self._arrange()
            self._recolour()

    def _parts(self) -> list[Artist]:
        parts = [*(self.nodes.artists or self.edges.artists), *self.texts.artists]
        return [artist for artist in parts if artist.axes is not None]

    def _retire_if_removed(self) -> bool:
        removed = self.ax.figure is None or not self._parts()
        if removed:
            self.remove()
        return removed

    @property
    def _owns_view(self) -> bool:
        return self._is_first and not view.shares_limits(self.ax)

    def _make_room_for_all(self) -> None:
        if self._owns_view or self._made_room:
            return
        for picture in _pictures(self.figure):
            if picture._made_room or picture._owns_view or not picture._parts():
                continue
            picture._made_room = True
            if view.can_zoom(picture.ax):
                with mpl.rc_context(picture._rc):
                    picture._make_room()

    def _remember_view(self) -> None:
        """By its size, and by where its corners and middle are."""
        limits = self.ax.viewLim.get_points()
        self._marks = np.vstack([limits, limits.mean(axis=0)])
        self._marks_on_page = view.on_page(self.ax, self._marks)
        self._page = view.page_size(self.ax, whole=self._whole)

    def _bounds_were_set(self) -> bool:
        """By ``set_xbound``, say, which unlike ``set_xlim`` leaves autoscaling on."""
        ax, before = self.ax, np.sort(self._marks[:2], axis=0)
        if not (self._owns_view and view.can_zoom(ax)):
            return False
        flipped = np.array_equal(np.sort(ax.viewLim.get_points(), axis=0), before)
        return not flipped and not view.has_autoscaled_view(ax)

    def _drawing(self, zoom: bool) -> Drawing:
        ax = self.ax
        box = view.slot(ax)
        ax.apply_aspect(box)
        page = view.page_size(ax, whole=zoom)
        if zoom:
            ax.autoscale_view()
            ax.apply_aspect(box)
        points = view.on_page(ax, self.xy)
        return Drawing(
            page,
            points,
            view.on_page(ax, ax.dataLim.get_points()) if zoom else None,
            self.edges.bend(points),
            self.nodes.markers(),
            self.texts.to_place(),
        )

    def _make_room(self) -> None:
        drawing = self._drawing(zoom=True)
        found = best_arrangement(drawing)
        corners = np.array([-0.5, 0.5]) * drawing.page
        view.show_at_least(self.ax, (corners - found.offset) / found.scale)

    def _arrange(self) -> Bools:
        """Return which labels name something that is in view."""
        box = view.slot(self.ax)
        self._whole = zoom = self._owns_view and view.can_zoom(self.ax)
        whole = self._drawing(zoom)
        in_view = in_frame(whole.anchors, whole.page)
        drawing = replace(whole, labels=whole.labels.only(in_view))
        found = (provisional_arrangement if self._provisional else best_arrangement)(
            drawing
        )
        if zoom:
            corners = np.array([-0.5, 0.5]) * drawing.page
            view.show(self.ax, (corners - found.offset) / found.scale)
            self.ax.apply_aspect(box)

        gap, diameter = drawing.gap * found.scale, float(np.median(found.diameters))
        width = sizes.line_width(drawing.edge_spacing() * found.scale)
        self.nodes.resize(diameter)
        self.edges.resize(width, sizes.arrow_size(diameter, gap), found.scene.points)
        ways = drawing.routes.leaving(drawing.points)
        radii = drawing.markers.radii_towards(
            found.diameters, drawing.routes.ends, ways
        )
        self.edges.stop_arrows(ways, radii, found.on_nodes)
        self.edges.shape_loops(found.loops, drawing.loop_angles(found))
        self.texts.write(
            drawing.labels, found, drawing.markers.interiors(found.diameters)
        )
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


def _pictures(figure: Any) -> list[Picture]:
    return [artist for artist in figure.artists if isinstance(artist, Picture)]
