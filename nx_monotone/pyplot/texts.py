"""The labels as matplotlib texts: measuring, showing, hiding and colouring them.

A text is created only when its label is first shown, since a large graph has far more
labels than fit. A text that the user has moved, hidden or removed is left alone.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import compress
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.text import Text

from nx_monotone._types import Bools, Floats
from nx_monotone.labels.contrast import Colour, black_or_white, blend, is_legible
from nx_monotone.pyplot.artists import Defaults
from nx_monotone.pyplot.page import PageGraph, PageLayout
from nx_monotone.pyplot.sizes import Labels
from nx_monotone.pyplot.view import to_data

ALIGNMENTS = "horizontalalignment", "verticalalignment"
_MASKING_BOX = {"boxstyle": "square,pad=0", "alpha": 0.7, "linewidth": 0}
"""This box, in the background's colour, fades the lines or the image under a label."""
_CONTRAST_BOX = {"boxstyle": "round,pad=0.1,rounding_size=0.3", "linewidth": 0}
"""This box is put behind a label whose colour would be illegible without it."""
_LEADER_STYLE: dict[str, Any] = {"linewidths": 0.5, "linestyles": (0, (2, 1))}
_LEADER_OPACITY = 0.75
"""Leader lines are this dark, so that they show among the paler edges."""

_MEASURING_DPI = 100
"""Texts are measured at matplotlib's default resolution. There, hinting fits glyphs to
whole pixels, which makes some small texts a seventh wider than in a vector format."""
_UNHINTED_FONT = 100
"""At this font size, hinting makes no difference."""
_TEX_FONT = 12
"""LaTeX measures at this size. Labels that are drawn at it need no second run."""
_PADDING = 0.35 + 0.12j
"""This many ems are added to the size of a text, to keep labels from touching."""
_HINTED_PADDING = 0.3 + 0.02j
"""A hinted size needs less padding, since it is already rounded up to pixels."""
_MEASURING_SETTINGS = "usetex", "latex.preamble", "parse_math", "hinting"
"""These rcParams of the group ``text`` affect the size of a text."""
_MAX_CACHED_SIZES = 20_000
"""A meter remembers this many sizes, which are enough for one search."""


@dataclass(eq=False)
class Label:
    """The label of a node or an edge, and its current state on the axes."""

    text: str
    node: int
    """This is the index of its node, or -1 for the label of an edge."""
    edge: int
    """This is the index of its edge, or -1 for the label of a node."""
    rank: int
    """A lower rank is more important, and is the last to be left out."""
    style: dict[str, Any]
    """These are the user's keywords, under the names that `Text` has for them."""
    artist: Text | None = None
    shown: bool = False
    # These three say what lies behind at least a part of the text.
    on_node: bool = True
    on_background: bool = True
    on_lines: bool = False


class LabelArtists:
    """The texts of a drawing's labels, with their leader lines and boxes."""

    def __init__(self, ax: Axes, xy: Floats, labels: list[Label]) -> None:
        """Pin blank and aligned labels to their nodes. `show` adds the others."""
        self._ax, self._labels, self._defaults = ax, labels, Defaults()
        self._movable: list[Label] = []
        colours = (label.style["color"] for label in labels if "color" in label.style)
        self.font_colour = next(map(to_rgb, colours), None)
        self._leaders = LineCollection([], **_LEADER_STYLE, zorder=1.5, in_layout=False)
        if labels:
            ax.add_collection(self._leaders, autolim=False)
        for label in labels:
            label.on_node = bool(label.text.strip())
            if not label.on_node or label.style.keys() & ALIGNMENTS:
                label.style = {"fontsize": 12, "clip_on": True} | label.style
                self._add(label).set_position(tuple(xy[label.node]))

    @property
    def shown(self) -> list[Label]:
        return [label for label in self._labels if label.shown]

    def measure(self) -> Labels:
        """Return the labels that may be moved, with their current texts and fonts."""
        labels = sorted(filter(self._is_movable, self._labels), key=lambda x: x.rank)
        self._movable = labels
        fonts, meter_for = [self._font(label) for label in labels], cache(_meter)
        meters = [meter_for(face) for face, _ in fonts]
        texts = [x.artist.get_text() if x.artist else x.text for x in labels]
        return Labels(
            node=np.array([label.node for label in labels], dtype=np.int64),
            edge=np.array([label.edge for label in labels], dtype=np.int64),
            given_font=np.array([size for _, size in fonts], dtype=np.float64),
            boxed=np.array(["bbox" in label.style for label in labels], dtype=bool),
            em_size=np.array(list(map(_Meter.em_size, meters, texts)), dtype=complex),
            measure=np.array([partial(m.size, t) for m, t in zip(meters, texts)]),
        )

    def show(self, in_view: Bools, graph: PageGraph, layout: PageLayout) -> None:
        """Show the labels that the layout has placed, and hide the other movable ones.

        ``in_view`` says which of the labels from `measure` are those of ``graph``.
        """
        index = {label: i for i, label in enumerate(compress(self._movable, in_view))}
        centres = [place.centre if place else 0 for place in layout.places]
        positions = to_data(self._ax, np.array(centres, dtype=complex))
        fitting = graph.labels.fitting_fonts(graph.markers.interiors(layout.diameters))
        movable, leader_ends = set(self._movable), list[complex]()
        # Texts are added in the order of the graph, and not by rank.
        for label in (label for label in self._labels if label in movable):
            i = index.get(label, -1)
            if i < 0 or (place := layout.places[i]) is None:
                if label.artist is not None and label.shown:
                    label.artist.remove()
                label.shown = False
                continue
            text, request = self._add(label), layout.requests[i]
            text.set_position(tuple(positions[i]))
            text.set_rotation(float(np.angle(place.axis, deg=True)))
            self._defaults.record(text, "position", "rotation")
            self._defaults.update(text, fontsize=layout.fonts[i])
            # Only a label without a free place can need space outside the axes.
            text.set_in_layout(bool(place.texts))
            label.on_node = label.node >= 0 and place.centre == request.point
            label.on_background = not label.on_node or layout.fonts[i] > fitting[i]
            label.on_lines = bool(place.lines or place.nodes or request.route)
            if place.leader is not None:
                leader_ends += request.point, place.leader
        ends = to_data(self._ax, np.array(leader_ends))
        self._leaders.set_segments(list(ends.reshape(-1, 2, 2)))

    def recolour(self, background: Colour, node_colours: Floats) -> None:
        foreground = black_or_white(background)
        self._leaders.set_color(blend((*foreground, _LEADER_OPACITY), background))
        for label in self._labels:
            if label.shown and label.artist is not None:
                node = background
                if label.node >= 0:
                    node = blend(node_colours[label.node].tolist(), background)
                self._make_legible(label, label.artist, node, background)

    def _make_legible(
        self, label: Label, text: Text, node: Colour, background: Colour
    ) -> None:
        """Choose a text's colour, and put a box behind it if that is not enough.

        A box is needed if the text is illegible where it is, if it overflows its node
        onto a background on which it is illegible, or if it lies on lines or an image.
        """
        behind, box = node if label.on_node else background, text.get_bbox_patch()
        if self._defaults.is_default(text, "bbox_patch"):
            box = None  # An earlier call has added it, and this one decides anew.
        if box is not None:  # It is the user's box.
            self._defaults.update_colour(box, "facecolor", node)
            behind = blend(to_rgba(box.get_facecolor()), behind)
        colour = label.style.get("color")
        # A font colour that was chosen to suit the nodes may not suit an edge's label.
        if colour is None or (
            label.node < 0 and not is_legible(to_rgb(colour), behind)
        ):
            colour = black_or_white(behind)
        self._defaults.update(text, color=colour)
        if box is not None:
            return
        colour, new_box = to_rgb(text.get_color()), None
        if not is_legible(colour, behind):
            faces = (face for face in (background, node) if is_legible(colour, face))
            new_box = _CONTRAST_BOX | {"facecolor": next(faces, black_or_white(colour))}
        elif label.on_background and not is_legible(colour, background):
            new_box = _CONTRAST_BOX | {"facecolor": behind}
        elif label.on_lines or (label.on_background and self._ax.images):
            new_box = _MASKING_BOX | {"facecolor": background}
            if label.node < 0:  # The label of an edge interrupts its own line.
                new_box["alpha"] = 1
        text.set_bbox(new_box)
        self._defaults.record(text, "bbox_patch")

    def _font(self, label: Label) -> tuple[FontProperties, float]:
        """Return a label's font at a standard size, and the user's size or NaN."""
        if label.artist is None:
            family = label.style.get("fontfamily")
            weight, size = label.style.get("fontweight"), label.style.get("fontsize")
            face = FontProperties(family=family, weight=weight, size=size)
            is_given = "fontsize" in label.style
        else:
            face = label.artist.get_fontproperties().copy()
            is_given = not self._defaults.is_default(label.artist, "fontsize")
        size = face.get_size_in_points() if is_given else np.nan
        face.set_size(10)  # Any fixed size lets labels with one face share a meter.
        return face, size

    def _is_movable(self, label: Label) -> bool:
        """Return False if the label is pinned, or the user moved, hid or removed it."""
        if label.artist is None or not label.shown:
            return True
        text, is_default = label.artist, self._defaults.is_default
        unmoved = is_default(text, "position") and is_default(text, "rotation")
        return unmoved and text.axes is not None and text.get_visible()

    def _add(self, label: Label) -> Text:
        """Put a label's text on the axes, unless it is there, and return the text."""
        if label.artist is None:
            style: dict[str, Any] = dict.fromkeys(ALIGNMENTS, "center") | label.style
            label.artist = text = self._ax.text(0, 0, label.text, **style)
            self._defaults.record(text, "color")
            if "fontsize" not in style:
                self._defaults.record(text, "fontsize")
            box = text.get_bbox_patch()
            if box and not style["bbox"].keys() & {"facecolor", "fc", "color"}:
                self._defaults.record(box, "facecolor")
        elif not label.shown:
            self._ax.add_artist(label.artist)
        label.shown = True
        return label.artist


def _meter(face: FontProperties) -> _Meter:
    """Return the meter for a font and the current rcParams. Drawings share meters."""
    rc: Any = mpl.rcParams
    settings = tuple(rc[f"text.{name}"] for name in _MEASURING_SETTINGS)
    return _cached_meter(face, findfont(face), settings)


@lru_cache(maxsize=16)
def _cached_meter(face: FontProperties, font_file: str, settings: object) -> _Meter:
    """Return a new meter. The last two arguments only serve as the cache's key."""
    return _Meter(face)


class _Meter:
    """Measures texts in one font face, whatever the figure's backend and resolution."""

    def __init__(self, face: FontProperties) -> None:
        self._face, self._usetex = face, mpl.rcParams["text.usetex"]
        self._figure = FigureCanvasAgg(Figure((1, 1), _MEASURING_DPI)).figure
        self._render = lru_cache(_MAX_CACHED_SIZES)(self._render_size)
        self.size = lru_cache(_MAX_CACHED_SIZES)(self._padded_size)

    def em_size(self, text: str) -> complex:
        """Return the size of a text in units of its font size, without hinting."""
        font = _TEX_FONT if self._usetex else _UNHINTED_FONT
        return self._hinted_size(text, font) / font

    def _padded_size(self, text: str, font: float) -> complex:
        """Return a padded size, in points, that holds in raster and vector formats."""
        raster = self._hinted_size(text, font) + _HINTED_PADDING * font
        vector = (self.em_size(text) + _PADDING) * font
        return complex(max(raster.real, vector.real), max(raster.imag, vector.imag))

    def _hinted_size(self, text: str, font: float) -> complex:
        """Return the size in points, with as few slow renderings as possible.

        Plain ASCII text is as wide as its characters together. Each is measured once,
        between the two letters of the frame, so that a space has a width too.
        """
        frame = self._render("lp", font)  # These two letters span a line's height.
        if self._usetex:
            # LaTeX's small fonts are wider for their size, and so is the frame.
            size = self._render(text, _TEX_FONT)
            width = size.real * frame.real / self._render("lp", _TEX_FONT).real
            return complex(width, size.imag * font / _TEX_FONT)
        if not text.isascii() or not text.isprintable() or "$" in text:
            return self._render(text, font)
        width = sum(self._render(f"l{c}p", font).real - frame.real for c in text)
        return complex(width, frame.imag)

    def _render_size(self, text: str, font: float) -> complex:
        probe = Text(
            0, 0, text, fontproperties=self._face, size=font, figure=self._figure
        )
        return complex(*probe.get_window_extent().size) * 72 / _MEASURING_DPI
