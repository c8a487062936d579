"""Recover the cones in which a previous drawing was made, so that it can stay put.

The directions of the edges do not tell which of them were the spanning tree, and with
any other tree the drawing would move. So a drawing in cones is *marked*: each edge of
its tree is lengthened, by less than 1%, to a power of 1.01. Lengths do not matter to a
monotone path, and translating, rotating, reflecting and scaling keep the marks.

Users save marked positions and pass them back as ``pos``. The marks are therefore a
stored format, and `marked_edges` must go on reading what any release has written.
"""

from __future__ import annotations

from heapq import nsmallest
from math import log, pi, tau

import numpy as np
from scipy.optimize import isotonic_regression

from nx_monotone._types import Bools, Complexes, Floats
from nx_monotone.geometry.forest import Forest, gather_from_below, sums_from_above
from nx_monotone.methods.stress.cone_trees import TWISTS, central_vertices, outward_tree
from nx_monotone.methods.stress.cones import Cones
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.warm_start import WarmStart

_LOG_STEP = log(1.01)
"""The logarithms of marked lengths are multiples of this step. It is too fine to see,
but survives single precision."""
_MAX_RELATIVE_ERROR = 10
"""An edge's error is how far it is from a marked length. It counts as marked if that is
at most this many times the typical error, the median over the presumed tree edges."""
_MAX_TYPICAL_ERROR = 0.02
"""A drawing counts as marked only if its tree edges typically miss a marked length by
less than this share of the gap between two. In an unmarked sparse graph the share is
0.1 or more."""
_MAX_MARKS_PER_VERTEX = 1.5
"""With more marks than this, they are chance hits among the edges of a dense graph."""
_GUESSED_ROOTS = 8
"""Without marks, trees are guessed from this many roots by each measure of
centrality."""
_GUESSES = 2
"""Without marks, this many guessed trees get a trial. The one that starts nearest to
the previous drawing often does not end best."""
_TINY = 1e-12
"""The least angle between a boundary and an edge, which avoids dividing by zero."""


def marked_points(cones: Cones) -> Complexes:
    """Return the drawing of the cones with its spanning tree marked."""
    tree, z = cones.tree, cones.points()
    vector = z[tree.node] - z[tree.node[tree.parent]]
    vector[1:] *= np.exp(-np.log(np.abs(vector[1:])) % _LOG_STEP)
    return tree.by_node(sums_from_above(tree.parent_or_none, vector))


def marked_edges(network: Network, z: Complexes) -> Bools | None:
    """Return which edges of z are marked, or None if z has no marks. z may hold NaN."""
    length = np.abs(network.vectors(z))
    is_drawn = length > 0
    length = length[is_drawn]
    half = min(len(length), int((~np.isnan(z)).sum())) // 2
    if not half:
        return None
    # The scale of z is unknown. It shifts all logarithms by one offset, which is found
    # as the middle of the tightest cluster that holds half of the tree's edges.
    remainder = np.sort(np.log(length) % _LOG_STEP)
    tightest = ((np.roll(remainder, -half) - remainder) % _LOG_STEP).argmin()
    offset = np.roll(remainder, -half // 2)[tightest]
    miss = (np.log(length) - offset + _LOG_STEP / 2) % _LOG_STEP - _LOG_STEP / 2
    error = np.full(network.m, np.inf)
    error[is_drawn] = np.abs(miss) * length
    typical = np.partition(error, half)[half]
    is_marked: Bools = error <= _MAX_RELATIVE_ERROR * typical
    is_sharp = typical < _MAX_TYPICAL_ERROR * _LOG_STEP * np.median(length)
    is_plausible = is_marked.sum() < _MAX_MARKS_PER_VERTEX * network.n
    return is_marked if is_sharp and is_plausible else None


def previous_cones(objective: Objective, warm: WarmStart) -> list[Cones]:
    """Return the cones of the previous drawing, or guesses if it has no marks."""
    network, z = objective.network, warm.points
    marked = marked_edges(network, warm.initial)
    if network.is_tree or marked is not None:
        centre = int(np.abs(z - z.mean()).argmin())
        root = _balanced_root(outward_tree(network, z, centre, required=marked), z)
        tree = outward_tree(network, z, root, required=marked, keep_order=True)
        return [RecoveredCones(network, tree, z)]
    guesses = (
        RecoveredCones(network, outward_tree(network, z, root, twist), z)
        for root in central_vertices(objective, z, _GUESSED_ROOTS)
        for twist in (0, *TWISTS)
    )
    return nsmallest(_GUESSES, guesses, key=lambda cones: (cones.points() - z).std())


def _balanced_root(tree: Forest, z: Complexes) -> int:
    """Return a vertex none of whose branches has leaf edges that span more than pi."""
    leaves = np.flatnonzero(tree.is_leaf)
    neighbours = np.where(leaves > 0, tree.parent[leaves], 1)
    angle = np.angle(z[tree.node[leaves]] - z[tree.node[neighbours]])
    order, slot = angle.argsort(), np.zeros(len(tree))
    slot[leaves[order]] = np.diff(angle[order], append=angle.min() + tau)
    is_too_wide = gather_from_below(np.add, tree.parent_or_none, slot) > pi
    # The slots add up to 2 pi, so the subtrees that are too wide lie on one path from
    # the root. The last of them in preorder is the deepest.
    inner = np.flatnonzero(~tree.is_leaf)
    return int(tree.node[inner[is_too_wide[inner]].max(initial=inner[0])])


class RecoveredCones(Cones):
    """Cones on the full circle that reproduce the guide, if it was drawn in cones.

    Each boundary between two slots starts midway between the edges that it separates.
    """

    def _fit(self, z: Complexes) -> tuple[float, Floats]:
        vector = (z - z[self.tree.parent])[1:]
        centre = self._branch_angles(z)[self.first]
        angle = centre + np.angle(vector * np.exp(-1j * centre))

        # For each slot, the extreme angles of the edges whose cones end or start there.
        ending, starting = np.full((2, self.slot_count), [[-np.inf], [np.inf]])
        np.maximum.at(ending, self.stop - 1, angle)
        np.minimum.at(starting, self.first, angle)
        midway = (np.append(ending[-1] - tau, ending[:-1]) + starting) / 2
        boundary = isotonic_regression(midway).x

        # A branch of the root that would get more than pi is narrowed at both sides.
        sides = self.first[self.root_edges]
        slack = np.maximum(starting - boundary, _TINY)[sides]
        excess = np.diff(boundary[sides], append=boundary[0] + tau) - pi
        narrowing = np.clip(excess / (slack + np.roll(slack, -1)), 0, 1)
        boundary[sides] += slack * (narrowing - np.roll(narrowing, 1))

        shares = np.diff(boundary, append=boundary[0] + tau) * self.slot_count / tau
        shares = np.maximum(shares, self.lower[: self.slot_count])
        slots = self._slots(shares)[0]
        start = float((boundary - np.cumsum(slots) + slots).mean())
        side, width = self._cones(slots)
        position, stretch = (angle - start - side) / width, np.abs(vector) / self.length
        return start, np.concatenate([shares, position, stretch])
