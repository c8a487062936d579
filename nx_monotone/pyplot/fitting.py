"""Search for the font size, and with it the scale, that shows a graph's labels best.

Each trial lays the graph out for one font size and tries to place every label. The
search starts at the smallest font, and keeps the largest one whose *clutter* is not
much worse. Clutter is the mean penalty of a label: 1 if it could be taken for that of
another node, and the amounts below for its other faults. If labels are crowded in only
one place, the others are then given a second, larger font.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import replace

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.geometry.points import as_rows, kd_tree
from nx_monotone.labels.candidates import preferred_boxes
from nx_monotone.labels.obstacles import TEXT
from nx_monotone.labels.placement import (
    Budget,
    Placement,
    Placer,
    place_all,
    place_each,
)
from nx_monotone.pyplot.page import PageGraph, PageLayout
from nx_monotone.pyplot.sizes import FONT_SIZES

_ON_LINES_PENALTY = 0.25
"""This is the penalty of a label that covers an edge."""
_LEADER_PENALTY = 0.5
"""This is the penalty for the length of a leader line, per height of its label."""
_ROTATED_PENALTY = 0.1
"""This is the penalty of a rotated label, which is harder to read."""
_ROTATED_AMBIGUOUS_PENALTY = 0.4
"""This replaces 1 for a rotated label, whose place in a row helps to identify it."""
_NOT_ROTATED_PENALTY = 0.5
"""This is the penalty of a label that had to stay horizontal among rotated ones."""
_OFF_NODE_PENALTY = 5
"""This is the penalty of a label that should be on its node and is not. It is high,
because an empty node among labelled ones looks as if it had no name."""

_ACCEPTED_CLUTTER = 0.1
"""Any font may have this much more clutter than the smallest. With less, networks get
needlessly small labels, and with more, they get many leader lines."""
_CLUTTER_NOISE = 1.1
"""The clutter of a dense cluster varies by this factor between fonts, by chance."""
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

# The budget of a search is in the units of `Obstacles.work`. It comes to about three
# times what matplotlib needs to draw the labels. A smaller one ends at a smaller font.
_BASE_BUDGET = 400
_BUDGET_PER_LABEL = 12
_BUDGET_PER_EM = 4

_ENLARGEMENTS = [1.4**k for k in range(1, 16)]
"""These factors are tried for a page that is too small to hold all labels."""
_ENLARGEMENT_BUDGET_SHARE = 1 / 4
"""Bisecting them takes four trials, which together cost no more than one search."""
_CLUSTER_NEIGHBOURS = 5
"""A label is in a tight cluster if this many labels are close to it."""
_REGION_NEIGHBOURS = 50
"""A label is in a dense region if this many labels are close to it."""
_CLUSTER_SAMPLE = 100
"""A larger page is tested on this many labels from the tightest clusters."""
_REGION_SAMPLES = 150, 1000
"""It is also tested on a quarter of the labels, within these bounds, from the densest
region. Too few would fit by spreading into the space of those that are not tested."""
_SAMPLING_MARGIN = 1.3
"""If only a sample was tested, the enlargement is multiplied by this to be safe."""


def best_layout(graph: PageGraph) -> PageLayout:
    """Return the layout with the largest clear labels, or else the most labels."""
    if not len(graph.labels.node):
        return graph.layout(FONT_SIZES[0], rotate=False)
    trials = _Trials(graph)
    best = trials.place_all_labels(FONT_SIZES[-1])
    if not np.isnan(graph.labels.given_font).any():
        return best or _place_most_labels(graph)
    if best is None:
        return _add_second_font(graph, _place_most_labels(graph))

    # Clutter that even the smallest font has is no reason to choose that font.
    unavoidable = _CLUTTER_NOISE * _clutter(best)
    # The best font's index is between these two. The font at `accepted` works.
    largest, accepted = 0, len(FONT_SIZES) - 1
    while largest < accepted:
        # Bisect, but begin with small steps, so a spent budget leaves a good result.
        step = max(len(FONT_SIZES) - 1 - accepted, 2)
        k = max(accepted - step, (largest + accepted) // 2)
        allowance = _CLUTTER_PER_POINT * (FONT_SIZES[0] - FONT_SIZES[k])
        layout = trials.place_all_labels(FONT_SIZES[k])
        if layout and _clutter(layout) <= unavoidable + _ACCEPTED_CLUTTER + allowance:
            best, accepted = layout, k
        else:
            largest = k + 1
    return _add_second_font(graph, best)


def provisional_layout(graph: PageGraph) -> PageLayout:
    """Return a layout without searching. Each label is at its first choice of place."""
    layout = graph.layout(_PROVISIONAL_FONT, rotate=False)
    centres = preferred_boxes(layout.requests).centre.tolist()
    return layout._replace(places=[Placement(centre) for centre in centres])


def needed_enlargement(graph: PageGraph) -> float | None:
    """Return a factor by which the page must grow to hold all labels, or None."""
    tested = _most_crowded(graph.anchors)
    margin = 1 if len(tested) == len(graph.anchors) else _SAMPLING_MARGIN
    sample = replace(graph, labels=graph.labels.select(tested))

    def holds_all(factor: float) -> bool:
        trials = _Trials(sample.enlarged(factor), _ENLARGEMENT_BUDGET_SHARE)
        return trials.place_all_labels(FONT_SIZES[-1]) is not None

    k = bisect_left(_ENLARGEMENTS, True, key=holds_all)
    return margin * _ENLARGEMENTS[k] if k < len(_ENLARGEMENTS) else None


class _Trials:
    """Attempts to place all labels. They fail once their common budget is spent."""

    def __init__(self, graph: PageGraph, budget_share: float = 1) -> None:
        self._graph = graph
        ems = graph.labels.em_size.real
        work = _BASE_BUDGET + _BUDGET_PER_LABEL * len(ems) + _BUDGET_PER_EM * ems.sum()
        self._budget = Budget(budget_share * work)
        # Horizontal labels get worse faster as the font grows. So once rotated labels
        # have been the better ones, they are tried first.
        self._prefer_rotated = False
        # This maps `rotate` to the smallest font that has failed with it.
        self._smallest_failure = {False: math.inf, True: math.inf}

    def place_all_labels(self, font: float) -> PageLayout | None:
        """Try horizontal labels, and if those are cluttered, rotate those of leaves."""
        if self._prefer_rotated and (rotated := self._attempt(font, rotate=True)):
            return rotated
        horizontal = self._attempt(font, rotate=False)
        is_clear = horizontal and _clutter(horizontal) < _ACCEPTED_CLUTTER
        if is_clear or not self._graph.names_leaf.any():
            return horizontal
        rotated = self._attempt(font, rotate=True)
        best = min(filter(None, [horizontal, rotated]), key=_clutter, default=None)
        self._prefer_rotated = rotated is not None and best is rotated
        return best

    def _attempt(self, font: float, rotate: bool) -> PageLayout | None:
        if font >= self._smallest_failure[rotate] or self._budget.left <= 0:
            return None
        layout = self._graph.layout(font, rotate, fan_out=rotate)
        if places := place_all(layout.scene, layout.requests, self._budget):
            return layout._replace(places=list(places))
        self._smallest_failure[rotate] = font
        return None


def _place_most_labels(graph: PageGraph) -> PageLayout:
    """Place the labels by importance, and leave out those that find no free place.

    A label whose font size the user gave is kept even where it overlaps another.
    """
    forced = ~np.isnan(graph.labels.given_font)
    layout = graph.layout(FONT_SIZES[-1], rotate=True)
    scene = layout.scene._replace(leaders=bool(forced.any()))
    places = place_each(scene, layout.requests, force=True)
    kept = [p if p and (f or not p.texts) else None for p, f in zip(places, forced)]
    return layout._replace(places=kept)


def _add_second_font(graph: PageGraph, layout: PageLayout) -> PageLayout:
    """Give the largest possible second font to the labels that have space for it."""
    best, first = layout, layout.fonts[np.isnan(graph.labels.given_font)].max()
    for font in (f for f in _SECOND_FONTS if f >= _MIN_SECOND_FONT_RATIO * first):
        if (enlarged := _enlarge_labels(graph, layout, font)) is None:
            break
        best = enlarged
    return best


def _enlarge_labels(
    graph: PageGraph, layout: PageLayout, font: float
) -> PageLayout | None:
    """Enlarge each label that is then placed no worse. Return None if too few are."""
    shown = {i: place for i, place in enumerate(layout.places) if place}
    rotate = any(request.rotated for request in layout.requests)
    larger = graph.layout_at(layout.scale, layout.offset, font, rotate)
    placer = Placer(layout.scene._replace(leaders=False), len(shown))
    obstacle = {i: placer.take(layout.requests[i], place) for i, place in shown.items()}
    fonts, places, unchanged = layout.fonts.copy(), layout.places.copy(), 0
    for i, old in shown.items():
        half = larger.requests[i].half_size + 1j * _SECOND_FONT_CLEARANCE * font
        request = larger.requests[i]._replace(half_size=half)
        placer.obstacles.set_kind(obstacle[i], 0 * TEXT)  # It does not block itself.
        new = placer.find(request)
        leaves_node = layout.requests[i].inside and new.centre != old.centre
        less_clear = new.rivals > old.rivals or new.lines > old.lines + 1
        worse = new.texts or new.nodes or less_clear or leaves_node
        if worse or larger.fonts[i] <= fonts[i]:
            placer.obstacles.set_kind(obstacle[i], TEXT)
            unchanged += 1
        else:
            placer.take(request, new)
            fonts[i], places[i] = larger.fonts[i], new
        if unchanged > (1 - _MIN_SECOND_FONT_SHARE) * len(shown):
            return None
    return layout._replace(fonts=fonts, places=places)


def _clutter(layout: PageLayout) -> float:
    """Return the mean penalty of the labels, which must all have a place."""
    total = 0.0
    for request, place in zip(layout.requests, filter(None, layout.places)):
        ambiguous = place.leader is not None or place.rivals > 0
        if place.axis != 1:
            total += _ROTATED_PENALTY + _ROTATED_AMBIGUOUS_PENALTY * ambiguous
        else:
            leader = 0 if place.leader is None else abs(place.leader - request.point)
            total += ambiguous + _LEADER_PENALTY * leader / (2 * request.half_size.imag)
            total += _NOT_ROTATED_PENALTY * request.rotated
        total += _ON_LINES_PENALTY * bool(place.lines)
        total += _OFF_NODE_PENALTY * (request.inside and place.centre != request.point)
    return total / len(layout.places)


def _most_crowded(points: Complexes) -> Ints:
    """Return which points are in the tightest clusters or in the densest region."""
    neighbours = [_CLUSTER_NEIGHBOURS, _REGION_NEIGHBOURS]
    cluster, region = kd_tree(points).query(as_rows(points), k=neighbours)[0].T
    in_region = np.argsort(np.abs(points - points[region.argmin()]), kind="stable")
    in_clusters = np.argsort(cluster, kind="stable")
    count = np.clip(len(points) // 4, *_REGION_SAMPLES)
    return np.union1d(in_region[:count], in_clusters[:_CLUSTER_SAMPLE])
