"""Choose the font size, and with it the scale, that shows a graph's labels best.

`labels.search` finds the largest font at which all labels have a clear place. If there
is none, the less important labels are left out. If labels are crowded in only one
place, the others are then given a second, larger font.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.geometry.points import as_rows, kd_tree
from nx_monotone.labels.candidates import LabelRequest, preferred_boxes
from nx_monotone.labels.obstacles import TEXT
from nx_monotone.labels.placement import (
    Placement,
    Placer,
    Scene,
    place_each,
)
from nx_monotone.labels.search import SizeSearch
from nx_monotone.pyplot.page import PageGraph, PageLayout
from nx_monotone.pyplot.sizes import FONT_SIZES

_TOLERATED_CLUTTER = 0.1
"""Any font may have this much more clutter than the smallest. With less, networks get
needlessly small labels, and with more, they get many leader lines."""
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
    search = _font_search(graph)
    if not np.isnan(graph.labels.given_font).any():
        trial = search.trial(FONT_SIZES[-1])
    else:
        fonts = FONT_SIZES[::-1]
        extra = [_CLUTTER_PER_POINT * (FONT_SIZES[0] - font) for font in fonts]
        trial = search.largest_clear(fonts, [_TOLERATED_CLUTTER + x for x in extra])
    if trial is None:
        return _add_second_font(graph, _place_most_labels(graph))
    layout = graph.layout(trial.size, trial.rotate, fan_out=trial.rotate)
    return _add_second_font(graph, layout._replace(places=list(trial.placements)))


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
        search = _font_search(sample.enlarged(factor), _ENLARGEMENT_BUDGET_SHARE)
        return search.trial(FONT_SIZES[-1]) is not None

    k = bisect_left(_ENLARGEMENTS, True, key=holds_all)
    return margin * _ENLARGEMENTS[k] if k < len(_ENLARGEMENTS) else None


def _font_search(graph: PageGraph, budget_share: float = 1) -> SizeSearch:
    def problem(font: float, rotate: bool) -> tuple[Scene, list[LabelRequest]]:
        layout = graph.layout(font, rotate, fan_out=rotate)
        return layout.scene, layout.requests

    ems = graph.labels.em_size.real
    work = _BASE_BUDGET + _BUDGET_PER_LABEL * len(ems) + _BUDGET_PER_EM * ems.sum()
    return SizeSearch(problem, bool(graph.names_leaf.any()), budget_share * work)


def _place_most_labels(graph: PageGraph) -> PageLayout:
    """Place the labels by importance, and leave out those that find no free place.

    A label whose font size the user gave is kept even where it overlaps another.
    """
    forced = ~np.isnan(graph.labels.given_font)
    layout = graph.layout(FONT_SIZES[-1], rotate=True)
    scene = layout.scene._replace(leaders=bool(forced.any()))
    places = place_each(scene, layout.requests)
    kept = [p if f or not p.texts else None for p, f in zip(places, forced)]
    return layout._replace(places=kept)


def _add_second_font(graph: PageGraph, layout: PageLayout) -> PageLayout:
    """Give the largest possible second font to the labels that have space for it."""
    best, adjustable = layout, np.isnan(graph.labels.given_font)
    first = layout.fonts[adjustable].max() if adjustable.any() else np.inf
    for font in (f for f in _SECOND_FONTS if f >= _MIN_SECOND_FONT_RATIO * first):
        if (enlarged := _enlarge_labels(graph, layout, font)) is None:
            break
        best = enlarged
    return best


def _enlarge_labels(
    graph: PageGraph, layout: PageLayout, font: float
) -> PageLayout | None:
    """Enlarge each label that is then placed no worse. Return None if too few are.

    The drawing stays as it is. A label is placed no worse if it covers no text and no
    node, has no more rivals, covers at most one more edge, and does not leave its node.
    """
    shown = {i: place for i, place in enumerate(layout.places) if place}
    rotate = any(request.rotated for request in layout.requests)
    larger = graph.layout_at(layout.scale, layout.offset, font, rotate)
    placer = Placer(layout.scene._replace(leaders=False), len(shown))
    obstacle = {i: placer.take(layout.requests[i], place) for i, place in shown.items()}
    fonts, places, unchanged = layout.fonts.copy(), layout.places.copy(), 0
    for i, old in shown.items():
        half = larger.requests[i].half_size + 1j * _SECOND_FONT_CLEARANCE * font
        request = larger.requests[i]._replace(half_size=half)
        placer.obstacles.set_kind(obstacle[i], 0 * TEXT)  # It must not block itself.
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


def _most_crowded(points: Complexes) -> Ints:
    """Return which points are in the tightest clusters or in the densest region."""
    neighbours = [_CLUSTER_NEIGHBOURS, _REGION_NEIGHBOURS]
    cluster, region = kd_tree(points).query(as_rows(points), k=neighbours)[0].T
    in_region = np.argsort(np.abs(points - points[region.argmin()]), kind="stable")
    in_clusters = np.argsort(cluster, kind="stable")
    count = np.clip(len(points) // 4, *_REGION_SAMPLES)
    return np.union1d(in_region[:count], in_clusters[:_CLUSTER_SAMPLE])
