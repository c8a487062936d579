"""Search for the largest size of the labels at which all of them have a clear place.

The *size* is that of the text relative to the drawing, such as a font on a fixed page.

Each trial tries to place all labels at one size. The search bisects the sizes, and
keeps the largest whose clutter is not much worse than that of the smallest. The
*clutter* is the mean `penalty` of a label, which is roughly the share of labels that
could be taken for another node's. If horizontal labels are cluttered, those of leaves
may be *rotated* to continue their edges.

Callers derive their range of sizes, and the default sizes of nodes, from `typical_gap`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Floats
from nx_monotone.geometry.points import as_complex
from nx_monotone.labels.candidates import LabelRequest
from nx_monotone.labels.placement import Placement, Scene, penalty, place_all

_CLEAR = 0.1
"""This much clutter is accepted at any size, and rotating the labels is not tried. A
lower limit shrinks all labels for the sake of one or two, and a higher one gets names
misread.
"""
_CLUTTER_NOISE = 1.1
"""The clutter of a dense cluster varies by this factor between sizes, by chance."""

_GAP_SAMPLES = 101
"""The nearest neighbour is sought for this many nodes, each against all nodes."""
_COINCIDENT_FRACTION = 1 / 20
"""Nodes ignore each other if they are closer than this fraction of an even grid's
spacing. Otherwise a few pairs that no picture could separate would shrink every node.
"""
_GOLDEN_FRACTION = 0.6180339887
"""Multiples of this, modulo 1, spread evenly and follow no period of the drawing."""


class SizeTrial(NamedTuple):
    """A trial has placed all labels at one size."""

    size: float
    rotate: bool
    placements: list[Placement]
    clutter: float


class SizeSearch:
    """Search among the sizes of one set of labels.

    ``problem(size, rotate)`` returns the scene and the labels at a size, with the
    labels of leaves rotated if ``rotate`` is true. It can be true only with
    ``may_rotate``. ``budget`` limits all trials together, roughly as a number of
    queries for obstacles. Once it is spent, every further trial fails.
    """

    def __init__(
        self,
        problem: Callable[[float, bool], tuple[Scene, list[LabelRequest]]],
        may_rotate: bool = False,
        budget: float = math.inf,
    ) -> None:
        self._problem, self._may_rotate, self._budget = problem, may_rotate, budget
        # Horizontal labels get worse faster as they grow. So once rotated ones have won
        # at a size, horizontal ones are skipped at that size and above.
        self._rotate_from = math.inf

    def largest_clear(
        self, sizes: Sequence[float], tolerances: Sequence[float]
    ) -> SizeTrial | None:
        """Return the largest of these increasing sizes whose clutter is acceptable.

        Each size has a tolerance, by which its clutter may exceed that of the first
        size, beyond the noise. The result is None if even the first size leaves some
        label without a place.
        """
        best = self.trial(sizes[0])
        if best is None:
            return None
        unavoidable = _CLUTTER_NOISE * best.clutter
        accepted, rejected = 0, len(sizes)
        while rejected - accepted > 1:
            k = (accepted + rejected) // 2
            if best.clutter >= _CLEAR:
                # A long step would spend the budget on a size that is likely to fail.
                k = min(k, accepted + max(accepted, 2))
            limit = max(unavoidable + tolerances[k], _CLEAR)
            if trial := self.trial(sizes[k], limit):
                best, accepted = trial, k
            else:
                rejected = k
        return best

    def trial(self, size: float, max_clutter: float = math.inf) -> SizeTrial | None:
        """Try horizontal labels, and if those are cluttered, rotate those of leaves."""
        horizontal = None
        if size < self._rotate_from:
            horizontal = self._attempt(size, False, max_clutter)
        if not self._may_rotate or (horizontal and horizontal.clutter < _CLEAR):
            return horizontal
        to_beat = horizontal.clutter if horizontal else max_clutter
        if rotated := self._attempt(size, True, to_beat):
            self._rotate_from = min(self._rotate_from, size)
        return rotated or horizontal

    def _attempt(
        self, size: float, rotate: bool, max_clutter: float
    ) -> SizeTrial | None:
        """Place all labels within the budget and the clutter, or return None."""
        if self._budget <= 0:
            return None
        scene, requests = self._problem(size, rotate)
        placements, work = place_all(scene, requests, self._budget, max_clutter)
        self._budget -= work
        if not placements:
            return None
        clutter = sum(map(penalty, requests, placements)) / len(requests)
        return SizeTrial(size, rotate, placements, clutter)


def typical_gap(xy: Floats) -> float:
    """Return the lower quartile of the distances from nodes to their nearest ones.

    ``xy`` has shape (n, 2). Large drawings are sampled. A neighbour that all but
    coincides with a node is ignored. The result is infinite if all nodes are on one
    point.
    """
    points = np.unique(as_complex(xy))  # Sorted, so the nodes' order cannot matter.
    if len(points) < 2:
        return math.inf
    grid_spacing = np.ptp(xy, axis=0).max() / math.sqrt(len(points))
    coincident = _COINCIDENT_FRACTION * grid_spacing
    picks = (np.arange(_GAP_SAMPLES) * _GOLDEN_FRACTION % 1 * len(points)).astype(int)
    gaps = []
    for point in points[picks] if len(points) > _GAP_SAMPLES else points:
        distance = np.abs(points - point)
        gaps.append(float(distance.min(where=distance > coincident, initial=math.inf)))
    return sorted(gaps)[len(gaps) // 4]
