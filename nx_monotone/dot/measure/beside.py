"""Small nodes with their labels beside them, at the scale that suits them best."""

from __future__ import annotations

import math

import numpy as np

from nx_monotone.dot.measure.boxes import label_size, node_size
from nx_monotone.dot.measure.canvas import POINT_GAP, Arrangement, Canvas
from nx_monotone.dot.measure.defaults import EDGE_FONT, NODE_FONT, point_defaults
from nx_monotone.dot.read.graph import DotGraph
from nx_monotone.dot.read.markup import plain_text
from nx_monotone.geometry.points import as_complex, as_rows, kd_tree
from nx_monotone.labels.board import Rectangles
from nx_monotone.labels.placement import (
    Place,
    Scene,
    away_from_edges,
    place_all,
    place_each,
)
from nx_monotone.labels.spacing import typical_gap
from nx_monotone.labels.spots import LabelRequest

_NODE = NODE_FONT | point_defaults(5)
_EDGE = EDGE_FONT | {"arrowsize": "0.5"}
_LEAST_GAP = 0.8 * POINT_GAP
_NODE_RIM, _LABEL_OFFSET, _WORD_GAP = 1, 2, 3
"""Kept free round any node, between a node and its label, and between labels."""

_SCALE_STEP = 1.2
_MOST_CANDIDATES = 5
_LINE_FAULT = 0.4
"""For a label on an edge. One that could be taken for another node's counts 1."""
_FEW_FAULTS = 0.1
"""With this mean, no larger page is tried."""
_GROWTH_COST = 0.15
"""A larger page has to pay for itself: this many faults for each factor of e.

On 22 real networks the search ends at 1.6 times the first scale that fits, with 2% of
the labels open to mistake instead of 12%.
"""
_SAMPLE, _SAMPLED_FROM = 30, 300
"""Of so many labels, the densest few are tried first, to rule out a scale cheaply.

That exports a random tree of 1,500 nodes in about a quarter of the time.
"""


def labels_beside(canvas: Canvas, most: float, force: bool) -> Arrangement | None:
    """At a scale up to ``most``. None if the labels overlap at all, unless forced."""
    labels = _Labels(canvas)
    found: list[tuple[float, float, list[Place]]] = []
    for scale in _scales(canvas, most):
        if places := labels.clear_places(scale):
            faults = [bool(p.rivals) + _LINE_FAULT * bool(p.lines) for p in places]
            mean = float(np.mean(faults))
            found.append((mean + _GROWTH_COST * math.log(scale), scale, places))
            if mean < _FEW_FAULTS or len(found) == _MOST_CANDIDATES:
                break
    if found:
        _, scale, places = min(found)
    elif force:
        scale = canvas.unit_for(most)
        places = labels.forced_places(scale)
    else:
        return None
    beside = {i: (text, p.centre) for (i, text), p in zip(labels.texts.items(), places)}
    return Arrangement("beside", canvas.xy, scale, _NODE, _EDGE, beside)


def _scales(canvas: Canvas, most: float) -> list[float]:
    if canvas.unit:
        return [canvas.unit]
    least = max(
        _LEAST_GAP / typical_gap(canvas.xy),
        canvas.parting_scale(np.zeros_like(canvas.xy)),
        canvas.smallest_scale,
    )
    steps = math.floor(math.log(most / least, _SCALE_STEP)) if most > least else -1
    return [canvas.unit_for(most / _SCALE_STEP**k) for k in range(steps, -1, -1)]


class _Labels:
    """The labels of a canvas, measured once and placed at any scale."""

    def __init__(self, canvas: Canvas) -> None:
        graph = canvas.graph
        shared = {"margin": "0"} | _NODE | graph.shared["node"]
        nodes = [shared | own | {"label": ""} for own in graph.own]
        self.texts = {i: t for i in range(len(nodes)) if (t := _text_beside(graph, i))}
        self._sizes = {i: label_size(text, nodes[i]) for i, text in self.texts.items()}
        self._nodes = np.array([node_size(node) for node in nodes])
        self._away = away_from_edges(canvas.z, canvas.contents.edges)
        self._canvas = canvas

    def clear_places(self, scale: float) -> list[Place] | None:
        scene, requests = self._at(scale)
        if len(requests) > _SAMPLED_FROM and not place_all(scene, _densest(requests)):
            return None
        return place_all(scene, requests)

    def forced_places(self, scale: float) -> list[Place]:
        return [place for place in place_each(*self._at(scale), force=True) if place]

    def _at(self, scale: float) -> tuple[Scene, list[LabelRequest]]:
        contents, z = self._canvas.contents, self._canvas.z * scale
        centres, boxes = contents.edge_labels.boxes(z, self._nodes)
        reserved = Rectangles.upright(centres, as_complex(boxes) / 2)
        radii = self._nodes.max(axis=1) / 2
        requests = []
        for i, (width, height) in self._sizes.items():
            half = complex(width + _WORD_GAP, height) / 2
            offset = radii[i] + _LABEL_OFFSET
            requests.append(LabelRequest(z[i], offset, half, self._away[i]))
        return Scene(z, radii + _NODE_RIM, contents.edges, reserved=reserved), requests


def _text_beside(graph: DotGraph, i: int) -> str:
    """A node has only one place beside it, which its two labels must share."""
    label = graph.labels[i]
    other = graph.own[i].get("xlabel", graph.shared["node"].get("xlabel"))
    if label and other:
        return f"{plain_text(label)}\n{plain_text(other)}"
    return label or other or ""


def _densest(requests: list[LabelRequest]) -> list[LabelRequest]:
    z = np.array([request.point for request in requests])
    distances, nearest = kd_tree(z).query(as_rows(z), k=_SAMPLE)
    return [requests[i] for i in nearest[distances[:, _SAMPLE // 3].argmin()]]
