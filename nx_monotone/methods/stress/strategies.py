"""The strategies of the method ``"stress"`` for one connected network.

All start from a free layout, or from the caller's positions. Repairing that layout
usually gives the best drawing, but it is slow and may fail. Drawing a spanning tree in
cones is quick and always succeeds. `search` decides how far each is pursued.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from nx_monotone._types import Complexes
from nx_monotone.methods.stress import ALL_PAIRS_UP_TO
from nx_monotone.methods.stress.cone_trees import best_cones
from nx_monotone.methods.stress.cycle_cones import around_hole
from nx_monotone.methods.stress.energy import FullStress, SampledStress, Stress
from nx_monotone.methods.stress.free_layout import free_layout, pivot_mds, restarts
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective, objective_for
from nx_monotone.methods.stress.previous_cones import (
    marked_edges,
    marked_points,
    previous_cones,
)
from nx_monotone.methods.stress.relocation import untangled
from nx_monotone.methods.stress.repair import Repair
from nx_monotone.methods.stress.search import FIRST, Candidate, Strategy, best_drawing
from nx_monotone.methods.stress.warm_start import MAX_STRESS, WarmStart

GOOD_ENOUGH = 1.15
"""No further strategy is started once a valid drawing scores within this factor of
`Start.z`, which need not be monotone. With a larger factor, cones are tried too late to
cut a repair short."""
_MAX_REPAIRED_TREE = 99
"""Trees with more vertices go straight to cones, which draw them as well and sooner."""


class Start(NamedTuple):
    """What the strategies have in common."""

    objective: Objective
    z: Complexes
    """A layout with a low score that need not be monotone."""
    guides: list[Complexes]
    """The layouts along which spanning trees are grown."""
    warm: WarmStart | None

    @property
    def anchored(self) -> WarmStart | None:
        """The warm start, if the objective holds the drawing near it."""
        return self.warm if self.warm and self.warm.anchor else None


def draw_network(network: Network, initial: Complexes | None) -> Complexes:
    """Return a monotone drawing, near the initial positions if there are any."""
    return draw_from(prepare(network, initial))


def prepare(
    network: Network, initial: Complexes | None, max_stress: float = MAX_STRESS
) -> Start:
    """Compute the objective and the start. ``max_stress`` is as in `WarmStart`."""
    is_large = network.n > ALL_PAIRS_UP_TO
    stress: Stress = SampledStress(network) if is_large else FullStress(network)
    smooth = pivot_mds(stress, initial)
    z, warm = free_layout(stress, smooth, initial), None
    if initial is not None:
        warm = WarmStart(stress, initial, z, max_stress)
        z = warm.relaxed
    objective = objective_for(stress, z, warm.anchor if warm else None)
    if is_large:
        return Start(objective, z, [smooth, z], warm)
    others = [] if warm and warm.anchor else restarts(stress, z, initial)
    if others:
        z = min(z, *others, key=objective.score)
    z = untangled(objective, objective.relax(z))
    return Start(objective, z, [z], warm)


def draw_from(start: Start) -> Complexes:
    """List the strategies that suit the network, and search them."""
    objective, network, warm = start.objective, start.objective.network, start.anchored
    good_enough = GOOD_ENOUGH * objective.score(start.z)
    strategies, repair = [], Repair(objective, start.z)
    if network.n <= (_MAX_REPAIRED_TREE if network.is_tree else ALL_PAIRS_UP_TO):
        strategies.append(Strategy("repair", FIRST, repair))
        if warm and marked_edges(network, warm.initial) is None:
            resumed = Repair(objective, warm.points, resume=True)
            strategies.append(Strategy("resumed repair", good_enough, resumed))
    strategies.append(Strategy("cones round a hole", good_enough, _around_hole(start)))
    strategies.append(Strategy("cones", good_enough, _in_cones(start, repair)))
    return best_drawing(objective, strategies)


def _around_hole(start: Start) -> Iterator[Candidate]:
    """Yield a drawing round a hole in the layout, if it has one."""
    guide = start.anchored.points if start.anchored else start.guides[0]
    if (z := around_hole(start.objective, guide)) is not None:
        yield Candidate(z)


def _in_cones(start: Start, repair: Repair) -> Iterator[Candidate]:
    """Yield the best drawing of a spanning tree in cones, with that tree marked.

    Even an unfinished repair is a good guide, since it is nearer to monotone.
    """
    objective, warm = start.objective, start.anchored
    guides = start.guides if repair.z is start.z else [*start.guides, repair.z]
    previous = previous_cones(objective, warm) if warm else []
    yield Candidate(marked_points(best_cones(objective, guides, previous)))
