"""Keep the embedding of a given drawing that has no crossings, if it can be mended."""

from __future__ import annotations

import numpy as np

from ..._types import Complexes
from ..stress.energies.stress import Stress
from ..stress.network import Network
from ..stress.repair import repair
from ..stress.start.given import completed, given_starts
from .search import draw_planar_network
from .uncrossed import is_clear, pulled_apart, unfolded, without_crossings

_TREES_BELOW = 100
"""Nodes. Cones draw a larger tree far sooner, with siblings in order as they lie."""
_STEPS = 48
_POOR = 2
"""Times the score of a start that may cross. Beyond it, other embeddings compete."""


def draw_embedding_first(network: Network) -> Complexes:
    given = network.given
    if given is None or (network.is_tree and network.n >= _TREES_BELOW):
        return draw_planar_network(network)
    stress = Stress(network)
    start = completed(stress, given)
    if (~np.isnan(given))[network.crossings(start)].all(axis=0).any():
        return draw_planar_network(network)

    free, (guide, *_) = given_starts(stress, given)
    objective, found = without_crossings(free, guide), []
    if (z := pulled_apart(free, start)) is not None:  # New edges may cross.
        z, lacking = repair(objective, unfolded(objective, z, _STEPS))
        if not lacking and is_clear(network, z):
            if free.score(z) <= _POOR * free.score(guide):
                return z
            found.append(z)
    return min([*found, draw_planar_network(network)], key=free.score)
