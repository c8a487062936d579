"""For a given font: a drawing's scale, its nodes' size and its labels' requests."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows
from nx_monotone.labels.board import Rectangles
from nx_monotone.labels.placement import Place, Scene, away_from_edges
from nx_monotone.labels.spacing import typical_gap
from nx_monotone.labels.spots import LabelRequest, fanned_out, first_choices
from nx_monotone.pyplot.arranging import sizes
from nx_monotone.pyplot.arranging.framing import framed, in_frame
from nx_monotone.pyplot.arranging.labels import Labels
from nx_monotone.pyplot.arranging.loops import Loops, free_sides, loop_lengths
from nx_monotone.pyplot.arranging.routes import Routes, distinct_pairs

_OFF_NODE, _OFF_EDGE = 0.5, 1.5
"""The space between a label and what it lies beside."""
_PAST_LOOP = 0.2
"""More such space, as a share of the node's loop. It lets a label pass the loop."""


class Arrangement(NamedTuple):
    scale: float
    offset: complex
    """What the drawing's points are multiplied by, and what is then added."""
    scene: Scene
    diameters: Floats
    on_nodes: Complexes
    """For each node, the half size of the label that would sit on it, or 0."""
    loops: Loops
    fonts: Floats
    requests: list[LabelRequest]
    places: list[Place | None]
    """None for a label that is left out."""


@dataclass(frozen=True)
class Drawing:
    """What is to be arranged, on a page that is centred on the origin."""

    page: complex
    """The width + i height of the axes."""
    points: Complexes
    data_corners: Complexes | None
    """Of all that the axes show, if we may zoom out. None if the view is fixed."""
    routes: Routes
    markers: sizes.Markers
    labels: Labels

    def at_font(self, font: float, turn: bool, fan: bool = False) -> Arrangement:
        """Still without places.

        With ``turn``, leaves' labels follow their edges, and with ``fan`` they shift
        sideways to let each other in.
        """
        found = self.at_scale(1, 0, font, turn)
        # Zooming out makes labels fan out further, which takes more room again.
        for _ in range(1 + fan):
            if self.data_corners is not None:
                boxes = self._to_keep_in_view(found, self.data_corners)
                found = self.at_scale(*framed(*boxes, self.page), font, turn)
            if fan:
                found = found._replace(requests=fanned_out(found.requests))
        return found

    def at_scale(
        self, scale: float, offset: complex, font: float, turn: bool
    ) -> Arrangement:
        routes, diameters = self.routes.moved(scale, offset), self._diameters(scale)
        scene = self._scene(self.points * scale + offset, diameters, routes)
        fonts, inside = self.labels.fonts(
            font, self.markers.interiors(diameters), self._held
        )
        halves, node = self.labels.halves(fonts), self.labels.node
        on_nodes = np.zeros_like(self.points)
        on_nodes[node[inside]] = halves[inside]
        loops = self._loops(scene.points, diameters, on_nodes, self._loop_ways)

        turned = turn & self.at_leaf & ~inside
        off = np.full(len(self.points), _OFF_NODE, dtype=np.float64)
        off[self._looped] += _PAST_LOOP * loops.length
        radii = (scene.radii + off)[node]
        columns = scene.points[node], radii, halves, self._away[node], inside, turned
        requests = list(map(LabelRequest, *(column.tolist() for column in columns)))
        for i in np.flatnonzero(node < 0):
            edge = self.labels.edge[i]
            requests[i] = self._edge_request(edge, halves[i], scene, routes, loops)
        scene = scene._replace(reserved=loops.boxes())
        return Arrangement(
            scale, offset, scene, diameters, on_nodes, loops, fonts, requests, []
        )

    def enlarged(self, factor: float) -> Drawing:
        corners = None if self.data_corners is None else factor * self.data_corners
        return replace(
            self,
            page=factor * self.page,
            points=factor * self.points,
            data_corners=corners,
            routes=self.routes.moved(factor),
        )

    @cached_property
    def gap(self) -> float:
        """Between close nodes, before any zooming out."""
        return typical_gap(as_rows(self.points[in_frame(self.points, self.page)]))

    def loop_angles(self, found: Arrangement) -> Floats:
        nodes = self._looped[:, None]
        return found.loops.visible_angles(
            partial(self.markers.radii_towards, found.diameters, nodes)
        )

    def edge_spacing(self) -> float:
        in_view = in_frame(self.points, self.page)[self._pairs].any(axis=1)
        return sizes.edge_spacing(*self.points[self._pairs[in_view].T])

    @cached_property
    def at_leaf(self) -> Bools:
        """For each label, whether it names a node with one neighbour and no loop."""
        degree = np.bincount(self._pairs.ravel(), minlength=len(self.points))
        degree[self._looped] += 2
        leaf: Bools = (degree[self.labels.node] == 1) & (self.labels.node >= 0)
        return leaf

    @cached_property
    def anchors(self) -> Complexes:
        """For each label, its node or the middle between its edge's ends."""
        anchors, edge = self.points[self.labels.node], self.labels.edge
        anchors[edge >= 0] = self.points[self.routes.ends[edge[edge >= 0]]].mean(axis=1)
        return anchors

    def _diameters(self, scale: float) -> Floats:
        if self.markers.given_diameters is not None:
            return self.markers.given_diameters
        border = self.markers.borders.max()
        held = self._held & ~self.labels.boxed
        if held.any():
            look, needed = (
                sizes.HOLDING_LABELS,
                self.labels.holding_diameter(held),
            )
            look = look._replace(largest=max(look.largest, 1.001 * needed + border))
        elif (self.labels.node >= 0).any():
            look = sizes.BESIDE_LABELS
        else:
            look = sizes.UNLABELLED
        n = len(self.points)
        return np.full(n, sizes.node_diameter(look, self._largest_diameter(scale), n))

    def _largest_diameter(self, scale: float) -> float:
        free = self.gap * scale - self.markers.borders.max()
        return float(free / max(self.markers.outer.max(), 1))

    @cached_property
    def _held(self) -> Bools:
        """Which labels are to sit in their nodes. Ours are made for short ones only."""
        if (given := self.markers.given_diameters) is not None:
            return self.labels.held(self.markers.interiors(given), long_too=True)
        room = np.full(
            len(self.points), sizes.HOLDING_LABELS.share * self._largest_diameter(1)
        )
        return self.labels.held(self.markers.interiors(room), long_too=False)

    def _scene(self, points: Complexes, diameters: Floats, routes: Routes) -> Scene:
        radii, page = self.markers.radii(diameters), (-self.page / 2, self.page / 2)
        lines = routes.other_lines(points, radii)
        return Scene(points, radii, self._straight, page, leaders=True, lines=lines)

    def _edge_request(
        self, edge: int, half: complex, scene: Scene, routes: Routes, loops: Loops
    ) -> LabelRequest:
        u, v = routes.ends[edge]
        if u == v:
            loop = loops.only(np.searchsorted(self._loop_edges, edge))
            centre, way = complex(loop.centre), complex(loop.way)
            return LabelRequest(centre, float(loop.radius) + _OFF_EDGE, half, way)
        route = routes.route(edge, scene.points, scene.radii)
        a, middle, b = route.at(np.array([-0.5, 0, 0.5]))
        across = 1j * np.exp(1j * np.angle(b - a))
        outwards = middle - (a + b) / 2 + 1e-6j  # Of an arc; above a straight edge.
        away = across if (outwards / across).real > 0 else -across
        return LabelRequest(middle, _OFF_EDGE, half, away, route=route)

    def _to_keep_in_view(
        self, found: Arrangement, corners: Complexes
    ) -> tuple[Complexes, Rectangles]:
        """Anchors, and boxes from there: of nodes, loops, labels and all the rest."""
        centre, _, reach = first_choices(found.requests)
        loops, rest = found.loops, np.append(corners, self.routes.curves)
        radii = np.maximum(found.scene.radii, self.routes.end_radii(len(self.points)))
        boxes = Rectangles.joined(
            Rectangles.upright(0 * self.points, (1 + 1j) * radii),
            Rectangles.upright(loops.centre - loops.point, (1 + 1j) * loops.radius),
            Rectangles.upright(
                centre - self.anchors * found.scale - found.offset, reach
            ),
            Rectangles.upright(0 * rest, 0 * rest),
        )
        anchors = self.points, self.points[self._looped], self.anchors, rest
        return np.concatenate(anchors), boxes

    def _loops(
        self, points: Complexes, diameters: Floats, on_nodes: Complexes, ways: Complexes
    ) -> Loops:
        v = self._looped
        radii = self.markers.radii_towards(diameters, v, ways)
        return Loops(points[v], radii, on_nodes[v], ways, loop_lengths(v, self.gap))

    @cached_property
    def _loop_edges(self) -> Ints:
        return np.flatnonzero(self.routes.ends[:, 0] == self.routes.ends[:, 1])

    @cached_property
    def _looped(self) -> Ints:
        nodes: Ints = self.routes.ends[self._loop_edges, 0]
        return nodes

    @cached_property
    def _loop_ways(self) -> Complexes:
        diameters = self._diameters(1)
        scene = self._scene(self.points, diameters, self.routes)
        if self.data_corners is not None:  # The page will make room.
            scene = scene._replace(page=None)
        ways = away_from_edges(self.points, self._pairs)[self._looped]
        bare = self._loops(self.points, diameters, np.zeros_like(self.points), ways)
        return free_sides(scene, bare, self._looped)

    @cached_property
    def _pairs(self) -> Ints:
        return distinct_pairs(self.routes.ends)

    @cached_property
    def _straight(self) -> Ints:
        return distinct_pairs(np.delete(self.routes.ends, self.routes.bent, axis=0))

    @cached_property
    def _away(self) -> Complexes:
        """For each node, into the widest gap between its edges and loops."""
        tips = self.points[self._looped] + self._loop_ways
        stubs = np.column_stack([self._looped, len(self.points) + np.arange(len(tips))])
        edges = np.append(self._pairs, stubs, axis=0)
        return away_from_edges(np.append(self.points, tips), edges)
