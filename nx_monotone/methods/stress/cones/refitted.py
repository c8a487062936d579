"""Find the cones again in which an old drawing was made."""

from __future__ import annotations

from math import pi, tau

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.geometry.doubling import gather_from_below
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.stress.cones.outward import outward_tree
from nx_monotone.methods.stress.cones.signature import signed_edges
from nx_monotone.methods.stress.cones.slots import Cones
from nx_monotone.methods.stress.network import Network

_TINY = 1e-12


def refitted(network: Network, old: Complexes) -> Cones:
    """``old`` is the given drawing, with the new vertices added."""
    known, middle = signed_edges(network), int(np.abs(old - old.mean()).argmin())
    root = _balanced_root(outward_tree(network, old, middle, known=known), old)
    tree = outward_tree(network, old, root, known=known, as_drawn=True)
    return RefittedCones(network, tree, old)


def _balanced_root(tree: Forest, z: Complexes) -> int:
    """The fork from which no branch's leaves point into more than half the circle."""
    leaves = np.flatnonzero(tree.is_leaf)
    inner = np.where(leaves > 0, tree.parent[leaves], 1)
    angle = np.angle(z[tree.node[leaves]] - z[tree.node[inner]])
    order, share = angle.argsort(), np.zeros(len(tree))
    share[leaves[order]] = np.diff(angle[order], append=angle.min() + tau)
    is_heavy = gather_from_below(np.add, tree.parent_or_none, share) > pi
    forks = np.flatnonzero(~tree.is_leaf)
    return int(tree.node[forks[is_heavy[forks]].max(initial=forks[0])])


class RefittedCones(Cones):
    """Each side of a cone starts midway between the edges that it parts in z.

    If z has the tree in disjoint cones, that gives z back. They fill the circle.
    """

    def _unknowns_near(self, z: Complexes) -> tuple[float, Floats]:
        from scipy.optimize import isotonic_regression

        vector = (z - z[self.tree.parent])[1:]
        guide = self._branch_angles(z)[self.first]
        angle = guide + np.angle(vector * np.exp(-1j * guide))

        before, after = np.full((2, self.leaves), [[-np.inf], [np.inf]])
        np.maximum.at(before, self.stop - 1, angle)
        np.minimum.at(after, self.first, angle)
        midway = (np.append(before[-1] - tau, before[:-1]) + after) / 2
        sides = isotonic_regression(midway).x

        # A branch that gets over half the circle gives back from its two ends.
        ends = self.first[self.from_root]
        slack = np.maximum(after - sides, _TINY)[ends]
        excess = np.diff(sides[ends], append=sides[0] + tau) - pi
        given_back = np.clip(excess / (slack + np.roll(slack, -1)), 0, 1)
        sides[ends] += slack * (given_back - np.roll(given_back, 1))

        gaps = np.diff(sides, append=sides[0] + tau) * self.leaves / tau
        gaps = np.maximum(gaps, self.low[: self.leaves])
        slots = self._slots(gaps)[0]
        start = float((sides - np.cumsum(slots) + slots).mean())
        low, width = self._cones(slots)
        place, stretch = (angle - start - low) / width, np.abs(vector) / self.length
        return start, np.concatenate([gaps, place, stretch])
