"""Search for the font, and the places, that show a drawing's labels best."""

from __future__ import annotations

from bisect import bisect_left
from functools import cache, partial

import numpy as np

from ..labels.board import TEXT
from ..labels.placement import Place, Placer, place_all, place_each
from ..labels.spots import fanned_out
from .sketch import Plan, Sketcher

FONTS = 12, 11, 10, 9, 8, 7.5, 7, 6.5, 6, 5.5, 5, 4.5, 4
MOST_SEARCHED = 1200
"""With more labels than this, only the smallest font is tried, and only once."""
_IN_NODE = 0.62
"""The largest font for a label in a node, as a share of the diameter."""


def best_plan(sketcher: Sketcher, own_font: bool) -> Plan:
    """The largest font that shows every label tidily, or else the most labels."""
    few = len(sketcher.owners) <= MOST_SEARCHED
    font = None if own_font else FONTS[-1]
    plan = complete_plan(sketcher, font) if few else None
    if plan is None:
        plan = _partial_plan(sketcher, font)
    elif not own_font:
        # What is untidy even in the smallest font is no reason to choose that font.
        tidy = cache(partial(_tidy_plan, sketcher, allowance=_untidiness(plan)))
        k = bisect_left(FONTS[:-1], True, key=lambda font: tidy(font) is not None)
        plan = (k < len(FONTS) - 1 and tidy(FONTS[k])) or plan
    return plan if own_font or not few else _grown(sketcher, plan)


def complete_plan(sketcher: Sketcher, font: float | None) -> Plan | None:
    """Labels are level if that works well; a leaf's may follow its edge if not."""
    plans = []
    many_leaves = sketcher.is_leaf[sketcher.owners].sum() > 4
    for turn in (False, True) if many_leaves else (False,):
        for shrink in (1,) if sketcher.fixed else (1, 0.85):
            plan = sketcher.sketch(font, turn, shrink)
            requests = fanned_out(plan.requests)
            if places := place_all(plan.scene, requests):
                plans.append(plan._replace(requests=requests, places=list(places)))
                break
        if plans and _untidiness(plans[-1]) < 0.1:
            break
    return min(plans, key=_untidiness, default=None)


def _tidy_plan(sketcher: Sketcher, font: float, allowance: float) -> Plan | None:
    """The smaller the font, the more leaders and covered lines are worth it."""
    halves, page = sketcher.halves(font), sketcher.page
    if 4 * halves.real @ halves.imag > 0.5 * page.real * page.imag:
        return None
    plan = complete_plan(sketcher, font)
    if plan is None or (sketcher.in_nodes and font > max(_IN_NODE * plan.diameter, 6)):
        return None
    allowance += 0.1 + 0.025 * (FONTS[0] - font)
    return plan if _untidiness(plan) <= allowance else None


def _partial_plan(sketcher: Sketcher, font: float | None) -> Plan:
    """The most central labels first. In the caller's font, all are forced in."""
    many, force = len(sketcher.owners) > MOST_SEARCHED, font is None
    plan = sketcher.sketch(font, turn=not many and sketcher.is_leaf.mean() > 0.3)
    scene = plan.scene._replace(leaders=force and not many)
    tried = np.arange(len(sketcher.owners))
    if many:  # Of labels that are almost on one spot, only the first has a chance.
        cell = 2 * np.median(sketcher.halves(font).imag)
        cells = np.round(scene.points[sketcher.owners] / cell)
        tried = np.sort(np.unique(cells, return_index=True)[1])
    places = [Place(wish.point) if force else None for wish in plan.requests]
    requests = [plan.requests[i] for i in tried]
    for i, place in zip(tried, place_each(scene, requests, force=force)):
        places[i] = place
    return plan._replace(places=places)


def _grown(sketcher: Sketcher, plan: Plan) -> Plan:
    """Where crowding is only local, the labels elsewhere get a larger font."""
    shown = {i: place for i, place in enumerate(plan.places) if place}
    for font in (f for f in (11, 9, 7) if f >= 1.5 * (plan.fonts[0] or 0)):
        placer = Placer(plan.scene._replace(leaders=False), len(shown))
        item = {i: placer.take(plan.requests[i], place) for i, place in shown.items()}
        fonts, places = plan.fonts.copy(), plan.places.copy()
        for i, old in shown.items():
            wish = plan.requests[i]._replace(
                half=sketcher.halves(font)[i] + 0.3j * font
            )
            placer.board.set_kind(item[i], 0 * TEXT)
            new = placer.find(wish)
            held = new.centre == wish.point and font <= _IN_NODE * plan.diameter
            spills = old.centre == wish.point and not held
            if new.texts or new.nodes or new.lines > old.lines + 1 or spills:
                placer.board.set_kind(item[i], TEXT)
            else:
                placer.take(wish, new)
                fonts[i], places[i] = font, new
        if fonts.count(font) >= 0.4 * len(shown):
            return plan._replace(fonts=fonts, places=places)
    return plan


def _untidiness(plan: Plan) -> float:
    """The mean of the labels' faults; one that is not clearly its node's counts 1."""
    faults = 0.0
    for wish, place in zip(plan.requests, filter(None, plan.places)):
        unclear = place.leader is not None or place.rivals > 0
        if place.axis != 1:  # Turned labels are in line, so their leaders are short.
            faults += 0.1 + 0.4 * unclear
        else:
            leader = 0 if place.leader is None else abs(place.leader - wish.point)
            faults += unclear + 0.5 * wish.turned + leader / (4 * wish.half.imag)
        faults += 0.25 * bool(place.lines)
        faults += 5 * (wish.inside and place.centre != wish.point)
    return faults / len(plan.places)
