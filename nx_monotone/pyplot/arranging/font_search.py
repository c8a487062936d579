"""Search for the font, and the places, that show a drawing's labels best."""

from __future__ import annotations

import math

import numpy as np

from nx_monotone.labels.board import TEXT
from nx_monotone.labels.placement import Budget, Place, Placer, place_all, place_each
from nx_monotone.labels.spots import first_choices
from nx_monotone.pyplot.arranging.drawing import Arrangement, Drawing
from nx_monotone.pyplot.arranging.labels import FONTS

# The faults of a label, beside 1 for not being clearly its node's.
_ON_LINES = 0.25
_LEADER = 0.5
"""For each height of the label that its leader is long."""
_TURNED, _UNCLEAR_IN_LINE, _OUT_OF_LINE = 0.1, 0.4, 0.5
"""Turned labels are harder to read, but stand in order, so leaders mislead less."""
_OFF_ITS_NODE = 5
"""For one that was to sit there. An empty node among full ones looks unnamed."""

_TIDY = 0.1
"""The untidiness that any font may have. Without it, networks lose about 2 pt."""
_CHANCE = 1.1
"""How much a cluster's untidiness varies from font to font, by luck alone."""
_WORTH_A_POINT = 0.025
"""The untidiness that a font may have for each point that it is below the largest.
Without it, crowded drawings lose about 1 pt."""
_GROWN_FONTS, _GROWTH, _GROWN_SHARE = (7, 9, 11), 1.5, 0.4
"""A second font has to be so much larger than the first, and to suit so many.
Without one, a single cluster takes all labels down to the smallest font."""
_GROWN_AIR = 0.3j
"""Above and below a grown label, in units of its font, so that only those with
room to spare grow. Without it, an evenly crowded network gets two fonts."""
_WORK, _WORK_BY_LABEL, _WORK_BY_WIDTH = 400, 12, 4
"""The budget of a search, for the figure and for each label and em of its width.
It is about three times what matplotlib needs to draw them."""


def provisional_arrangement(drawing: Drawing) -> Arrangement:
    found = drawing.at_font(11, turn=False)
    centres = first_choices(found.requests).centre.tolist()
    return found._replace(places=[Place(centre) for centre in centres])


def best_arrangement(drawing: Drawing) -> Arrangement:
    """The largest font that shows every label tidily, or else the most labels."""
    if not len(drawing.labels.node):
        return drawing.at_font(FONTS[0], turn=False)
    trials = Trials(drawing)
    best = trials.with_all_labels(FONTS[-1])
    if not np.isnan(drawing.labels.own_font).any():
        return best or _with_most_labels(drawing)
    if best is None:
        return _with_second_font(drawing, _with_most_labels(drawing))

    # What is untidy even in the smallest font is no reason to choose that font.
    unavoidable = _CHANCE * _untidiness(best)
    largest, known = 0, len(FONTS) - 1
    while largest < known:
        # Small steps first, so that a spent budget leaves a good result.
        step = max(len(FONTS) - 1 - known, 2)
        k = max(known - step, (largest + known) // 2)
        allowed = unavoidable + _TIDY + _WORTH_A_POINT * (FONTS[0] - FONTS[k])
        found = trials.with_all_labels(FONTS[k])
        if found and _untidiness(found) <= allowed:
            best, known = found, k
        else:
            largest = k + 1
    return _with_second_font(drawing, best)


class Trials:
    """Attempts to place all labels. They fail once their common budget is spent."""

    def __init__(self, drawing: Drawing, share: float = 1) -> None:
        self.drawing = drawing
        widths = drawing.labels.shape.real
        work = _WORK + _WORK_BY_LABEL * len(widths) + _WORK_BY_WIDTH * widths.sum()
        self._budget = Budget(share * work)
        self._turning_won = False
        """Then level labels, which get worse faster, are no longer tried first."""
        self._failed_in = {False: math.inf, True: math.inf}
        """The smallest font that has failed with level and with turned labels."""

    def with_all_labels(self, font: float) -> Arrangement | None:
        """Labels are level if that works well; a leaf's may follow its edge if not."""
        if self._turning_won and (turned := self._attempt(font, turn=True)):
            return turned
        level = self._attempt(font, turn=False)
        if not self.drawing.at_leaf.any() or (level and _untidiness(level) < _TIDY):
            return level
        turned = self._attempt(font, turn=True)
        best = min(filter(None, [level, turned]), key=_untidiness, default=None)
        self._turning_won = best is turned is not None
        return best

    def _attempt(self, font: float, turn: bool) -> Arrangement | None:
        if font >= self._failed_in[turn] or self._budget.left <= 0:
            return None
        tried = self.drawing.at_font(font, turn, fan=turn)
        if places := place_all(tried.scene, tried.requests, self._budget):
            return tried._replace(places=list(places))
        self._failed_in[turn] = font
        return None


def _with_most_labels(drawing: Drawing) -> Arrangement:
    """The most important first. Those in the caller's font are forced in."""
    forced = ~np.isnan(drawing.labels.own_font)
    found = drawing.at_font(FONTS[-1], turn=True)
    scene = found.scene._replace(leaders=bool(forced.any()))
    places = place_each(scene, found.requests, force=True)
    kept = [p if p and (f or not p.texts) else None for p, f in zip(places, forced)]
    return found._replace(places=kept)


def _with_second_font(drawing: Drawing, found: Arrangement) -> Arrangement:
    """Where crowding is only local, the labels elsewhere get a larger font."""
    best, first = found, found.fonts[np.isnan(drawing.labels.own_font)].max()
    for font in (font for font in _GROWN_FONTS if font >= _GROWTH * first):
        if (grown := _grown(drawing, found, font)) is None:
            break
        best = grown
    return best


def _grown(drawing: Drawing, found: Arrangement, font: float) -> Arrangement | None:
    """With this font for the labels that have room for it, if those are enough."""
    shown = {i: place for i, place in enumerate(found.places) if place}
    turn = any(request.turned for request in found.requests)
    larger = drawing.at_scale(found.scale, found.offset, font, turn)
    placer = Placer(found.scene._replace(leaders=False), len(shown))
    item = {i: placer.take(found.requests[i], place) for i, place in shown.items()}
    fonts, places, unchanged = found.fonts.copy(), found.places.copy(), 0
    for i, old in shown.items():
        request = larger.requests[i]
        request = request._replace(half=request.half + _GROWN_AIR * font)
        placer.board.set_kind(item[i], 0 * TEXT)
        new = placer.find(request)
        leaves_node = found.requests[i].inside and new.centre != old.centre
        less_clear = new.rivals > old.rivals or new.lines > old.lines + 1
        worse = new.texts or new.nodes or less_clear or leaves_node
        if worse or larger.fonts[i] <= fonts[i]:
            placer.board.set_kind(item[i], TEXT)
            unchanged += 1
        else:
            placer.take(request, new)
            fonts[i], places[i] = larger.fonts[i], new
        if unchanged > (1 - _GROWN_SHARE) * len(shown):
            return None
    return found._replace(fonts=fonts, places=places)


def _untidiness(found: Arrangement) -> float:
    """The mean of the labels' faults."""
    faults = 0.0
    for request, place in zip(found.requests, filter(None, found.places)):
        unclear = place.leader is not None or place.rivals > 0
        if place.axis != 1:
            faults += _TURNED + _UNCLEAR_IN_LINE * unclear
        else:
            leader = 0 if place.leader is None else abs(place.leader - request.point)
            faults += unclear + _LEADER * leader / (2 * request.half.imag)
            faults += _OUT_OF_LINE * request.turned
        faults += _ON_LINES * bool(place.lines)
        faults += _OFF_ITS_NODE * (request.inside and place.centre != request.point)
    return faults / len(found.places)
