"""The labels as texts on the axes, with their leaders and backings."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text

from nx_monotone._types import Floats
from nx_monotone.geometry.points import as_rows
from nx_monotone.pyplot.arranging.drawing import Arrangement
from nx_monotone.pyplot.arranging.labels import Labels
from nx_monotone.pyplot.artists.colours import Colour, ink_on, over, stands_out
from nx_monotone.pyplot.artists.defaults import Defaults
from nx_monotone.pyplot.artists.measuring import Ruler, ruler
from nx_monotone.pyplot.view import in_data

_VEIL = {"boxstyle": "square,pad=0", "alpha": 0.7, "linewidth": 0}
"""Between a label and the lines or the image that it covers."""
_PLATE = {"boxstyle": "round,pad=0.1,rounding_size=0.3", "linewidth": 0}
"""Under a label that would not stand out otherwise."""
_LEADERS: dict[str, Any] = {"linewidths": 0.5, "linestyles": (0, (2, 1)), "zorder": 1.5}
_LEADER_INK = 0.75
ALIGNMENTS = "horizontalalignment", "verticalalignment"


@dataclass(eq=False)
class Label:
    text: str
    node: int
    edge: int
    """The number of what it names, and -1 in the other."""
    rank: int
    """Lower for a label that is more important."""
    style: dict[str, Any]
    """The caller's choices, as keywords of a matplotlib text."""
    artist: Text | None = None
    """Made when it is first shown."""
    shown: bool = False
    on_node: bool = True
    on_background: bool = True
    on_lines: bool = False
    """What lies behind some of it."""


class Texts:
    def __init__(self, ax: Axes, labels: list[Label]) -> None:
        """The texts go on the axes in the order of ``labels``."""
        self.ax, self._labels, self._defaults = ax, labels, Defaults()
        self._ranked: list[Label] = []
        self._leaders = LineCollection([], **_LEADERS)
        self._leaders.set_in_layout(False)
        if labels:
            ax.add_collection(self._leaders, autolim=False)

    @property
    def any_shown(self) -> bool:
        return any(label.shown for label in self._labels)

    @property
    def any_on_node(self) -> bool:
        return any(label.shown and label.on_node for label in self._labels)

    @property
    def artists(self) -> list[Text]:
        return [x.artist for x in self._labels if x.shown and x.artist is not None]

    def pin(self, xy: Floats) -> None:
        """Put those on their nodes that are blank, or that the caller has aligned."""
        for label in self._labels:
            label.on_node = bool(label.text.strip())
            if not label.on_node or label.style.keys() & ALIGNMENTS:
                label.style = {"fontsize": 12, "clip_on": True} | label.style
                self._show(label).set_position(tuple(xy[label.node]))

    def to_place(self) -> Labels:
        """As they are now, without those that the caller has moved or taken away."""
        self._ranked = sorted(filter(self._is_ours, self._labels), key=lambda x: x.rank)
        ruler_for = cache(ruler)
        faces = [self._font(label) for label in self._ranked]
        rulers = [
            ruler_for(
                face, mpl.rcParams["text.usetex"], mpl.rcParams["text.parse_math"]
            )
            for face, _ in faces
        ]
        texts = [x.artist.get_text() if x.artist else x.text for x in self._ranked]
        return Labels(
            node=np.array([label.node for label in self._ranked], dtype=np.int64),
            edge=np.array([label.edge for label in self._ranked], dtype=np.int64),
            own_font=np.array([size for _, size in faces], dtype=np.float64),
            boxed=np.array(["bbox" in x.style for x in self._ranked], dtype=bool),
            shape=np.array(list(map(Ruler.shape, rulers, texts)), dtype=complex),
            measure=cache(lambda i, font: rulers[i].size(texts[i], font)),
            number=np.arange(len(texts)),
        )

    def write(self, labels: Labels, arranged: Arrangement, interiors: Floats) -> None:
        """``labels`` are some of those from `to_place`. The others are taken off."""
        index = {self._ranked[k]: i for i, k in enumerate(labels.number.tolist())}
        places = [place for place in arranged.places if place]
        centres = in_data(self.ax, np.array([place.centre for place in places]))
        in_axes = dict(zip(places, centres))
        fitting = labels.fitting_fonts(interiors)
        ours, leaders = set(self._ranked), list[complex]()
        for label in (label for label in self._labels if label in ours):
            i = index.get(label, -1)
            if i < 0 or (place := arranged.places[i]) is None:
                self._hide(label)
                continue
            text, request = self._show(label), arranged.requests[i]
            text.set_position((in_axes[place].real, in_axes[place].imag))
            text.set_rotation(float(np.angle(place.axis, deg=True)))
            self._defaults.claim(text, "position", "rotation")
            self._defaults.update(text, fontsize=arranged.fonts[i])
            # Only a label that was forced in can need room outside the axes.
            text.set_in_layout(bool(place.texts))
            label.on_node = label.node >= 0 and place.centre == request.point
            label.on_background = not label.on_node or arranged.fonts[i] > fitting[i]
            label.on_lines = bool(
                place.lines or place.nodes or request.route is not None
            )
            if place.leader is not None:
                leaders += request.point, place.leader
        ends = as_rows(in_data(self.ax, np.array(leaders)))
        self._leaders.set_segments(list(ends.reshape(-1, 2, 2)))

    def recolour(self, background: Colour, node_colours: Floats) -> None:
        self._leaders.set_color(over(ink_on(background), background, _LEADER_INK))
        for label in self._labels:
            if label.shown and label.artist is not None:
                node = node_colours[label.node] if label.node >= 0 else "none"
                self._set_off(label, label.artist, over(node, background), background)

    def _set_off(
        self, label: Label, text: Text, node: Colour, background: Colour
    ) -> None:
        """Choose its colour, or where the caller has, what lies behind it."""
        behind, box = node if label.on_node else background, text.get_bbox_patch()
        own_box = box is not None and not self._defaults.is_ours(text, "bbox_patch")
        if box is not None and own_box:
            self._defaults.recolour(box, "facecolor", node)
            behind = over(box.get_facecolor(), behind)
        colour = label.style.get("color")
        if colour is None or (
            label.node < 0 and not stands_out(to_rgb(colour), behind)
        ):
            colour = ink_on(behind)
        self._defaults.update(text, color=colour)
        if own_box:
            return
        ink, backing = to_rgb(text.get_color()), None
        if not stands_out(ink, behind):
            plates = (c for c in (background, node) if stands_out(ink, c))
            backing = _PLATE | {"facecolor": next(plates, ink_on(ink))}
        elif label.on_background and not stands_out(ink, background):
            backing = _PLATE | {"facecolor": behind}
        elif label.on_lines or (label.on_background and self.ax.images):
            backing = _VEIL | {"facecolor": background}
            backing |= {"alpha": 1} if label.node < 0 else {}
        text.set_bbox(backing)
        self._defaults.claim(text, "bbox_patch")

    def _font(self, label: Label) -> tuple[FontProperties, float]:
        """Its face, and the caller's size or NaN."""
        if label.artist is None:
            face = FontProperties()
            for name in "family", "weight", "size":
                if f"font{name}" in label.style:
                    getattr(face, f"set_{name}")(label.style[f"font{name}"])
            own = "fontsize" in label.style
        else:
            face = label.artist.get_fontproperties().copy()
            own = not self._defaults.is_ours(label.artist, "fontsize")
        size = face.get_size_in_points() if own else np.nan
        face.set_size(10)
        return face, size

    def _is_ours(self, label: Label) -> bool:
        if label.artist is None or not label.shown:
            return True
        there = label.artist.axes is not None and label.artist.get_visible()
        unmoved = (
            self._defaults.is_ours(label.artist, x) for x in ("position", "rotation")
        )
        return there and all(unmoved)

    def _show(self, label: Label) -> Text:
        if label.artist is None:
            style: dict[str, Any] = dict.fromkeys(ALIGNMENTS, "center")
            style["clip_on"] = False
            label.artist = self.ax.text(0, 0, label.text, **style | label.style)
            self._defaults.claim(label.artist, "color")
            box = label.artist.get_bbox_patch()
            if box and not label.style["bbox"].keys() & {"facecolor", "fc", "color"}:
                self._defaults.claim(box, "facecolor")
            if "fontsize" not in label.style:
                self._defaults.claim(label.artist, "fontsize")
        elif not label.shown:
            self.ax.add_artist(label.artist).set_visible(True)
        label.shown = True
        return label.artist

    def _hide(self, label: Label) -> None:
        if label.artist is not None and label.shown:
            label.artist.set_visible(False)  # The axes may be about to draw it.
            label.artist.remove()
        label.shown = False
