"""The search for a natural and monotone drawing of one network."""

from __future__ import annotations

from math import tau

import numpy as np

from ..._types import Complexes
from ...geometry.nearby import as_rows
from ...geometry.segments import crossings, near_edges
from . import ALL_PAIRS_UP_TO
from .cones.outward import outward_tree
from .cones.slots import Cones
from .descent import Energy, descend, total
from .energies.crowding import REACH, Crowding
from .energies.stress import SparseStress, Stress
from .model import Model
from .network import Network
from .repair.detours import lacking_pairs
from .start.free import free_layout, inflated, sparse_layouts
from .start.untangle import untangled

_GOOD_ENOUGH = 1.1
"""The search ends when being monotone has raised the score by no more than this."""
_CROWDED = 25
"""With more edges than this near each vertex, there is no keeping clear of them."""
_RELEASE_UP_TO = 400
"""Beyond this, going on from cones costs much and has rarely gained anything."""
_LACKING = 0.2
"""About what it costs to give a pair its monotone path."""
_CROSSING = 0.6
"""What a crossing costs; about as much as a pair at twice its distance."""


def natural(network: Network) -> Complexes:
    if network.n <= ALL_PAIRS_UP_TO:
        return search(Stress(network))
    if (circle := _circle(network)) is not None:
        return circle
    stress = SparseStress(network)
    layouts = sparse_layouts(stress)
    network.report("free layout done")
    energy = total(stress, _vertex_crowding(network, layouts[-1]))
    return _in_cones(stress, energy, layouts, roots=1, steps=400)


def _circle(network: Network) -> Complexes | None:
    """A ring, as a convex polygon. No spanning tree in cones can close a circle."""
    from scipy.sparse.csgraph import depth_first_order

    lengths = network.lengths
    if (network.degree != 2).any() or lengths.min() ** 2 < network.rounding * network.n:
        return None
    matrix = network.length_matrix
    order = depth_first_order(matrix, 0, return_predecessors=False)
    z = np.empty(network.n, dtype=np.complex128)
    along = np.cumsum(matrix[np.roll(order, 1), order].A1)
    z[order] = np.exp(1j * tau * along / along[-1]) * along[-1] / tau
    return z


def search(stress: Stress) -> Complexes:
    """Mend a free layout. If that costs too much, try the other way, from cones."""
    network = stress.network
    n, is_tree = network.n, network.m < network.n
    starts = [free_layout(stress, k) for k in range(max(min(4, 600 // n, n // 3), 1))]
    network.report("free layout done")
    model = _model(stress, starts[0])

    free: list[Complexes] = []
    found: list[Complexes] = []
    for z in _distinct(model, starts)[:2]:
        free.append(_polished(model, z))
        if is_tree and n >= 100:  # Cones can draw it about as well, and sooner.
            continue
        if (mended := model.repair(free[-1])) is not None:
            found.append(mended)
        best = min(map(model.score, found), default=np.inf)
        if best <= _GOOD_ENOUGH * min(map(model.score, free)) + 1e-3:
            break
    else:
        z = _in_cones(stress, model.energy, free, roots=3, steps=150)
        found.append(z if is_tree or n > _RELEASE_UP_TO else model.release(z))
    return min(found, key=model.score)


def _polished(model: Model, z: Complexes) -> Complexes:
    """With room and few crossings; inflated too, if that leaves less to mend."""
    network = model.network
    z = untangled(model, model.relax(z, 20))
    if network.m < network.n or not (lacking := len(lacking_pairs(network, z))):
        return z
    other = untangled(model, model.relax(inflated(model.stress, z), 20))
    mended = lacking - len(lacking_pairs(network, other))
    return other if model.score(other) - model.score(z) < _LACKING * mended else z


def _model(stress: Stress, z: Complexes) -> Model:
    """Heed edges and crossings only where there is room to do something about them."""
    network = stress.network
    sample = slice(None, None, max(network.m // 500, 1))
    tail, head = network.tail[sample], network.head[sample]
    near: float = len(near_edges(z, tail, head, 0.75 * REACH * network.shortest)[0])
    near *= network.m / len(tail) / network.n
    if near > _CROWDED:
        return Model(stress, _vertex_crowding(network, z))
    tangle = crossings(z, network.tail, network.head).shape[1]
    price = min(_CROSSING, 0.7 * stress(z)[0] / max(tangle, 1))
    if network.m < network.n:  # Stress would fold the twigs against their branches.
        firmness = min(max(network.n / 50, 1), 10)
    else:  # Many near edges together must not outweigh the stress.
        firmness = 2 / max(near, 2)
    return Model(stress, Crowding(network, firmness=firmness), price=price)


def _vertex_crowding(network: Network, z: Complexes) -> Crowding:
    spacing = np.ptp(as_rows(z), axis=0).max() / np.sqrt(network.n)
    return Crowding(network, reach=min(REACH, spacing), sees_edges=False)


def _distinct(model: Model, layouts: list[Complexes]) -> list[Complexes]:
    """The best first, without those that are another one again."""
    if len(layouts) == 1:
        return layouts
    scores = np.array([model.score(z) for z in layouts])
    order = np.argsort(scores, kind="stable")
    new = np.diff(scores[order], prepend=-np.inf) > 0.01 * scores[order]
    return [layouts[i] for i in order[new]]


def _in_cones(
    stress: Stress | SparseStress,
    energy: Energy,
    layouts: list[Complexes],
    roots: int,
    steps: int,
) -> Complexes:
    """Try spanning trees from a few central vertices, and go on with the best."""
    network = stress.network
    central = np.argsort(stress.distance.sum(axis=1), kind="stable")
    central = central[network.degree[central] > 1][:roots]
    twists = (0, 1, -1) if network.m >= network.n else (0,)

    def around(z: Complexes, root: int) -> list[Cones]:
        return [Cones(network, outward_tree(network, z, root, t), z) for t in twists]

    trials = [cones for z in layouts for root in central for cones in around(z, root)]
    best = min(trials, key=lambda cones: cones.minimise(stress, 15))
    network.report("spanning tree chosen")
    # Where the best tree has bent the layout, other trees may now fit better.
    for _ in range(2 * (len(twists) > 1 and network.n >= 200)):
        z = descend(stress, best.points(), stress.precondition, 1, 0)
        trials = [best, *around(z, best.tree.node[0])]
        best = min(trials, key=lambda cones: cones.minimise(stress, 30))
        network.report("spanning tree improved")
    best.minimise(energy, steps)
    network.report("cones done")
    return best.points()
