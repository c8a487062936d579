"""The sizes of nodes, lines, arrowheads and fonts, in points.

Default sizes follow the *gap*, which is the typical distance between close nodes, and
the typical space between neighbouring edges. As in matplotlib, the *diameter* of a node
is the square root of its ``node_size``, whatever its shape.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Bools, Complexes, Floats, Ints


class NodeSizing(NamedTuple):
    """A rule for the default diameter of the nodes."""

    share_of_gap: float
    max_diameter: float


UNLABELLED = NodeSizing(0.6, 17)
"""Nodes without labels are at most as large as networkx draws them."""
LABELS_BESIDE = NodeSizing(0.36, 8)
"""Nodes with labels beside them are dots, which leave the space to the labels."""
LABELS_INSIDE = NodeSizing(0.9, 20)
"""These nodes hold two digits at 12 pt. They are made larger for three characters."""

_TOTAL_DOT_DIAMETER = 40
"""However small the gap, all nodes together have the area of a disc this wide.
With less, the inner nodes of a large tree are lost among its lines."""
_DOT_DIAMETERS = 0.8, 2.5
"""That rule gives a node a diameter within these bounds."""
_LINES_PER_SPACE = 8
"""The space between neighbouring edges is this many line widths. With fewer, a dense
graph turns black, and with more, the lines of a small network look faint."""
_LINE_WIDTHS = 0.1, 1
"""The default line width is within these bounds. The upper one is that of networkx."""
_SPACING_SAMPLES = 31
"""The space between edges is measured at this many points, each against every edge."""
_COINCIDENT = 1e-6
"""Edges that are closer than this are drawn as one line, and are not neighbours."""
_MIN_ARROW_SIZE = 4
"""A smaller arrowhead cannot be told from its line."""
USUAL_ARROW_SIZE = 10
"""This is the ``arrowsize`` of networkx, and the largest default for a thin edge."""
_ARROW_SIZE_PER_WIDTH = 4
"""An arrowhead grows by this much for each point of its edge's width. The stroke round
it adds as much again, which makes it just over three times as wide as the edge."""

FONT_SIZES = 12, 11, 10, 9, 8, 7.5, 7, 6.5, 6, 5.5, 5, 4.5, 4
"""These are the sizes that a label can get by default."""
_MAX_EDGE_FONT = 10
"""This is the size that networkx gives the labels of edges."""
_COMFORTABLE_FONT = 6
"""Labels go inside nodes of a given size only if most of them fit at this size."""
_MIN_INSIDE_FONT = 5
"""The other labels then go inside their nodes too if they fit at this size."""
_BOX_PADDING = 0.8
"""A ``bbox`` with a box style makes its text about this many ems wider and higher."""
_MIN_BOX_PADDING = 9
"""Without a box style, matplotlib pads in points, so a ``bbox`` adds at least this."""
_SHORT_LABEL = 2.1
"""A label is short if it is at most this many ems wide and high: three characters."""
_MIN_DIAMETER_FOR_SHORT = 8.5
"""In a smaller node, even a short label would cover the node and not sit inside it."""
_BLANK_HEIGHT = 0.25
"""This many ems of a text's height are blank at its corners, and may leave the node."""
_MAX_FILL = 0.95
"""The diagonal of the rest of the text may take this share of its node's interior."""
_SHARE_IN_SMALLER_FONT = 0.25
"""This share of the labels inside nodes may be smaller than the common font. With
less, one long label shrinks all, and with more, the short ones look more important."""


class Markers(NamedTuple):
    """The geometry of the nodes' markers. Each array has an entry for each node."""

    given_diameters: Floats | None
    """These are the user's diameters, or None if the nodes have the default size."""
    borders: Floats
    """These are the widths of the lines round the markers."""
    outer: Floats
    """The circumscribed circle of a marker is this many diameters wide."""
    inner: Floats
    """The inscribed circle is this many diameters wide, or 0 if it is not filled."""
    shape: Ints
    """This is each node's row in `outlines`."""
    outlines: Floats
    """The distance from the centre to the outline, in half diameters, for each distinct
    marker and each degree of direction. The shape is (markers, 360)."""

    def outer_radii(self, diameters: Floats) -> Floats:
        return (self.outer * diameters + self.borders) / 2

    def interiors(self, diameters: Floats) -> Floats:
        """Return the diameters of the circles that are free for a label."""
        return np.maximum(self.inner * diameters - self.borders, 0)

    def radii(self, diameters: Floats, nodes: Ints, directions: Complexes) -> Floats:
        """Return how far some nodes reach in given directions, with their borders."""
        degrees = np.rint(np.angle(directions, deg=True)).astype(int) % 360
        ratios = self.outlines[self.shape[nodes], degrees]
        radii: Floats = (ratios * diameters[nodes] + self.borders[nodes]) / 2
        return radii

    def touching_diameter(self, gap: float) -> float:
        """Return the diameter at which nodes that are ``gap`` apart could touch."""
        return float((gap - self.borders.max()) / max(self.outer.max(), 1))


def node_diameter(sizing: NodeSizing, gap: float, nodes: int) -> float:
    visible = np.clip(_TOTAL_DOT_DIAMETER / nodes**0.5, *_DOT_DIAMETERS)
    return float(min(max(sizing.share_of_gap * gap, visible), sizing.max_diameter))


def line_width(starts: Complexes, ends: Complexes) -> float:
    """Return the default width for the edges between these points."""
    return float(np.clip(_edge_spacing(starts, ends) / _LINES_PER_SPACE, *_LINE_WIDTHS))


def _edge_spacing(starts: Complexes, ends: Complexes) -> float:
    """Return the median space between an edge and its neighbours on both sides.

    The sample points are evenly spaced along all edges laid end to end, so subdividing
    an edge changes nothing. From each, a ray goes to either side at a right angle.
    """
    lengths = np.abs(ends - starts)
    if not lengths.any():
        return np.inf
    total = lengths.cumsum()
    stops = (np.arange(_SPACING_SAMPLES) + 0.5) / _SPACING_SAMPLES * total[-1]
    spaces = []
    for stop, edge in zip(stops, np.searchsorted(total, stops)):
        along = (ends[edge] - starts[edge]) / lengths[edge]
        origin = ends[edge] - (total[edge] - stop) * along
        # In these coordinates, the two rays are the halves of the y axis.
        a, b = (starts - origin) * along.conj(), (ends - origin) * along.conj()
        crosses = (a.real < 0) != (b.real < 0)
        a, b = a[crosses], b[crosses]
        y = a.imag - a.real * (b - a).imag / (b - a).real
        left = y.min(where=y > _COINCIDENT, initial=np.inf)
        right = y.max(where=y < -_COINCIDENT, initial=-np.inf)
        spaces.append((left - right) / 2)
    return float(np.median(spaces))


def arrow_size(diameter: float, gap: float) -> float:
    """Return the default for a thin edge: the nodes' size, or more if they are dots."""
    wanted = max(diameter, UNLABELLED.share_of_gap * gap)
    return min(max(wanted, _MIN_ARROW_SIZE), USUAL_ARROW_SIZE)


def widened_arrow_sizes(size: float, widths: Floats, lengths: Floats) -> Floats:
    """Return ``size`` enlarged for each edge over 1 pt wide, up to its length."""
    wanted = size + _ARROW_SIZE_PER_WIDTH * (widths - 1)
    sizes: Floats = np.maximum(np.minimum(wanted, lengths), size)
    return sizes


def head_scales(arrow_sizes: Floats, widths: Floats) -> Floats:
    """Return how many times as large as the usual one each arrowhead is drawn."""
    usual = USUAL_ARROW_SIZE + _ARROW_SIZE_PER_WIDTH
    return (arrow_sizes + _ARROW_SIZE_PER_WIDTH * widths) / usual


class Labels(NamedTuple):
    """The labels to be placed. Each array has an entry for each, by importance."""

    node: Ints
    """This is the index of its node, or -1 for the label of an edge."""
    edge: Ints
    """This is the index of its edge, or -1 for the label of a node."""
    given_font: Floats
    """This is the user's font size, or NaN."""
    boxed: Bools
    """This says whether it has a ``bbox``, which lets it stand in for its node."""
    em_size: Complexes
    """This is its size in units of its font size."""
    measure: NDArray[Any]
    """This is a function from a font size to the label's padded size in points."""

    def select(self, chosen: Bools | Ints) -> Labels:
        columns: list[Any] = [column[chosen] for column in self]
        return Labels(*columns)

    def half_sizes(self, fonts: Floats) -> Complexes:
        """Return half the size of each label in its font, including its box."""
        sizes = np.array([size(f) for size, f in zip(self.measure, fonts.tolist())])
        padding = self.boxed * np.maximum(_BOX_PADDING * fonts, _MIN_BOX_PADDING)
        halves: Complexes = (sizes + padding * (1 + 1j)) / 2
        return halves

    def fitting_fonts(self, interiors: Floats) -> Floats:
        """Return the font size at which each label just fits inside its node."""
        fonts: Floats = self._font_per_diameter * self._own(interiors)
        return fonts

    def go_inside(self, interiors: Floats, *, only_short: bool) -> Bools:
        """Return which labels go inside their nodes, given the nodes' interiors.

        If more than half of the nodes' labels fit well, then all go inside that fit at
        least barely, and otherwise none. With ``only_short``, a label that is not short
        never counts as fitting.
        """
        own = self._own(interiors)
        fitting = 0 if only_short else self.fitting_fonts(interiors)
        fits_well = self._short & (own >= _MIN_DIAMETER_FOR_SHORT)
        fits_well |= fitting >= _COMFORTABLE_FONT
        fits_barely = (self._short & (own > 0)) | (fitting >= _MIN_INSIDE_FONT)
        inside: Bools = fits_barely & (2 * fits_well.sum() > (self.node >= 0).sum())
        return inside

    def diameter_to_hold(self, chosen: Bools) -> float:
        """Return the interior that holds each of these labels in the largest font."""
        return float(FONT_SIZES[0] / self._font_per_diameter[chosen].min())

    def fonts(self, font: float, interiors: Floats, inside: Bools) -> Floats:
        """Return each label's font size. It is at most ``font``, unless it is given.

        The labels ``inside`` their nodes share the largest font in which most of them
        fit, and the few longest get smaller ones of their own.
        """
        fonts = np.where(self.node < 0, min(font, _MAX_EDGE_FONT), float(font))
        if (shrinks := inside & ~self.boxed).any():
            ratios, fitting = self._font_per_diameter, self.fitting_fonts(interiors)
            ratio = np.quantile(ratios[shrinks], _SHARE_IN_SMALLER_FONT)
            common = np.maximum(ratio * self._own(interiors), _COMFORTABLE_FONT)
            # A short label stays legible even if it overflows its node a little.
            own = np.where(self._short, np.maximum(fitting, _COMFORTABLE_FONT), fitting)
            reduced = _round_down_font(np.minimum(common, own))
            fonts[shrinks] = np.minimum(font, reduced[shrinks])
        return np.where(np.isnan(self.given_font), fonts, self.given_font)

    def _own(self, interiors: Floats) -> Floats:
        """Return the interior of each label's node, or 0 for the label of an edge."""
        return np.where(self.node >= 0, interiors[self.node], 0)

    @property
    def _short(self) -> Bools:
        return np.maximum(self.em_size.real, self.em_size.imag) <= _SHORT_LABEL

    @property
    def _font_per_diameter(self) -> Floats:
        """This is the font size at which each label just fits a circle 1 pt wide."""
        ratios: Floats = _MAX_FILL / np.abs(self.em_size - 1j * _BLANK_HEIGHT)
        return ratios


def _round_down_font(fonts: Floats) -> Floats:
    ascending = np.array(FONT_SIZES[::-1])
    rounded: Floats = ascending[np.searchsorted(ascending[1:], fonts, side="right")]
    return rounded
