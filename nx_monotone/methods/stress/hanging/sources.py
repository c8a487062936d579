"""A DAG with several sources, where a monotone drawing may need some edges to rise."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.descent import total
from nx_monotone.methods.stress.energies.crowding import EdgeCrowding
from nx_monotone.methods.stress.energies.stress import Stress
from nx_monotone.methods.stress.hanging.energy import Advance
from nx_monotone.methods.stress.hanging.graph import hang_graph
from nx_monotone.methods.stress.hanging.layers import arcs, layers_from
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.repair import repair

_MEND_UP_TO = 150
"""Edges. The repair seldom succeeds beyond 50, and by here takes a second to fail."""
_FREE_STEPS = 50
_SHORTEST = 0.4
"""Of its target. An edge that cannot descend is pulled ever shorter, which hides it."""


def has_several_sources(network: Network) -> bool:
    """Whether it is a DAG, and one with several sources."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    n, (start, end) = network.n, arcs(network)
    if len(start) < network.m or len(np.unique(end)) >= n - 1:
        return False
    matrix = csr_matrix((np.ones(len(start)), (start, end)), shape=(n, n))
    return bool(connected_components(matrix, connection="strong")[0] == n)


def hang_from_sources(network: Network) -> Complexes:
    """Hang it from vertex 0 or stand it on a sink, so that more edges descend."""
    assert network.arrows is not None
    hanging = layers_from(network, 0)
    sinks = np.setdiff1d(np.arange(network.n), arcs(network)[0])
    reverse = replace(network, arrows=-network.arrows)
    standing = layers_from(reverse, int(sinks[hanging.depth[sinks].argmax()]))
    if standing.descends.sum() > hanging.descends.sum():
        z = hang_graph(reverse, standing).conj()
    else:
        z = hang_graph(network, hanging)
    return _lifted(network, z) if network.m <= _MEND_UP_TO else z


def _lifted(network: Network, z: Complexes) -> Complexes:
    """Let the other sources rise out of their cones, and mend what that breaks."""
    start, end = ends = arcs(network)

    def rising(z: Complexes) -> int:
        return int(np.count_nonzero((z[start] - z[end]).imag < network.rounding))

    if not rising(z):
        return z
    stress = Stress(network)
    energy = total(stress, EdgeCrowding(network), Advance(network, ends))
    objective = Objective(stress, energy, stress)
    mended, lacking = repair(objective, objective.relax(z, _FREE_STEPS))
    return z if lacking or rising(mended) >= rising(z) else mended
