"""Hang a tree, in cones that keep a chain straight and a symmetric tree symmetric."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import separating_scale
from nx_monotone.methods.radial.angles import SECTOR
from nx_monotone.methods.stress.cones.slots import Cones
from nx_monotone.methods.stress.hanging.energy import MOST_EDGES, STEPS, HangingEnergy
from nx_monotone.methods.stress.hanging.fan import fanned
from nx_monotone.methods.stress.network import Network

_MOST_OVERLAP = 1.25
"""If boxes need the drawing enlarged by more, dozens of edges run through them too.

That starts at some 50 leaves. The fan is a little larger, and has no such edge.
"""


def hang_tree(network: Network) -> Complexes:
    """Its vertices are in preorder, so each edge runs from a parent to a child."""
    parent = np.full(network.n, -1)
    parent[network.head] = network.tail
    tree = Forest.from_parents(parent, np.arange(network.n))
    fan = fanned(network, tree)
    is_chain = (tree.size[:-1] > 1).all()
    if is_chain or network.m > MOST_EDGES:
        return fan
    cones = TiedCones(network, tree, fan)
    edges = np.array([network.tail, network.head])
    cones.minimise(HangingEnergy(network, network.lengths, edges).total, STEPS)
    z = cones.points()
    if network.sizes is not None and separating_scale(z, network.sizes) > _MOST_OVERLAP:
        return fan
    return z


class TiedCones(Cones):
    """Cones in the fan below the root. Unknowns that should agree get their mean.

    The energies would not see to it: a zigzag or a lopsided tree often packs tighter.
    """

    def __init__(self, network: Network, tree: Forest, z: Complexes) -> None:
        super().__init__(network, tree, z, SECTOR)
        goes_on = (tree.size[tree.parent] == tree.size + 1) & (tree.parent > 0)
        self.chain = np.cumsum(~goes_on[1:]) - 1
        """Edges with the same number have the same cone, so one place aligns them."""
        self.mirror = _mirror_edges(tree, self.length)

    def points(self) -> Complexes:
        self.x = self._tied(self.x, middle=0.5)
        return super().points()

    def _draw(self, x: Floats) -> tuple[Complexes, Callable[[Complexes], Floats]]:
        z, backwards = super()._draw(self._tied(x, middle=0.5))
        return z, lambda gradient: self._tied(backwards(gradient), middle=0)

    def _tied(self, x: Floats, middle: float) -> Floats:
        """Project the unknowns, or a gradient. Places are mirrored about ``middle``."""
        gaps, place, stretch = self._split(x)
        place = (np.bincount(self.chain, place) / np.bincount(self.chain))[self.chain]
        if self.mirror is not None:
            gaps = (gaps + gaps[::-1]) / 2
            place = middle + (place - place[self.mirror]) / 2
            stretch = (stretch + stretch[self.mirror]) / 2
        return np.concatenate([gaps, place, stretch])


def _mirror_edges(tree: Forest, lengths: Floats) -> Ints | None:
    """The image of each edge, if the tree is its own mirror image."""
    ancestors = tree.path_sums(np.ones_like(tree.size)) - 1
    image = len(tree) - tree.end + ancestors
    edge_image = image[1:] - 1
    same = (tree.size[image] == tree.size).all() and np.allclose(
        lengths[edge_image], lengths
    )
    return edge_image if same else None
