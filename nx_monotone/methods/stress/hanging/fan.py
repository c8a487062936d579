"""The fan of the radial method: where a tree starts, and where a large one stays."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.geometry.doubling import sums_from_above
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.rounding import least_length
from nx_monotone.methods.radial import radial_points
from nx_monotone.methods.stress.network import Network


def fanned(network: Network, tree: Forest) -> Complexes:
    """A spanning tree with room for the boxes, or with its lengths, or on an arc."""
    sizes = None if network.sizes is None else network.sizes[tree.node]
    on_arc = network.is_tree and not np.ptp(network.lengths)
    lengths = None
    if sizes is None and not on_arc:
        lengths = network.lengths_between(tree.node[tree.parent], tree.node)
    z = radial_points(tree, lengths, sizes, hangs=True)
    vector = (z - z[tree.parent])[1:]
    if sizes is None:
        vector /= np.abs(vector).mean()
    if sizes is None and not network.is_tree:
        # Half the angles. A flat edge would have to be very long to descend further.
        vector = np.abs(vector) * -1j * np.exp(0.5j * np.angle(1j * vector))

    # Rounding must be harmless beside the graph's other components too.
    shortest = least_length(network.rounding, 1 / np.count_nonzero(tree.size == 1))
    vector *= np.maximum(shortest / np.abs(vector), 1)
    return tree.by_node(sums_from_above(tree.parent_or_none, np.append(0, vector)))
