"""Describe a graph on the page, and choose the default sizes of its nodes and fonts.

The *page* is the rectangle of the axes. Lengths on it are in points (1/72 inch), a
position is a complex number x + iy from its centre, and the size of a rectangle is its
width + i height. An *em* is the font size. As in matplotlib, the *diameter* of a node
is the square root of its ``node_size``, whatever its shape. Its *interior* is the
diameter of the largest circle that fits within its border. The *gap* is the typical
distance between close nodes.

The *scale* is a factor of at most 1 by which the drawing shrinks to make room for
labels. A `PageGraph` holds all that is the same for every font size and scale. Its
`LabelSizes` decides which labels belong inside their nodes, and from that the rule by
which the nodes follow the gap. For each scale that is tried, `Markers.resized` applies
the rule, and `LabelSizes.fonts` shrinks those labels until they fit.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows
from nx_monotone.labels.placement import Scene, widest_gap_directions
from nx_monotone.labels.search import typical_gap
from nx_monotone.pyplot.edges import (
    EdgePaths,
    Loops,
    distinct_pairs,
    free_directions,
    loop_lengths,
)


class NodeSizing(NamedTuple):
    """This rule gives the nodes their default diameter."""

    share_of_gap: float
    """At a share of 1, nodes that are one gap apart could touch."""
    max_diameter: float


_UNLABELLED = NodeSizing(0.6, 17)
"""Nodes without labels are at most as large as networkx draws them."""
_LABELS_BESIDE = NodeSizing(0.36, 8)
"""Nodes with labels beside them are dots, which leave the space to the labels."""
_LABELS_INSIDE = NodeSizing(0.9, 20)
"""These nodes hold two digits at 12 pt. They are made larger for three characters."""
_TOTAL_DOT_DIAMETER = 40
"""However small the gap, all nodes together have the area of a disc this wide.
With less, the inner nodes of a large tree are lost among its lines."""
_DOT_DIAMETERS = 0.8, 2.5
"""The least diameter that follows from that area is kept within these bounds."""

FONT_SIZES = np.array([4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 9, 10, 11, 12])
"""A label gets one of these font sizes, unless the user has given it one."""
_MAX_EDGE_FONT = 10
"""The label of an edge is at most as large as networkx draws it."""
_COMFORTABLE_FONT = 6
"""Longer labels go inside nodes of a given size only if most of them fit at this size.
Nor does the common font inside nodes, or that of a short label, shrink below it.
"""
_MIN_INSIDE_FONT = 5
"""The other labels then go inside their nodes too if they fit at this size."""
_POINTS_PER_SIDE = 33
"""The radius of an outline is interpolated between this many points of each side."""
_MAX_WIDTH = 0.9
"""A label is *wide* if it takes more than this share of the page even in the smallest
font, or in the font that the user gave it."""
_OUTLIER_RATIO = 3
"""An *outlier* is a label that is more than this many times as wide as the median."""
_OUTLIER_WIDTH = 0.5
"""An outlier is also wide if it takes more than this share of the page in the largest
font. It would otherwise shrink all the other labels."""
_SHORT_LABEL = 2.1
"""A label is *short* if it is at most this many ems wide and high, which is about three
characters. A short label stays legible even if it overflows its node a little."""
_MIN_INTERIOR_FOR_SHORT = 8.5
"""In a smaller node, even a short label would cover the node and not sit inside it."""
_BLANK_HEIGHT = 0.25
"""This many ems of a text's height are blank at its corners, and may leave the node."""
_MAX_FILL = 0.95
"""The diagonal of the rest of the text may take this share of its node's interior."""
_SHARE_IN_SMALLER_FONT = 0.25
"""This share of the labels inside nodes may be smaller than the common font. With
less, one long label shrinks all, and with more, the short ones look more important."""


def radii_by_degree(polygons: list[Complexes]) -> Floats:
    """Return the distance from 0 to an outline round it, at each whole degree."""
    sides = [np.linspace(z[:-1], z[1:], _POINTS_PER_SIDE).ravel() for z in polygons]
    points = np.concatenate(sides or [np.zeros(1, dtype=complex)])
    angles = np.angle(points, deg=True)
    radii: Floats = np.interp(np.arange(360), angles, np.abs(points), period=360)
    return radii


def whole_degrees(directions: Complexes) -> Ints:
    """Return the index of each direction in a result of `radii_by_degree`."""
    degrees: Ints = np.rint(np.angle(directions, deg=True)).astype(int) % 360
    return degrees


class Markers(NamedTuple):
    """These arrays describe the markers that show the n nodes."""

    outlines: Floats
    """Each distinct marker has a row of 360 distances from its centre to its outline,
    one for each degree of direction. Their unit is half the diameter."""
    filled: Bools
    """A distinct marker is filled unless it is made of lines, as "x" is."""
    shape: Ints
    """Each node has the index of its distinct marker here."""
    diameters: Floats
    borders: Floats
    """Each node has a line of this width round it."""
    has_default_size: bool
    """The diameters may be changed only if the user has not set them."""

    def resized(self, sizing: NodeSizing, gap: float) -> Markers:
        """Return the markers with the diameter of a rule, unless it is the user's."""
        if not self.has_default_size:
            return self
        n = len(self.shape)
        touching = (gap - self.borders.max()) / max(self.outlines.max(), 1)
        visible = np.clip(_TOTAL_DOT_DIAMETER / n**0.5, *_DOT_DIAMETERS)
        wanted = max(sizing.share_of_gap * touching, visible)
        return self._replace(diameters=np.full(n, min(wanted, sizing.max_diameter)))

    def radii(self, nodes: Ints, directions: Complexes) -> Floats:
        """Return how far some nodes reach in given directions, with their borders."""
        ratios = self.outlines[self.shape[nodes], whole_degrees(directions)]
        radii: Floats = (ratios * self.diameters[nodes] + self.borders[nodes]) / 2
        return radii

    def outer_radii(self) -> Floats:
        """Return the radius of the circle round each node and its border."""
        ratios: Floats = self.outlines.max(axis=1)[self.shape]
        return (ratios * self.diameters + self.borders) / 2

    def interiors(self) -> Floats:
        """Return each node's interior, which is 0 if its marker is not filled."""
        ratios: Floats = (self.outlines.min(axis=1) * self.filled)[self.shape]
        return np.maximum(ratios * self.diameters - self.borders, 0)


@dataclass(eq=False, repr=False)
class Label:
    """A label belongs to a node or to an edge."""

    text: str
    node: int
    """The label of a node has its node's index here, and that of an edge has -1."""
    edge: int
    """The label of an edge has its edge's index here, and that of a node has -1."""
    rank: int
    """A lower rank is more important, and is the last to be left out."""
    style: dict[str, Any]
    """The user gave these keywords for matplotlib's `Text`."""

    # The other fields are set whenever the text is measured.
    given_font: float = field(init=False)
    """A label keeps the font size that the user gave it. Without one, this is NaN."""
    em_size: complex = field(init=False)
    """The text has this size in ems."""
    padded_size: Callable[[str, float], complex] = field(init=False)
    """This function returns the space that a bare text needs at a font size."""
    box_outline: Callable[[str, float], Complexes] = field(init=False)
    """With a ``bbox``, this returns the corners of that box round the text's centre."""

    def half_size(self, text: str, font: float) -> complex:
        """Return half the size of a text in this label's style, including its box."""
        if "bbox" not in self.style:
            return self.padded_size(text, font) / 2
        return complex(*np.abs(as_rows(self.box_outline(text, font))).max(axis=0))


class LabelSizes:
    """Decide the sizes of some labels, and their effect on the size of the nodes.

    Attributes
    ----------
    node, given_font : arrays
        Each label has its field of that name here.
    boxed : bool array
        These labels have a ``bbox``. They stand in for their nodes, and need not fit.
    inside : bool array
        These labels go inside their nodes, in a smaller font if need be.
    node_sizing : NodeSizing
        Nodes of the default size follow this rule.
    """

    def __init__(self, labels: list[Label], markers: Markers, gap: float) -> None:
        self._labels = labels
        self.node = np.array([label.node for label in labels], dtype=np.int64)
        self.given_font = np.array([label.given_font for label in labels])
        self.boxed = np.array(["bbox" in label.style for label in labels], dtype=bool)
        ems = np.array([label.em_size for label in labels])
        self._is_short = np.maximum(ems.real, ems.imag) <= _SHORT_LABEL
        # Each label just fits an interior of 1 pt at this font size.
        self._font_per_interior: Floats = _MAX_FILL / np.abs(ems - 1j * _BLANK_HEIGHT)

        self.inside = self._go_inside(markers, gap)
        self._must_fit = self.inside & ~self.boxed
        self.node_sizing = _LABELS_BESIDE if (self.node >= 0).any() else _UNLABELLED
        if self._must_fit.any():
            interior = FONT_SIZES[-1] / self._font_per_interior[self._must_fit].min()
            # The factor keeps rounding from making the widest label too large.
            needed = 1.001 * interior + markers.borders.max()
            share, usual = _LABELS_INSIDE
            self.node_sizing = NodeSizing(share, max(usual, needed))

    def fonts(self, font: float, markers: Markers) -> Floats:
        """Return each label's font size. It is at most ``font``, unless it is given.

        The labels inside nodes share the largest font in which most of them fit, and
        the few longest get smaller ones of their own.
        """
        fonts = np.where(self.node < 0, min(font, _MAX_EDGE_FONT), float(font))
        if (chosen := self._must_fit).any():
            ratio = np.quantile(self._font_per_interior[chosen], _SHARE_IN_SMALLER_FONT)
            common = np.maximum(ratio * self._interiors(markers), _COMFORTABLE_FONT)
            least = np.where(self._is_short, _COMFORTABLE_FONT, 0)
            limits = np.clip(self.fitting_fonts(markers), least, common)[chosen]
            rounded_down = FONT_SIZES[np.searchsorted(FONT_SIZES[1:], limits, "right")]
            fonts[chosen] = np.minimum(font, rounded_down)
        return np.where(np.isnan(self.given_font), fonts, self.given_font)

    def fitting_fonts(self, markers: Markers) -> Floats:
        """Return the font size at which each label just fits inside its node."""
        return self._font_per_interior * self._interiors(markers)

    def half_sizes(self, fonts: Floats) -> Complexes:
        """Return half the size of each label in its font, including its box."""
        pairs = zip(self._labels, fonts.tolist())
        return np.array([x.half_size(x.text, font) for x, font in pairs], dtype=complex)

    def _go_inside(self, markers: Markers, gap: float) -> Bools:
        """Return which labels go inside their nodes.

        If more than half of the nodes' labels fit well, then all go inside that fit at
        least barely, and otherwise none. Nodes of the default size may grow as far as
        the gap allows, but a longer label never counts as fitting them.
        """
        markers = markers.resized(_LABELS_INSIDE._replace(max_diameter=np.inf), gap)
        interiors = self._interiors(markers)
        fitting = 0 if markers.has_default_size else self.fitting_fonts(markers)
        fits_well = self._is_short & (interiors >= _MIN_INTERIOR_FOR_SHORT)
        fits_well |= fitting >= _COMFORTABLE_FONT
        fits_barely = (self._is_short & (interiors > 0)) | (fitting >= _MIN_INSIDE_FONT)
        inside: Bools = fits_barely & (2 * fits_well.sum() > (self.node >= 0).sum())
        return inside

    def _interiors(self, markers: Markers) -> Floats:
        """Return the interior of each label's node, or 0 for the label of an edge."""
        return np.where(self.node >= 0, markers.interiors()[self.node], 0)


@dataclass
class PageGraph:
    """Hold a graph as the axes show it now, at the scale 1.

    Attributes
    ----------
    size : complex
        The page has this size.
    points : complex array
        The nodes have these centres.
    data_corners : complex array
        All data of the axes lies between these two corners. The array is empty if the
        view is fixed, in which case every layout keeps the scale 1.
    can_zoom : bool
        This is true unless the view is fixed.
    paths, markers
        The edges and the nodes have this geometry.
    labels : list of Label
        The most important label comes first. Those whose anchors are off the page
        are dropped, and `dropped_labels` counts them.
    wide_labels : list of Label
        These are taken out of `labels`, so that they do not decide the font and scale.
    anchors : complex array
        A label's anchor is its node, or the point halfway between its edge's ends.
    gap : float
        Close nodes on the page are typically this far apart.
    sizes : LabelSizes
        This has the rules for the sizes of the fonts and the nodes.
    pairs : int array
        Each pair of different nodes that an edge joins has one row here.
    loop_edges, loop_nodes, loop_lengths, loop_directions : arrays
        For each self-loop, these have its index among the edges, its node, the distance
        by which it extends from that node, and the unit vector along which it does.
    label_directions : complex array
        At each node, this unit vector bisects the widest angle between edges and loops.
    is_leaf_label : bool array
        The nodes of these labels have one neighbour and no loop.
    """

    size: complex
    points: Complexes
    data_corners: Complexes
    paths: EdgePaths
    markers: Markers
    labels: list[Label]

    def __post_init__(self) -> None:
        points, ends = self.points, self.paths.ends
        # A node's label is treated like that of an edge from the node to itself.
        nodes = [ends[x.edge] if x.node < 0 else (x.node, x.node) for x in self.labels]
        anchors = points[np.array(nodes, dtype=np.int64).reshape(-1, 2)].mean(axis=1)
        self.can_zoom = len(self.data_corners) > 0
        in_view = self.is_on_page(anchors)
        is_wide = self._are_wide()
        self.wide_labels = list(compress(self.labels, in_view & is_wide))
        self.labels = list(compress(self.labels, in_view & ~is_wide))
        self.anchors = anchors[in_view & ~is_wide]
        self.dropped_labels = np.count_nonzero(~in_view)
        self.gap = typical_gap(as_rows(points[self.is_on_page(points)]))
        self.sizes = LabelSizes(self.labels, self.markers, self.gap)

        self.pairs = distinct_pairs(ends)
        self.loop_edges = np.flatnonzero(ends[:, 0] == ends[:, 1])
        self.loop_nodes = v = ends[self.loop_edges, 0]
        self.loop_lengths = loop_lengths(v, self.gap)
        self.loop_directions = self._direct_loops() if len(v) else np.zeros(0, complex)
        # For the labels, a loop counts as an edge to an extra point in its direction.
        with_tips = np.append(points, points[v] + self.loop_directions)
        to_tips = np.column_stack([v, len(points) + np.arange(len(v))])
        edges = np.vstack([self.pairs, to_tips])
        self.label_directions = widest_gap_directions(with_tips, edges)
        is_leaf = np.bincount(self.pairs.ravel(), minlength=len(points)) == 1
        is_leaf[v] = False
        self.is_leaf_label = is_leaf[self.sizes.node] & (self.sizes.node >= 0)

    def is_on_page(self, points: Complexes) -> Bools:
        """Return which points are on the page, allowing for rounding."""
        half = self.size / 2 * (1 + 1e-9)
        return (np.abs(points.real) <= half.real) & (np.abs(points.imag) <= half.imag)

    def enlarged(self, factor: float, labels: list[Label]) -> PageGraph:
        """Return the graph with other labels, on a page ``factor`` times as large."""
        size, points = factor * self.size, factor * self.points
        corners, paths = factor * self.data_corners, self.paths.transformed(factor)
        return PageGraph(size, points, corners, paths, self.markers, labels)

    def _are_wide(self) -> Bools:
        ems = np.array([label.em_size.real for label in self.labels])
        given = np.array([label.given_font for label in self.labels])
        share = ems / self.size.real
        is_wide: Bools = np.nan_to_num(given, nan=FONT_SIZES[0]) * share > _MAX_WIDTH
        if len(ems):
            median = np.quantile(ems, 0.5, method="lower")
            is_outlier = np.isnan(given) & (ems > _OUTLIER_RATIO * median)
            is_wide |= is_outlier & (FONT_SIZES[-1] * share > _OUTLIER_WIDTH)
        return is_wide

    def _direct_loops(self) -> Complexes:
        """Choose the loops' directions for all fonts, without regard to the labels."""
        points, v = self.points, self.loop_nodes
        markers = self.markers.resized(self.sizes.node_sizing, self.gap)
        radii = markers.outer_radii()
        # Zooming out brings any loop into view, so only a fixed view confines them.
        corners = None if self.can_zoom else (-self.size / 2, self.size / 2)
        scene = Scene(points, radii, self.paths.segments(points, radii), corners)
        preferred = widest_gap_directions(points, self.pairs)[v]
        reach = markers.radii(v, preferred)
        # Without labels, a loop starts where its node ends.
        loops = Loops(points[v], reach, preferred, reach, self.loop_lengths)
        return free_directions(scene, loops)
