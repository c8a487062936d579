"""Search for the best drawing of one connected network, for both stress methods.

A *strategy* is one way to make a valid drawing. That is a *monotone* one, in which a
path that keeps advancing in some direction joins every pair of vertices. For
``"planar-stress"`` it must also have no crossings. A strategy yields candidates as it
works, and the score of the objective ranks them. A lower score is better.

Each strategy has a *threshold*: it is worth running only while the best valid drawing
scores worse than that. Until it starts, the threshold is given. Afterwards it is the
score that the strategy is expected to end with, judging by its last candidate, plus a
margin. The search always advances the strategy with the lowest threshold, and stops
when the best valid drawing has reached all thresholds. All strategies share one budget
of work (work.py).

The strategies of ``"stress"`` are listed in `draw_from`. They begin at the *start*, a
layout of low stress that need not be monotone. The *repair* deforms it until it is.
That usually gives the best drawing, but it is slow and may fail. Drawing a spanning
tree in *cones*, which are disjoint intervals of directions, is quick and never fails.
If the start has an empty middle, or *hole*, the cones can also go round a cycle.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

from nx_monotone._types import Complexes
from nx_monotone.methods.engine import ALL_PAIRS_UP_TO
from nx_monotone.methods.engine.cone_trees import (
    best_cones,
    marked_edges,
    marked_points,
    previous_cones,
)
from nx_monotone.methods.engine.cycle_cones import around_hole
from nx_monotone.methods.engine.energy import FullStress, SampledStress, Stress
from nx_monotone.methods.engine.free_layout import free_layout, pivot_mds, restarts
from nx_monotone.methods.engine.network import Network
from nx_monotone.methods.engine.objective import Candidate, Objective, objective_for
from nx_monotone.methods.engine.relocation import untangled
from nx_monotone.methods.engine.repair import Repair
from nx_monotone.methods.engine.warm_start import MAX_STRESS, WarmStart

FIRST = 0
"""With this threshold, a strategy is started unless a valid drawing scores about 0."""
LAST_RESORT = math.inf
"""With this threshold, a strategy is started only if all others have failed."""
_MIN_GAIN = 0.04
"""A strategy goes on only if it is expected to win by this share of the score."""
_STAGNATION_COST = 0.8
"""That share grows by this times the share of the budget that has been spent since the
strategy last halved its violated pairs. So the others get their turn while a repair
stagnates, and it ends unless it would clearly beat them."""
_REPAIR_COST = 0.06
"""Repairing a candidate is expected to raise its score by this share, times
log(1 + violated pairs per vertex). With less, long repairs go on only to draw level.
With more, repairs are abandoned that would have won."""
_NEGLIGIBLE_SCORE = 1e-3
"""A drawing within this of a threshold has reached it, even if the threshold is 0."""

GOOD_ENOUGH = 1.15
"""No further strategy is started once a valid drawing scores within this factor of
`Start.z`, which need not be monotone. A repair that is expected to end above it has to
compete with the cones. With a larger factor, hopeless repairs therefore run for longer.
"""

_MAX_REPAIRED_TREE = 99
"""Trees with more vertices go straight to cones, which draw them as well and sooner."""


class Strategy(NamedTuple):
    name: str
    threshold: float
    """This applies until the strategy has started. Ties go by the order given."""
    candidates: Iterator[Candidate]
    """These come from a generator, so that no work is done until the search asks."""


class FreeStart(NamedTuple):
    """Hold the layouts that are computed before monotonicity is required.

    The initial positions influence at most their orientation.
    """

    stress: Stress
    smooth: Complexes
    """This is the layout of Pivot MDS."""
    z: Complexes
    """This layout has low stress."""
    initial: Complexes | None

    def warmed(self, max_stress: float = MAX_STRESS) -> WarmStart | None:
        """Return the warm start for the initial positions, if there are any."""
        if self.initial is None:
            return None
        return WarmStart(self.stress, self.initial, self.z, max_stress)


class Start(NamedTuple):
    """The start holds what all strategies for one network have in common."""

    objective: Objective
    z: Complexes
    """This layout has a low score, but need not be monotone."""
    guides: list[Complexes]
    """Spanning trees are grown along these layouts."""
    warm: WarmStart | None

    @property
    def anchored(self) -> WarmStart | None:
        """Return the warm start, if the objective holds the drawing near it."""
        return self.warm if self.warm and self.warm.anchor else None


def draw_network(network: Network, initial: Complexes | None) -> Complexes:
    """Return a monotone drawing, near the initial positions if there are any."""
    free = free_start(network, initial)
    return draw_from(prepare(free, free.warmed()))


def best_drawing(objective: Objective, strategies: list[Strategy]) -> Complexes:
    """Return the best valid drawing found. Some strategy must be sure to yield one."""
    best, best_score, work = None, math.inf, objective.network.work
    # For each strategy, this has its violated pairs and the work when they last halved.
    halved: dict[int, tuple[int, float]] = {}
    queue = sorted((strategy.threshold, i) for i, strategy in enumerate(strategies))
    while queue:
        threshold, i = heapq.heappop(queue)
        if best is not None and best_score <= threshold + _NEGLIGIBLE_SCORE:
            break
        objective.network.progress.report(strategies[i].name)
        if (candidate := next(strategies[i].candidates, None)) is None:
            continue
        score = objective.score(candidate.z)
        if not candidate.violations and (best is None or score < best_score):
            best, best_score = candidate.z, score
        per_vertex = candidate.violations / objective.network.n
        if i not in halved or 2 * candidate.violations <= halved[i][0]:
            halved[i] = candidate.violations, work.share
        gain = _MIN_GAIN + _STAGNATION_COST * (work.share - halved[i][1])
        threshold = score * (1 + gain + _REPAIR_COST * math.log1p(per_vertex))
        heapq.heappush(queue, (threshold, i))
    assert best is not None
    return best


def free_start(network: Network, initial: Complexes | None) -> FreeStart:
    """Lay the network out by Pivot MDS, and then minimise its stress."""
    is_large = network.n > ALL_PAIRS_UP_TO
    stress: Stress = SampledStress(network) if is_large else FullStress(network)
    smooth = pivot_mds(stress, initial)
    return FreeStart(stress, smooth, free_layout(stress, smooth, initial), initial)


def prepare(free: FreeStart, warm: WarmStart | None) -> Start:
    """Compute the objective and the start."""
    stress, smooth, z, initial = free
    z = warm.relaxed if warm else z
    objective = objective_for(stress, z, warm.anchor if warm else None)
    if isinstance(stress, SampledStress):
        return Start(objective, z, [smooth, z], warm)
    if not (warm and warm.anchor) and (others := restarts(stress, z, initial)):
        z = min(z, *others, key=objective.score)
    z = untangled(objective, objective.relax(z))
    return Start(objective, z, [z], warm)


def draw_from(start: Start) -> Complexes:
    """List the strategies that suit the network, and search them."""
    objective, network, warm = start.objective, start.objective.network, start.anchored
    good_enough = GOOD_ENOUGH * objective.score(start.z)
    strategies, repair = [], Repair(objective, start.z)
    if network.n <= (_MAX_REPAIRED_TREE if network.is_tree else ALL_PAIRS_UP_TO):
        strategies.append(Strategy("repair", FIRST, iter(repair)))
        # Positions that were not drawn in cones may come from a repair, to be resumed.
        if warm and marked_edges(network, warm.initial) is None:
            resumed = iter(Repair(objective, warm.points, resume=True))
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
    """Yield the best drawing of a spanning tree in cones.

    The tree is *marked* in the exact lengths of its edges, so that a later call can
    find it in the positions. Even an unfinished repair is a good guide, since it is
    nearer to monotone.
    """
    objective, warm = start.objective, start.anchored
    guides = start.guides if repair.z is start.z else [*start.guides, repair.z]
    previous = previous_cones(objective, warm) if warm else []
    yield Candidate(marked_points(best_cones(objective, guides, previous)))
