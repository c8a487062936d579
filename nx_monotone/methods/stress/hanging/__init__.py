"""A network that hangs from vertex 0. docs/algorithms.md tells how."""

from __future__ import annotations

from dataclasses import replace

from ...._types import Complexes
from ..network import Network
from .graph import hang_graph
from .layers import layers_from
from .sources import hang_from_sources, has_several_sources
from .tree import hang_tree

_AMONG_BOXES = 0.65
"""Of the targets, which leave room for boxes as the crowding here does too.

A decision tree gets a third smaller. Much lower, and arrowheads find no room.
"""


def hang(network: Network, keep_root: bool) -> Complexes:
    """With ``keep_root``, no other source may stand beside vertex 0 or above it."""
    if network.sizes is not None:
        network = replace(network, lengths=_AMONG_BOXES * network.lengths)
    if network.is_tree:
        return hang_tree(network)
    if not keep_root and has_several_sources(network):
        return hang_from_sources(network)
    return hang_graph(network, layers_from(network, 0))
