"""Choose the scale, the node size and the font that show a drawing's labels best."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from ..._types import Bools, Complexes, Floats, Ints
from ...plane.nearby import as_rows
from ..labels.board import TEXT
from ..labels.placement import (
    Place,
    Placer,
    Scene,
    away_from_edges,
    place_all,
    place_each,
)
from ..labels.spots import Wish, fanned_out, first_choice
from ..spacing import typical_gap
from .style import node_diameter

FONTS = 12, 11, 10, 9, 8, 7.5, 7, 6.5, 6, 5.5, 5, 4.5, 4
MOST_SEARCHED = 1200
"""With more labels than this, only the smallest font is tried, and only once."""
_LEAST_HOLDER = 8
"""The diameter of the smallest node that a label can be said to sit in."""
_IN_NODE = 0.62
"""The largest font for a label in a node, as a share of the diameter."""
_MARGIN = 0.06
"""Of the axes, on each side. networkx widens the limits by nearly as much."""


class Plan(NamedTuple):
    scale: float
    """Points per unit of the positions."""
    scene: Scene
    diameter: float
    wishes: list[Wish]
    fonts: list[float | None]
    places: list[Place | None]


@dataclass(frozen=True)
class Planner:
    z: Complexes
    edges: Ints
    owners: Ints
    """The node of each label, the most central first."""
    halves: Callable[[float | None], Complexes]
    """The labels' half sizes in a font, or for None in the caller's."""
    short: Bools
    """Which labels are short enough to sit in a node."""
    diameters: Floats | None
    """Of the nodes, if the caller chose them."""
    boxed: bool
    """Whether labels have boxes of their own, and so can stand for their nodes."""
    page: complex
    """The size of the axes, which are centred on the origin."""
    fixed: bool = False
    """Whether z is already in points on that page."""

    def best(self, own_font: bool) -> Plan:
        """The largest font that shows every label tidily, or else the most labels."""
        few = len(self.owners) <= MOST_SEARCHED
        if own_font:
            return (few and self.complete(None)) or self._partial(None)
        smallest = few and self.complete(FONTS[-1])
        if not smallest:
            return self._grown(self._partial(FONTS[-1]))
        # What is untidy even then is no reason to make the font smaller.
        tidy = cache(partial(self._tidy, allowance=_untidiness(smallest)))
        k = bisect_left(FONTS[:-1], True, key=lambda font: bool(tidy(font)))
        return self._grown((k < len(FONTS) - 1 and tidy(FONTS[k])) or smallest)

    def complete(self, font: float | None) -> Plan | None:
        """Labels are level if that works; a leaf's may follow its edge if not."""
        plans = []
        for turn in (False, True) if self._is_leaf[self.owners].sum() > 4 else (False,):
            for shrink in (1,) if self.fixed else (1, 0.85):
                plan = self._sketch(font, turn, shrink)
                plan = plan._replace(wishes=fanned_out(plan.wishes))
                if places := place_all(plan.scene, plan.wishes):
                    plans.append(plan._replace(places=list(places)))
                    break
            if plans and _untidiness(plans[-1]) < 0.1:
                break
        return min(plans, key=_untidiness, default=None)

    def _tidy(self, font: float, allowance: float) -> Plan | None:
        """The smaller the font, the more leaders and covered lines are worth it."""
        halves = self.halves(font)
        if 4 * halves.real @ halves.imag > 0.5 * self.page.real * self.page.imag:
            return None
        plan = self.complete(font)
        if plan is None:
            return None
        crammed = self._in_nodes and font > max(_IN_NODE * plan.diameter, 6)
        return (
            None
            if crammed or _untidiness(plan) > allowance + 0.1 + 0.025 * (12 - font)
            else plan
        )

    def _partial(self, font: float | None) -> Plan:
        many = len(self.owners) > MOST_SEARCHED
        plan = self._sketch(font, not many and self._is_leaf.mean() > 0.3, 1)
        scene = plan.scene._replace(leaders=not many and font is None)
        tried = np.arange(len(self.owners))
        if many:  # Of labels that are almost on one spot, only the first has a chance.
            cell = 2 * np.median(self.halves(font).imag)
            cells = np.round(scene.points[self.owners] / cell)
            tried = np.sort(np.unique(cells, return_index=True)[1])
        places: list[Place | None] = [
            Place(wish.point) if font is None else None for wish in plan.wishes
        ]
        wishes = [plan.wishes[i] for i in tried]
        for i, place in zip(tried, place_each(scene, wishes, force=font is None)):
            places[i] = place
        return plan._replace(places=places)

    def _grown(self, plan: Plan) -> Plan:
        """Where crowding is only local, the labels elsewhere get a larger font."""
        small = plan.fonts[0] or 0
        shown = {i: place for i, place in enumerate(plan.places) if place}
        for font in (
            f for f in (11, 9, 7) if f >= 1.5 * small and len(shown) <= MOST_SEARCHED
        ):
            placer = Placer(plan.scene._replace(leaders=False), len(shown))
            item = {i: placer.take(plan.wishes[i], place) for i, place in shown.items()}
            fonts, places = plan.fonts.copy(), plan.places.copy()
            for i, old in shown.items():
                wish = plan.wishes[i]._replace(half=self.halves(font)[i] + 0.3j * font)
                placer.board.set_kind(item[i], 0 * TEXT)
                new = placer.find(wish)
                moved_out = old.centre == wish.point and (
                    new.centre != wish.point or font > _IN_NODE * plan.diameter
                )
                if new.texts or new.nodes or new.lines > old.lines + 1 or moved_out:
                    placer.board.set_kind(item[i], TEXT)
                else:
                    placer.take(wish, new)
                    fonts[i], places[i] = font, new
            if fonts.count(font) >= 0.4 * len(shown):
                return plan._replace(fonts=fonts, places=places)
        return plan

    def _sketch(self, font: float | None, turn: bool, shrink: float) -> Plan:
        """Everything but the places: a scale that leaves the labels their margins."""
        scale, offset = self._fullest, 0j
        if not self.fixed:
            wishes = self._wishes(self.z * 0, font, turn, self._diameter(scale))
            scale, offset = _fitted(
                self.z, self.owners, wishes, self.page, scale, shrink
            )
        points, diameter = self.z * scale + offset, self._diameter(scale)
        radii = (
            np.full(len(points), diameter) if self.diameters is None else self.diameters
        )
        page = -self.page / 2, self.page / 2
        scene = Scene(points, radii / 2, self.edges, page, leaders=True)
        wishes = self._wishes(points, font, turn, diameter)
        return Plan(scale, scene, diameter, wishes, [font] * len(wishes), [])

    def _wishes(
        self, points: Complexes, font: float | None, turn: bool, diameter: float
    ) -> list[Wish]:
        halves = self.halves(font)
        own = (
            np.full(len(halves), diameter)
            if self.diameters is None
            else self.diameters[self.owners]
        )
        inside = (2 * np.abs(halves) <= 1.2 * own) | self.boxed
        inside |= self.short & self._in_nodes
        turned = turn & self._is_leaf[self.owners] & ~inside
        columns = (
            points[self.owners],
            own / 2 + 0.5,
            halves,
            self._away[self.owners],
            inside,
            turned,
        )
        return list(map(Wish, *(column.tolist() for column in columns)))

    def _diameter(self, scale: float) -> float:
        if self.diameters is not None:
            return float(np.median(self.diameters))
        share, most = (0.9, 20) if self._in_nodes else (0.36, 8)
        return node_diameter(len(self.z), self._gap * scale, share, most)

    @cached_property
    def _gap(self) -> float:
        return typical_gap(as_rows(self.z))

    @cached_property
    def _away(self) -> Complexes:
        return away_from_edges(self.z, self.edges)

    @cached_property
    def _is_leaf(self) -> Bools:
        leaf: Bools = np.bincount(self.edges.ravel(), minlength=len(self.z)) == 1
        return leaf

    @cached_property
    def _in_nodes(self) -> bool:
        """Whether most labels are short, and the nodes can be large enough for them."""
        if self.diameters is not None:
            return bool(
                self.short.mean() > 0.5 and np.median(self.diameters) >= _LEAST_HOLDER
            )
        return bool(
            self.short.mean() > 0.5
            and 0.9 * self._gap * self._fullest >= 1.1 * _LEAST_HOLDER
        )

    @cached_property
    def _fullest(self) -> float:
        """The scale without labels."""
        fill = max(
            np.ptp(self.z.real) / self.page.real, np.ptp(self.z.imag) / self.page.imag
        )
        return 1 if self.fixed else float((1 - 2 * _MARGIN) / (fill or 1))


def _untidiness(plan: Plan) -> float:
    """The mean of the labels' faults; one that is not clearly its node's counts 1."""
    faults = 0.0
    for wish, place in zip(plan.wishes, plan.places):
        if place is not None:
            unclear = place.leader is not None or place.rivals > 0
            faults += (
                0.1 + 0.4 * unclear if place.axis != 1 else unclear + 0.5 * wish.turned
            )
            faults += 0.25 * bool(place.lines)
            if place.leader is not None and place.axis == 1:
                faults += abs(place.leader - wish.point) / (4 * wish.half.imag)
            faults += 5 * (wish.inside and place.centre != wish.point)
    return faults / len(plan.places)


def _fitted(
    z: Complexes,
    owners: Ints,
    wishes: list[Wish],
    page: complex,
    most: float,
    shrink: float,
) -> tuple[float, complex]:
    """The scale and offset at which each label's first choice is on the page."""
    low, high = np.zeros((2, len(z), 2))
    for v, wish in zip(owners.tolist(), wishes):
        centre, reach = first_choice(wish)
        low[v], high[v] = as_rows(np.array([centre - reach, centre + reach]))
    low, high = np.minimum(low, 0) - 2, np.maximum(high, 0) + 2
    xy, room = as_rows(z), np.array([page.real, page.imag])
    for scale in most * np.linspace(1, 0.3, 36):
        corners = (scale * xy + low).min(axis=0), (scale * xy + high).max(axis=0)
        if (corners[1] - corners[0] <= room).all():
            break
    scale *= shrink
    middle = ((scale * xy + low).min(axis=0) + (scale * xy + high).max(axis=0)) / 2
    # The nodes themselves keep their margin.
    spare = room * (0.5 - 0.9 * _MARGIN)
    middle = np.clip(
        middle, scale * xy.max(axis=0) - spare, scale * xy.min(axis=0) + spare
    )
    return float(scale), -complex(*middle)
