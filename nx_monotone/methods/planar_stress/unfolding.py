"""Improve a drawing that has no crossings, by steps that make none.

The energy is infinite wherever edges cross, and a logarithmic barrier keeps vertices
away from edges. *Unfolding* minimises that energy, which opens a cramped drawing such
as Tutte's. The *repair* then adds penalties to the same energy, until a monotone path
joins every pair.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import tau

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.geometry.segments import near_edges
from nx_monotone.methods.engine.crowding import CLEARANCE, EdgeCrowding, edge_density
from nx_monotone.methods.engine.lbfgs import (
    Energy,
    StiffEnergy,
    total,
)
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.engine.objective import MAX_EDGE_DENSITY, Candidate, Objective
from nx_monotone.methods.engine.orientation import rotation_system
from nx_monotone.methods.engine.relocation import worst_vertices
from nx_monotone.methods.engine.repair import Repair, remaining_violations

BARRIER_SOFTNESS = 1e-12
"""The cost of a vertex near an edge levels off only below this share of its clearance.
That is so small that `EdgeCrowding` acts as a barrier."""
LEAF_LENGTHS = 1, 0.3, 0.05
"""A leaf that is put in a new place is tried at these shares of its length, until it
crosses nothing. The energy lengthens it again."""
_STRENGTH_PER_VERTEX = 0.01
"""The barrier's strength is this times the number of vertices, but at least 1, so that
it keeps up with the stress."""
_STEPS_PER_PRECONDITIONER = 8
"""Unfolding runs in batches of this many steps. Each batch gets a new preconditioner,
because the narrow gaps between vertices and edges change."""
_STEP_TOLERANCE = 1e-4
"""A batch of unfolding ends early when two steps in a row each gain less than this
share of the energy."""
_BATCH_TOLERANCE = 0.003
"""Unfolding ends when a whole batch gains less than this share of the energy."""
_MAX_WORK = 0.07
"""Unfolding also ends once it has taken this share of the search's budget of work."""
_REPAIRS = 3
"""A repair is run at most this many times. It is restarted only if it fails with fewer
violated pairs (pairs without a monotone path) than vertices."""
_MAX_GAPS = 4
"""A leaf that is moved is tried in this many of the widest gaps between its parent's
other edges. Each try costs a search for violated pairs."""


def planar_objective(objective: Objective, z: Complexes) -> Objective:
    """Return the objective with crossings forbidden, and a barrier round each edge.

    The barrier asks for less clearance if z is very crowded, as it is round a hub.
    """
    network = objective.network
    overcrowding = max(edge_density(network, z) / MAX_EDGE_DENSITY, 1)
    strength = max(_STRENGTH_PER_VERTEX * network.n, 1)
    barrier = EdgeCrowding(
        network, CLEARANCE / overcrowding, strength, BARRIER_SOFTNESS
    )
    return with_barriers(objective, barrier)


def with_barriers(objective: Objective, *barriers: StiffEnergy) -> Objective:
    """Replace the objective's crowding by the barriers, and forbid crossings."""
    no_crossings = _forbidden(lambda z: objective.network.crossings(z).size > 0)
    energy = total(no_crossings, *barriers, objective.shape_energy)
    return replace(objective, energy=energy, barriers=barriers)


def _forbidden(is_bad: Callable[[Complexes], bool]) -> Energy:
    """Return an energy that is infinite for the bad drawings, and 0 for all others."""
    return lambda z: (np.inf if is_bad(z) else 0, np.zeros_like(z))


def is_plane(network: Network, z: Complexes) -> bool:
    """Return whether no edges cross or touch, by a margin that survives rounding."""
    if not np.isfinite(z).all() or network.crossings(z).size:
        return False
    margin = np.full(network.n, network.rounding)
    return not len(near_edges(z, network.tail, network.head, margin)[0])


def unfolded(objective: Objective, z: Complexes, steps: int) -> Complexes:
    """Minimise the energy of an objective with barriers, for at most so many steps.

    A long step could swing one edge over another and still end without a crossing. So
    steps that change the order of the edges round a vertex are rejected too.
    """
    network = objective.network
    rotation = rotation_system(network, z)
    reordered = _forbidden(lambda y: (rotation_system(network, y) != rotation).any())
    objective = replace(objective, energy=total(reordered, objective.energy))
    value = objective.energy(z)[0]
    if value == np.inf:
        return z
    limit = network.work.share + _MAX_WORK
    for steps_left in range(steps, 0, -_STEPS_PER_PRECONDITIONER):
        batch = min(steps_left, _STEPS_PER_PRECONDITIONER)
        z = objective.descend(z, batch, _STEP_TOLERANCE)
        previous, value = value, objective.energy(z)[0]
        if value > (1 - _BATCH_TOLERANCE) * previous or network.work.share > limit:
            break
    return z


def plane_repair(
    objective: Objective, z: Complexes, resume: bool = False
) -> Iterator[Candidate]:
    """Repair a plane drawing under an objective with barriers.

    A repair that fails with few violated pairs is usually stuck on one leaf that lies
    in the wrong face. So if the vertex in most violated pairs is a leaf, it is moved.
    The repair then starts again, which also clears any penalties that were in conflict.
    With ``resume``, z is an earlier result, and changes as little as it can.
    """
    network = objective.network
    for _ in range(_REPAIRS):
        repair = Repair(objective, z, resume, keep_plane=True)
        for candidate in repair:
            # The energy excludes crossings, but a result also needs a rounding margin.
            if candidate.violations or is_plane(network, candidate.z):
                yield candidate
            if not candidate.violations:
                return
        if network.work.is_spent():
            return
        violated = remaining_violations(network, repair.z)
        if len(violated) >= network.n:
            return
        z, worst = repair.z, worst_vertices(network, violated, 1)
        if (network.degree[worst] == 1).any():
            z = _with_leaf_moved(network, z, int(worst[0]))


def _with_leaf_moved(network: Network, z: Complexes, leaf: int) -> Complexes:
    """Move the leaf to another gap between its parent's edges, if it fits in one.

    It takes the gap that leaves the fewest violated pairs, even if they are more than
    now, since the repair has failed in its present gap.
    """
    (parent,) = network.neighbours(leaf)
    edge, others = z[leaf] - z[parent], np.setdiff1d(network.neighbours(parent), leaf)
    angles = np.sort(np.angle((z[others] - z[parent]) / edge) % tau)
    widths = np.diff(angles)
    bisectors = (angles[:-1] + widths / 2)[np.argsort(-widths)[:_MAX_GAPS]]
    drawings = []
    for bisector in bisectors:
        for length in LEAF_LENGTHS:
            moved = z.copy()
            moved[leaf] = z[parent] + length * edge * np.exp(1j * bisector)
            if is_plane(network, moved):
                drawings.append(moved)
                break
    return min(drawings, key=lambda y: len(remaining_violations(network, y)), default=z)
