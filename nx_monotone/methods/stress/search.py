"""The best-first search that chooses a drawing for both stress methods.

A *strategy* is one way to make a valid drawing: a monotone one, and for
``"planar-stress"`` one without crossings. It yields candidates as it works, and the
score of the objective ranks them.

Each strategy has a *threshold*: it is worth running only while the best valid drawing
scores worse than that. Until it starts, the threshold is given. Afterwards it is the
score that the strategy is expected to end with, judging by its last candidate. The
search always advances the strategy with the lowest threshold, and stops when the best
valid drawing has reached all thresholds. So a repair is abandoned when it cannot win,
and goes on for as long as it is ahead.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable
from typing import NamedTuple

from nx_monotone._types import Complexes
from nx_monotone.methods.stress.objective import Objective

FIRST = 0
"""The threshold of a strategy that is started unless a valid drawing scores about 0."""
LAST_RESORT = math.inf
"""The threshold of a strategy that is started only if all others have failed."""
_MIN_GAIN = 0.04
"""A strategy goes on only if it is expected to win by this share of the score."""
_REPAIR_COST = 0.06
"""Repairing a candidate is expected to raise its score by this share, times
log(1 + violated pairs per vertex). With less, long repairs go on only to draw level.
With more, repairs are abandoned that would have won."""
_NEGLIGIBLE_SCORE = 1e-3
"""A drawing within this of a threshold has reached it, even if the threshold is 0."""


class Candidate(NamedTuple):
    z: Complexes
    violations: int = 0
    """The number of pairs without a monotone path. With 0, the drawing is valid."""


class Strategy(NamedTuple):
    name: str
    threshold: float
    """The threshold before the strategy has started. Ties go by the order given."""
    candidates: Iterable[Candidate]
    """A generator, so that no work is done until the search asks for it."""


def best_drawing(objective: Objective, strategies: list[Strategy]) -> Complexes:
    """Return the best valid drawing found. Some strategy must be sure to yield one."""
    best, best_score = None, math.inf
    queue = [
        (s.threshold, i, s.name, iter(s.candidates)) for i, s in enumerate(strategies)
    ]
    heapq.heapify(queue)
    while queue:
        threshold, i, name, candidates = heapq.heappop(queue)
        if best is not None and best_score <= threshold + _NEGLIGIBLE_SCORE:
            break
        objective.network.progress.report(name)
        if (candidate := next(candidates, None)) is None:
            continue
        score = objective.score(candidate.z)
        if not candidate.violations and (best is None or score < best_score):
            best, best_score = candidate.z, score
        per_vertex = candidate.violations / objective.network.n
        threshold = score * (1 + _MIN_GAIN + _REPAIR_COST * math.log1p(per_vertex))
        heapq.heappush(queue, (threshold, i, name, candidates))
    assert best is not None
    return best
