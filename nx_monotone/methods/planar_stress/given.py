"""Keep the embedding of a given drawing that has no crossings, if it can be mended."""

from __future__ import annotations

from ..._types import Complexes
from ..stress.energies.stress import Stress
from ..stress.limits import REPAIR_TREES_BELOW
from ..stress.network import Network
from ..stress.start.given import completed, given_starts
from .search import draw_planar_network, mended
from .uncrossed import is_clear, unfolded, without_crossings

_STEPS = 48
_POOR = 2
"""Times the score of a start that may cross. Beyond it, other embeddings compete."""


def draw_embedding_first(network: Network) -> Complexes:
    given = network.given
    if given is None or (network.is_tree and network.n >= REPAIR_TREES_BELOW):
        return draw_planar_network(network)
    stress = Stress(network)
    start = completed(stress, given)
    if not is_clear(network, start):
        return draw_planar_network(network)

    free, (guide, *_) = given_starts(stress, given)
    objective = without_crossings(free, guide)
    found = mended(objective, unfolded(objective, start, _STEPS))
    if found and free.score(found[0]) <= _POOR * free.score(guide):
        return found[0]
    return min([*found, draw_planar_network(network)], key=free.score)
