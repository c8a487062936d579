"""A network that hangs from vertex 0. docs/algorithms.md tells how."""

from __future__ import annotations

from dataclasses import replace

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.hanging.graph import hang_graph
from nx_monotone.methods.stress.hanging.layers import layers_from
from nx_monotone.methods.stress.hanging.sources import (
    hang_from_sources,
    has_several_sources,
)
from nx_monotone.methods.stress.hanging.tree import hang_tree
from nx_monotone.methods.stress.network import Network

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
