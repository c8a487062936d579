"""Draw a DAG that has several sources and several sinks.

Its spanning tree has a spine (see `spine`), which is laid from left to right. The edges
that lead down get their cones in a sector below the horizontal, and those that lead up
in one above it. In both sectors the cones follow the order of the spine.
"""

from __future__ import annotations

from math import pi

import numpy as np

from nx_monotone._types import Bools, Complexes, Ints
from nx_monotone.geometry.forest import Forest, gather_from_below, prefix_sums
from nx_monotone.methods.hierarchy.energy import (
    MAX_EDGES,
    STEPS,
    TRIAL_STEPS,
    HierarchyEnergy,
    trial_count,
)
from nx_monotone.methods.hierarchy.layers import Layers, stretched
from nx_monotone.methods.hierarchy.spine import SpineTree, layers_for, spine_tree
from nx_monotone.methods.radial.angles import SECTOR
from nx_monotone.methods.stress.cones import Cones, Slots
from nx_monotone.methods.stress.network import Network

_STARTS = 8
"""Each trial searches for a spine from this many vertices. With fewer, more arrows
point back."""


def draw_two_sided(network: Network) -> Complexes:
    """Return the drawing with the fewest arrows that point up, then the best score."""
    tree = spine_tree(network, 0, network.lengths)
    layers = layers_for(network, tree)
    if network.m > MAX_EDGES:
        cones = _TwoSidedCones(network, tree, None)
        return stretched(network, layers, cones.tree, cones.points())
    if network.is_tree:
        return _Trial(network, tree, layers, None).finished()

    energy = HierarchyEnergy(network, network.lengths, network.arcs)
    depth, rng, trials = layers.depths(network.lengths), np.random.default_rng(0), []
    for _ in range(trial_count(network)):
        guide = energy.guide(depth, rng)
        tails, heads = network.arcs
        costs = np.abs(guide[heads] - guide[tails])
        starts = rng.permutation(network.n)[:_STARTS].tolist()
        trees = [spine_tree(network, start, costs) for start in starts]
        choices = [(tree, layers_for(network, tree)) for tree in trees]
        best = max(choices, key=lambda choice: choice[1].descends.sum())
        trials.append(_Trial(network, *best, guide))
    network.progress.report("spanning tree chosen")
    return min(trials, key=_Trial.rank).finished()


class _Trial:
    """The cones of one spanning tree, after a few steps of minimising."""

    def __init__(
        self, network: Network, tree: SpineTree, layers: Layers, guide: Complexes | None
    ) -> None:
        self._network, self._layers = network, layers
        # An arrow that points back is pulled along its branch, not against it. It would
        # otherwise shrink to nothing.
        edges = np.array([layers.upper, layers.lower])
        self._energy = HierarchyEnergy(network, network.lengths, edges)
        self._cones = _TwoSidedCones(network, tree, guide)
        self._cones.minimise(self._energy.total, TRIAL_STEPS)

    def rank(self) -> tuple[int, float]:
        """Return the number of arrows that point up, and the score. Less is better."""
        return int((~self._layers.descends).sum()), self._energy.score(self._points())

    def finished(self) -> Complexes:
        self._cones.minimise(self._energy.total, STEPS)
        return self._points()

    def _points(self) -> Complexes:
        cones = self._cones
        return stretched(self._network, self._layers, cones.tree, cones.points())


class _TwoSidedCones(Cones):
    """Cones in two opposite sectors, for a spanning tree with a spine.

    Each sector is divided into intervals of directions, the *slots*. An edge has a slot
    if no other edge in its subtree leads the same way, up or down. The cone of an edge
    consists of the slots in its subtree that are in its sector. The slots run
    counter-clockwise: the lower ones from left to right, then the upper ones back.

    Siblings are ordered as in the ``guide`` layout, or else by their numbers.
    """

    def __init__(
        self, network: Network, spanning: SpineTree, guide: Complexes | None
    ) -> None:
        tree, side = _left_to_right(spanning, guide)
        self._side = side
        self._is_below = spanning.is_below[tree.node]
        super().__init__(network, tree, None, SECTOR)
        # The upper sector starts pi after the lower one, whose slots come before it.
        self.start_angle = SECTOR[0] + np.where(self._is_below[1:], 0, pi - self.span)

    def _assign_slots(self) -> Slots:
        """Number the slots of both sectors, and group them into the parts of `Slots`.

        Each of the root's two branches along the spine is a part in each sector, and so
        gets at most half of it.
        """
        is_below = self._is_below
        first_below, stop_below, below = self._sector_slots(is_below)
        first_above, stop_above, above = self._sector_slots(~is_below)
        count = len(below) + len(above)
        first = np.where(is_below, first_below, count - stop_above)[1:]
        stop = np.where(is_below, stop_below, count - first_above)[1:]
        sector = np.repeat([0, 1], [len(below), len(above)])
        side = np.append(below, above[::-1])
        return Slots(first, stop, sector, np.where(side, 2 * sector + side, 0))

    def _sector_slots(self, in_sector: Bools) -> tuple[Ints, Ints, Ints]:
        """Number one sector's slots from left to right.

        Return the start and stop of the slots in each vertex's subtree, and the side of
        each slot, coded as in `_left_to_right`.
        """
        tree, side = self.tree, self._side
        has_slot = in_sector & (tree.subtree_sums(in_sector) == 1) & (tree.vertex > 0)
        before, sides = prefix_sums(has_slot), side[has_slot]
        if (sides == 0).any():
            return before[:-1], before[tree.end], sides
        # Each side gets at most half of the sector, so an empty slot in the middle
        # takes the rest.
        shift = side == 2
        sides = np.insert(sides, np.count_nonzero(sides == 1), 0)
        return before[:-1] + shift, before[tree.end] + shift, sides


def _left_to_right(spanning: SpineTree, guide: Complexes | None) -> tuple[Forest, Ints]:
    """Return the tree with its siblings in order from left to right.

    The second result is, in preorder, 1 in the branch that holds the left part of the
    spine, 2 in the one that holds its right part, and 0 elsewhere.
    """
    spine, parent = spanning.spine, spanning.parent
    if guide is None:
        rank = np.arange(len(parent), dtype=np.float64)
        is_reversed = spine[0] > spine[-1]
    else:
        size = gather_from_below(np.add, parent, np.ones_like(parent))
        towards = gather_from_below(np.add, parent, guide) / size - guide[parent]
        rank = np.arctan2(towards.real, np.abs(towards.imag))
        is_reversed = guide[spine[0]].real > guide[spine[-1]].real
    spine = spine[::-1] if is_reversed else spine
    root = int(parent[spine].argmin())
    rank[spine[:root]], rank[spine[root + 1 :]] = -np.inf, np.inf
    tree = Forest.from_parents(parent, rank)
    side = np.isneginf(rank[tree.node]) + 2 * np.isposinf(rank[tree.node])
    return tree, tree.path_sums(side * (tree.parent == 0))
