"""Fit a graph to the page, at the font size and the scale that show its labels best.

The *page* is the rectangle of the axes. Lengths on it are in points (1/72 inch), a
position is a complex number x + iy from its centre, and the size of a rectangle is its
width + i height. An *em* is the font size.

`SizeSearch` finds the largest font whose `PageLayout` has low *clutter*, which is
roughly the share of labels that could be taken for another node's or edge's. If no font
has a place for every label, the less important ones are left out. If only one region is
crowded, the labels elsewhere get a second, larger font. Labels that are far wider than
the others come last, in whatever space is left.
"""

from __future__ import annotations

import textwrap
from bisect import bisect_left
from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import numpy as np

from nx_monotone.geometry.points import as_rows, kd_tree
from nx_monotone.labels.candidates import LabelRequest, preferred_boxes
from nx_monotone.labels.obstacles import TEXT
from nx_monotone.labels.placement import Placement, Placer, Scene, place_each
from nx_monotone.labels.search import SizeSearch
from nx_monotone.pyplot.page import FONT_SIZES, Label, PageGraph
from nx_monotone.pyplot.page_layout import PageLayout, ShownLabel, zoomed_layout

_TOLERATED_CLUTTER = 0.1
"""Any font may have this much more clutter than the smallest. With less, networks get
needlessly small labels, and with more, many are led away from their nodes by lines."""
_CLUTTER_PER_POINT = 0.025
"""A font may have this much more clutter for each point that it is below the largest,
since one more point matters most where the labels are small."""
_PROVISIONAL_FONT = 11
"""Labels have this size until the size of their axes is known."""

_SECOND_FONTS = 7, 9, 11
"""These sizes are tried, in this order, for the labels outside a crowded cluster."""
_MIN_SECOND_FONT_RATIO = 1.5
"""A second font is at least this many times the first. Closer sizes look accidental."""
_MIN_SECOND_FONT_SHARE = 0.4
"""At least this share of the labels must get it, or those few look more important."""
_SECOND_FONT_CLEARANCE = 0.3
"""An enlarged label needs this many ems of free space above and below it. With less,
an evenly crowded network gets two fonts."""

_WIDE_FONTS = 10, 8, 6, 5, 4
"""These sizes are tried for a wide label, up to that of the others."""
_WRAPPED_PROPORTIONS = 8, 2
"""A wide label is wrapped to a block about so many times as wide as it is high."""
_CHARACTERS_PER_LINE_HEIGHT = 2.2
"""About this many characters are together as wide as a line is high."""
_MAX_WIDE_LABELS = 50
"""Only this many wide labels get a search, since each try must be measured."""

# The budget of a search is roughly the number of times that it may look for the place
# of a label. It has a fixed part, a part for each label, and a part for each em of the
# labels' widths. It comes to about three times what matplotlib needs to draw the
# labels, and a smaller one would end at a smaller font.
_BASE_BUDGET = 400
_BUDGET_PER_LABEL = 12
_BUDGET_PER_EM = 4

_ENLARGEMENTS = [1.4**k for k in range(1, 16)]
"""These factors are tried for a page that is too small to hold all labels."""
_ENLARGEMENT_BUDGET_SHARE = 1 / 4
"""Bisecting them takes four trials, which together cost no more than one search."""
_CROWD_SIZE = 30
"""Crowding is measured by the radius that holds this many labels. With fewer, a dense
region is overlooked, and with more, a small cluster that is very tight."""
_SAMPLE_SIZES = 150, 1000
"""A larger page is tested on the most crowded quarter of the labels, within these
bounds. Too few would fit by spreading into the space of those that are not tested."""
_SAMPLING_MARGIN = 1.3
"""If only a sample was tested, the enlargement is multiplied by this to be safe."""


def best_layout(graph: PageGraph) -> PageLayout:
    """Return the layout with the largest clear labels, or else the most labels."""
    if not graph.labels:
        return _add_wide_labels(zoomed_layout(graph, FONT_SIZES[-1]))
    adjustable = np.isnan(graph.sizes.given_font)
    fonts = FONT_SIZES if adjustable.any() else FONT_SIZES[:1]
    tolerances = _TOLERATED_CLUTTER + _CLUTTER_PER_POINT * (FONT_SIZES[-1] - fonts)
    if trial := _font_search(graph).largest_clear(list(fonts), list(tolerances)):
        layout = zoomed_layout(graph, trial.size, trial.rotate, fan_out=trial.rotate)
        layout.places = dict(enumerate(trial.placements))
    else:
        layout = _place_most_labels(graph)
    return _add_wide_labels(_add_second_font(layout) if adjustable.any() else layout)


def provisional_layout(graph: PageGraph) -> PageLayout:
    """Return a layout in a fixed font, with each label at its first choice of place.

    Only for wide labels is a free place searched.
    """
    layout = zoomed_layout(graph, _PROVISIONAL_FONT)
    centres = preferred_boxes(layout.requests).centre.tolist()
    layout.places = dict(enumerate(map(Placement, centres)))
    return _add_wide_labels(layout)


def needed_enlargement(graph: PageGraph, limit: float) -> float | None:
    """Return a factor by which the page must grow to hold all labels.

    Only the most crowded labels and the wide ones are tested. None means that no factor
    up to the limit was enough.
    """
    distances, _ = kd_tree(graph.anchors).query(as_rows(graph.anchors), [_CROWD_SIZE])
    count = np.clip(len(graph.labels) // 4, *_SAMPLE_SIZES)
    most_crowded = np.argsort(distances.ravel(), kind="stable")[:count]
    tested = [graph.labels[i] for i in np.sort(most_crowded)] + graph.wide_labels
    margin = _SAMPLING_MARGIN if count < len(graph.labels) else 1

    def holds_all(factor: float) -> bool:
        larger = graph.enlarged(factor, tested)
        if larger.wide_labels:
            return len(list(best_layout(larger).shown())) == len(tested)
        search = _font_search(larger, _ENLARGEMENT_BUDGET_SHARE)
        return search.trial(FONT_SIZES[0]) is not None

    factors = [factor for factor in _ENLARGEMENTS if margin * factor <= limit]
    k = bisect_left(factors, True, key=holds_all)
    return margin * factors[k] if k < len(factors) else None


def _font_search(graph: PageGraph, budget_share: float = 1) -> SizeSearch:
    """Return a search among font sizes, with a share of the usual budget."""

    def problem(font: float, rotate: bool) -> tuple[Scene, list[LabelRequest]]:
        layout = zoomed_layout(graph, font, rotate, fan_out=rotate)
        return layout.scene, layout.requests

    ems = sum(label.em_size.real for label in graph.labels)
    work = _BASE_BUDGET + _BUDGET_PER_LABEL * len(graph.labels) + _BUDGET_PER_EM * ems
    return SizeSearch(problem, bool(graph.is_leaf_label.any()), budget_share * work)


def _place_most_labels(graph: PageGraph) -> PageLayout:
    """Place the labels in their order of importance, and drop those with no place.

    A label whose font size the user gave is kept even where it overlaps another.
    """
    forced = ~np.isnan(graph.sizes.given_font)
    layout = zoomed_layout(graph, FONT_SIZES[0], rotate=True)
    scene = layout.scene._replace(leaders=bool(forced.any()))
    places = place_each(scene, layout.requests)
    layout.places = {i: p for i, p in enumerate(places) if forced[i] or not p.texts}
    return layout


def _add_second_font(layout: PageLayout) -> PageLayout:
    """Give the largest possible second font to the labels that have space for it."""
    best, first = layout, layout.fonts[np.isnan(layout.graph.sizes.given_font)].max()
    for font in (f for f in _SECOND_FONTS if f >= _MIN_SECOND_FONT_RATIO * first):
        if (enlarged := _enlarge_labels(layout, font)) is None:
            break
        best = enlarged
    return best


def _enlarge_labels(layout: PageLayout, font: float) -> PageLayout | None:
    """Enlarge each label that is then placed no worse. Return None if too few are.

    The drawing stays as it is. A label is placed no worse if it covers no text and no
    node, covers at most one more edge, does not leave its node, and has no more rivals,
    which are the other nodes or edges that it could be taken to belong to.
    """
    shown, larger = layout.places, replace(layout, font=font)
    placer = Placer(layout.scene._replace(leaders=False), len(shown))
    obstacle = {i: placer.take(layout.requests[i], place) for i, place in shown.items()}
    result, unchanged = copy(layout), 0
    result.fonts, result.places = layout.fonts.copy(), shown.copy()
    for i, old in shown.items():
        request = larger.requests[i]
        if request.route is None:  # The label of an edge must stay close to it.
            half = request.half_size + 1j * _SECOND_FONT_CLEARANCE * font
            request = request._replace(half_size=half)
        # The label's present place must not block its new one.
        placer.obstacles.set_kind(obstacle[i], 0 * TEXT)
        new = placer.find(request)
        leaves_node = layout.requests[i].inside and new.centre != old.centre
        if request.route is None:
            less_clear = new.rivals > old.rivals or new.lines > old.lines + 1
        else:
            less_clear = new.rivals > 0
        worse = new.texts or new.nodes or less_clear or leaves_node
        if worse or larger.fonts[i] <= layout.fonts[i]:
            placer.obstacles.set_kind(obstacle[i], TEXT)
            unchanged += 1
        else:
            placer.take(request, new)
            result.fonts[i], result.places[i] = larger.fonts[i], new
        if unchanged > (1 - _MIN_SECOND_FONT_SHARE) * len(shown):
            return None
    return result


def _add_wide_labels(layout: PageLayout) -> PageLayout:
    """Give each wide label the first of its forms that finds a free place.

    One whose font size the user gave is kept even if none does.
    """
    labels = layout.graph.wide_labels
    if not labels:
        return layout
    placer = Placer(layout.scene, len(layout.places) + len(labels))
    for shown in layout.shown():
        placer.take(shown.request, shown.place)

    def placed(label: Label, text: str, font: float) -> ShownLabel:
        request = layout.request(label, label.half_size(text, font))
        return ShownLabel(label, text, font, request, placer.find(request))

    for i, label in enumerate(labels):
        forms = _forms(label, layout.font) if i < _MAX_WIDE_LABELS else iter(())
        tries = (placed(label, text, font) for text, font in forms)
        found = next((x for x in tries if not x.place.texts + x.place.nodes), None)
        if found is None and not np.isnan(label.given_font):
            found = placed(label, label.text, label.given_font)
        if found is not None:
            placer.take(found.request, found.place)
            layout.wide.append(found)
    return layout


def _forms(label: Label, largest: float) -> Iterator[tuple[str, float]]:
    """Yield a wide label's text in decreasing fonts, and then wrapped at its spaces."""
    fonts: list[float] = [font for font in _WIDE_FONTS if font <= largest]
    texts = [label.text]
    for proportion in _WRAPPED_PROPORTIONS if "$" not in label.text else ():
        width = int((proportion * _CHARACTERS_PER_LINE_HEIGHT * len(label.text)) ** 0.5)
        wrapper = textwrap.TextWrapper(
            width, break_long_words=False, break_on_hyphens=False
        )
        texts.append("\n".join(map(wrapper.fill, label.text.split("\n"))))
    if not np.isnan(label.given_font):
        fonts = [label.given_font]
    yield from ((label.text, font) for font in fonts)
    yield from ((text, font) for font in fonts for text in texts[1:])
