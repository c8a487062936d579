"""Search for the font, and the places, that show a drawing's labels best."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ....geometry.nearby import as_rows, kd_tree
from ...labels.board import TEXT
from ...labels.placement import Placer, place_all, place_each
from .drawing import Arrangement, Drawing
from .labels import FONTS

_TIDY = 0.1
"""The untidiness that any font may have."""
_WORTH_A_POINT = 0.025
"""The untidiness that a font may have for each point that it is below the largest."""
_FULLEST = 0.5
"""The share of the page beyond which labels are not tried."""
_SHRUNK = 0.85
"""A second scale, which leaves room for leaders round the drawing."""
_FEW_LEAVES = 4
_GROWN_FONTS, _GROWTH, _GROWN_SHARE = (11, 9, 7), 1.5, 0.4
"""A second font has to be so much larger than the first, and to suit so many."""
_MOST_TRIED = 200
"""A larger figure is tried with so many labels, those in the densest places."""


def best_arrangement(drawing: Drawing) -> Arrangement:
    """The largest font that shows every label tidily, or else the most labels."""
    if not len(drawing.labels.node):
        return drawing.at_font(FONTS[0])
    found = _with_all_labels(drawing, FONTS[-1])
    if not np.isnan(drawing.labels.own_font).any():
        return found or _with_most_labels(drawing)
    if found is None:
        return _with_second_font(drawing, _with_most_labels(drawing))
    # What is untidy even in the smallest font is no reason to choose that font.
    tidy = cache(partial(_if_tidy, drawing, allowance=_untidiness(found)))
    k = bisect_left(FONTS[:-1], True, key=lambda font: tidy(font) is not None)
    return _with_second_font(drawing, (k < len(FONTS) - 1 and tidy(FONTS[k])) or found)


def needed_enlargement(drawing: Drawing) -> float | None:
    """A factor for the page at which all labels fit, or None if none is in sight."""
    anchors = drawing.anchors
    crowding = kd_tree(anchors).query(as_rows(anchors), k=[5])[0][:, 0]
    densest = np.sort(np.argsort(crowding, kind="stable")[:_MOST_TRIED])
    margin = 1 if len(densest) == len(anchors) else 1.2
    drawing = replace(drawing, labels=drawing.labels.only(densest))
    for factor in 1.4 ** np.arange(1, 17):
        if _with_all_labels(drawing.enlarged(factor), FONTS[-1]):
            return float(margin * factor)
    return None


def _with_all_labels(drawing: Drawing, font: float) -> Arrangement | None:
    """Labels are level if that works well; a leaf's may follow its edge if not."""
    found = []
    for turn in (False, True) if drawing.at_leaf.sum() > _FEW_LEAVES else (False,):
        for shrink in (1,) if drawing.data_corners is None else (1, _SHRUNK):
            tried = drawing.at_font(font, turn, shrink)
            area = sum(4 * r.half.real * r.half.imag for r in tried.requests)
            if area > _FULLEST * drawing.page.real * drawing.page.imag:
                return None
            if places := place_all(tried.scene, tried.requests):
                found.append(tried._replace(places=list(places)))
                break
        if found and _untidiness(found[-1]) < _TIDY:
            break
    return min(found, key=_untidiness, default=None)


def _if_tidy(drawing: Drawing, font: float, allowance: float) -> Arrangement | None:
    """The smaller the font, the more leaders and covered lines are worth it."""
    found = _with_all_labels(drawing, font)
    allowance += _TIDY + _WORTH_A_POINT * (FONTS[0] - font)
    return found if found and _untidiness(found) <= allowance else None


def _with_most_labels(drawing: Drawing) -> Arrangement:
    """The most important first. Those in the caller's font are forced in."""
    forced = ~np.isnan(drawing.labels.own_font)
    found = drawing.at_font(FONTS[-1], turn=drawing.at_leaf.mean() > 0.3)
    scene = found.scene._replace(leaders=bool(forced.any()))
    places = place_each(scene, found.requests, force=True)
    kept = [p if p and (f or not p.texts) else None for p, f in zip(places, forced)]
    return found._replace(places=kept)


def _with_second_font(drawing: Drawing, found: Arrangement) -> Arrangement:
    """Where crowding is only local, the labels elsewhere get a larger font."""
    shown = {i: place for i, place in enumerate(found.places) if place}
    first = found.fonts[np.isnan(drawing.labels.own_font)].max()
    turn = any(request.turned for request in found.requests)
    for font in (font for font in _GROWN_FONTS if font >= _GROWTH * first):
        larger = drawing.at_scale(found.scale, found.offset, font, turn)
        placer = Placer(found.scene._replace(leaders=False), len(shown))
        item = {i: placer.take(found.requests[i], place) for i, place in shown.items()}
        fonts, places = found.fonts.copy(), found.places.copy()
        spare = (1 - _GROWN_SHARE) * len(shown)
        for i, old in shown.items():
            request = larger.requests[i]
            request = request._replace(half=request.half + 0.3j * font)
            placer.board.set_kind(item[i], 0 * TEXT)
            new = placer.find(request)
            leaves_node = found.requests[i].inside and new.centre != old.centre
            worse = new.texts or new.nodes or new.lines > old.lines + 1 or leaves_node
            if worse or larger.fonts[i] <= fonts[i]:
                placer.board.set_kind(item[i], TEXT)
                if (spare := spare - 1) < 0:
                    break
            else:
                placer.take(request, new)
                fonts[i], places[i] = larger.fonts[i], new
        else:
            return found._replace(fonts=fonts, places=places)
    return found


def _untidiness(found: Arrangement) -> float:
    """The mean of the labels' faults; one that is not clearly its node's counts 1."""
    faults = 0.0
    for request, place in zip(found.requests, filter(None, found.places)):
        unclear = place.leader is not None or place.rivals > 0
        if place.axis != 1:  # Turned labels are in line, so their leaders are short.
            faults += 0.1 + 0.4 * unclear
        else:
            leader = 0 if place.leader is None else abs(place.leader - request.point)
            faults += unclear + 0.5 * request.turned + leader / (4 * request.half.imag)
        faults += 0.25 * bool(place.lines)
        faults += 5 * (request.inside and place.centre != request.point)
    return faults / len(found.places)
