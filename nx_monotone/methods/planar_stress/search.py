"""The search for a crossing-free drawing. It follows the list in docs/stress.md."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from ..._types import Complexes
from ..._warn import warn
from ...geometry.nearby import as_complex
from ...trees.forest import Forest
from ..planar import draw_from
from ..planar.legibility import squared
from ..stress.energies.crowding import EdgeCrowding
from ..stress.energies.stress import Stress
from ..stress.network import Network
from ..stress.objective import Objective
from ..stress.orientation import aligned
from ..stress.repair import is_mended, repair
from ..stress.search import draw_network
from ..stress.start import free_starts
from .embeddings import Embedding, embeddings
from .order import Order
from .traced import traced_embedding
from .tutte import tutte_drawings
from .uncrossed import guarded, is_clear, unfolded, without_crossings

_GOOD_STUCK_WEIGHT = 1000
_ENOUGH = 1.15
"""No start is worth mending if the best drawing so far is within this of its score."""
_MOST_EMBEDDINGS, _EMBEDDING_EFFORT = 6, 600
_MOST_MENDED, _MENDING_EFFORT = 3, 400
_TRIAL_STEPS, _MOST_STEPS, _UNFOLDING_EFFORT = 24, 200, 40_000
"""An effort is a count times the nodes: larger networks get fewer tries and steps."""
_POOR = 2
"""A drawing whose score is so many times that of its start may lose to the wedge."""
_WEDGES = 3
_WEDGE_REACH, _WEDGE_FIRMNESS, _WEDGE_SOFTNESS = 0.2, 5, 1e-12
"""A wedge is too tight to keep the usual room in."""
_CONVEX_BONUS = 1.25
"""People draw a wheel round. Stress would rather crinkle its rim, but not by much."""
_ENOUGH = 1.4


def draw_planar_network(network: Network) -> Complexes:
    if network.is_tree:  # A monotone tree has no crossings.
        return draw_network(network)
    stress = Stress(network)
    free, layouts = free_starts(stress)
    guide = next(layouts)
    objective = without_crossings(free, guide)
    enough = _ENOUGH * free.score(guide)

    found = mended(objective, guide) if is_clear(network, guide) else []
    if min(map(free.score, found), default=np.inf) > enough:
        found = _from_embeddings(objective, guide, found)
    z = min(found, key=objective.score)
    return _convex_if_close(stress, z)


def mended(objective: Objective, z: Complexes) -> list[Complexes]:
    z, lacking = repair(objective, z, _STUCK_WEIGHT)
    return [z] if not lacking and is_clear(objective.network, z) else []


def _from_embeddings(
    objective: Objective, guide: Complexes, found: list[Complexes]
) -> list[Complexes]:
    """Draw a few embeddings without crossings, and mend the most promising."""
    network, score = objective.network, objective.score
    count = _within(_EMBEDDING_EFFORT, network, 1, _MOST_EMBEDDINGS)
    traced = traced_embedding(network, guide)
    tried = list(
        islice(
            chain([traced] if traced else [], embeddings(network, guide, count)), count
        )
    )
    starts = [
        (unfolded(objective, aligned(start, guide), _TRIAL_STEPS), start, embedding)
        for embedding in tried
        if (start := _first_drawing(objective.stress, embedding)) is not None
    ]
    starts.sort(key=lambda start: score(start[0]))
    network.report("embedding chosen")

    found = list(found)
    steps = _within(_UNFOLDING_EFFORT, network, _TRIAL_STEPS, _MOST_STEPS)
    for z, start, _ in starts[: _within(_MENDING_EFFORT, network, 1, _MOST_MENDED)]:
        if found and min(map(score, found)) < _GOOD_ENOUGH * score(z):
            break
        found += mended(objective, unfolded(objective, z, steps)) or [
            start
        ] * is_mended(network, start)
    if not found or (starts and min(map(score, found)) > _POOR * score(starts[0][0])):
        wedge = _opened_wedge(objective, starts[0][2] if starts else tried[0], steps)
        if not found or score(wedge) < min(map(score, found)):
            warn(
                f"method='planar-stress' found no even drawing for a component of "
                f"{network.n:,} nodes, which is drawn as a cramped wedge; method='stress' "
                "will read better, at the cost of a few crossings"
            )
            return [wedge]
    return found


def _within(effort: int, network: Network, least: int, most: int) -> int:
    return min(max(effort // network.n, least), most)


def _first_drawing(stress: Stress, embedding: Embedding) -> Complexes | None:
    """Tutte's drawings can shrink deep parts beyond floats; a wedge does not."""
    scaled = map(stress.best_scaled, tutte_drawings(embedding))
    wedges = (z for z, _ in _wedges(stress, embedding))
    return next((z for z in chain(scaled, wedges) if is_clear(stress.network, z)), None)


def _opened_wedge(objective: Objective, embedding: Embedding, steps: int) -> Complexes:
    """The last resort: the wedge of "planar", opened by steps that keep it valid."""
    network = objective.network
    wedges = _wedges(objective.stress, embedding)
    wedge, tree = min(wedges, key=lambda wedge: objective.score(wedge[0]))
    crowding = EdgeCrowding(network, _WEDGE_REACH, _WEDGE_FIRMNESS, _WEDGE_SOFTNESS)
    z = unfolded(guarded(objective, Order(network, tree), crowding), wedge, steps)
    network.report("wedge opened")
    return z if is_clear(network, z) else wedge


def _wedges(stress: Stress, embedding: Embedding) -> Iterator[tuple[Complexes, Forest]]:
    """From the most central vertices of the outer face."""
    rotation, remoteness = embedding.rotation, stress.distance.sum(axis=1)
    darts = sorted(embedding.outer_face(), key=lambda dart: remoteness[dart[0]])
    for v, w in darts[:_WEDGES]:
        tree, points, _ = draw_from(rotation, v, rotation[v].index(w))
        yield stress.best_scaled(tree.by_node(as_complex(squared(points)))), tree


def _convex_if_close(stress: Stress, z: Complexes) -> Complexes:
    network = stress.network
    if (
        network.degree.min() < 3
        or network.sizes is not None
        or network.given is not None
    ):
        return z
    convex = _first_drawing(stress, next(embeddings(network, z, 1)))
    if (
        convex is None
        or stress(convex)[0] > _CONVEX_BONUS * stress(stress.best_scaled(z))[0]
    ):
        return z
    return convex if is_mended(network, convex) else z
