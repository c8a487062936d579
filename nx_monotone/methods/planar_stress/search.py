"""The search for a crossing-free drawing. It follows the list in docs/stress.md."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone._warn import warn
from nx_monotone.geometry.forest import Forest
from nx_monotone.geometry.points import as_complex
from nx_monotone.methods.planar import draw_from
from nx_monotone.methods.planar.legibility import squared
from nx_monotone.methods.planar_stress.embeddings import embeddings
from nx_monotone.methods.planar_stress.faces import Embedding
from nx_monotone.methods.planar_stress.given import HOLDS, draw_tree, in_given_embedding
from nx_monotone.methods.planar_stress.order import Order
from nx_monotone.methods.planar_stress.rerouted import rerouted_embeddings
from nx_monotone.methods.planar_stress.traced import traced_embedding
from nx_monotone.methods.planar_stress.tutte import tutte_drawings
from nx_monotone.methods.planar_stress.uncrossed import (
    HARD,
    guarded,
    is_clear,
    mended,
    unfolded,
    without_crossings,
)
from nx_monotone.methods.stress.energies.crowding import EdgeCrowding
from nx_monotone.methods.stress.energies.stress import Stress
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.objective import Objective
from nx_monotone.methods.stress.orientation import aligned
from nx_monotone.methods.stress.repair import count_lacking
from nx_monotone.methods.stress.start import free_starts

_NEARLY_FREE = 1.4
"""Times the free layout's score. Within it, no other embedding is tried."""
_MOST_EMBEDDINGS, _EMBEDDING_EFFORT = 6, 1200
_MOST_MENDED, _MENDING_EFFORT = 3, 400
_TRIAL_STEPS, _MOST_STEPS, _UNFOLDING_EFFORT = 24, 200, 40_000
"""An effort is a count times the nodes: larger networks get fewer tries and steps.

With two embeddings, stress at mid size is 5% higher; with only the trial steps, 13%.
With half the embeddings, more thinned hexagonal lattices end in the wedge.
"""
_WEDGES = 3
_WEDGE_REACH, _WEDGE_FIRMNESS = 0.2, 5
"""A wedge is too tight to keep the usual room in."""
_CONVEX_BONUS = 1.25
"""People draw a wheel round. Stress would rather crinkle its rim, but not by much."""


def draw_planar_network(network: Network) -> Complexes:
    if network.is_tree:
        return draw_tree(network)
    stress = Stress(network)
    free, starts = free_starts(stress, HOLDS)
    guide = next(starts)
    convex = _convex(stress, guide)
    if convex is not None and _is_close(stress, convex, guide):
        return convex

    found, is_settled = in_given_embedding(stress, free, guide)
    if is_settled:
        return found[0]
    objective = without_crossings(free, guide)
    if is_clear(network, guide):
        found += mended(objective, guide)
    if min(map(free.score, found), default=np.inf) > _NEARLY_FREE * free.score(guide):
        found = _from_embeddings(stress, objective, guide, found)
    z = min(found, key=objective.score)
    return convex if convex is not None and _is_close(stress, convex, z) else z


def _from_embeddings(
    stress: Stress, objective: Objective, guide: Complexes, found: list[Complexes]
) -> list[Complexes]:
    """Draw a few embeddings without crossings, and mend them by their promise."""
    network, score = objective.network, objective.score
    tried = _embeddings_to_try(objective, guide)
    starts = [
        (unfolded(objective, aligned(first, guide), _TRIAL_STEPS), embedding)
        for embedding in tried
        if (first := _first_drawing(stress, embedding)) is not None
    ]
    starts.sort(key=lambda start: score(start[0]))
    network.report("embedding chosen")

    steps = _within(_UNFOLDING_EFFORT, network, _TRIAL_STEPS, _MOST_STEPS)
    for z, embedding in starts[: _within(_MENDING_EFFORT, network, 1, _MOST_MENDED)]:
        z = unfolded(objective, z, steps)
        if score(z) >= min(map(score, found), default=np.inf):
            continue  # Mending only adds to that.
        more = mended(objective, z)
        if not more and (tutte := _monotone_tutte(stress, embedding)) is not None:
            more = [aligned(tutte, guide)]
        found = found + more
        # Against a hold, promise says less: mending all saves maps 5% of movement.
        if more and objective.old is None:
            break
    if found:
        return found
    if network.given is not None:  # A fresh search may still avoid the wedge.
        return [aligned(draw_planar_network(replace(network, given=None)), guide)]
    wedge = _opened_wedge(
        stress, objective, starts[0][1] if starts else tried[0], steps
    )
    warn(
        "method='planar-stress' found no even drawing for a component of "
        f"{network.n:,} nodes, which is drawn as a cramped wedge; method='stress' "
        "will read better, at the cost of some crossings"
    )
    return [aligned(wedge, guide)]


def _embeddings_to_try(objective: Objective, guide: Complexes) -> list[Embedding]:
    network, old = objective.network, objective.old
    count = _within(_EMBEDDING_EFFORT, network, 1, _MOST_EMBEDDINGS)
    every = chain(
        () if old is None else rerouted_embeddings(network, old),
        [traced_embedding(network, guide)],
        embeddings(network, guide, count),
    )
    return list(islice(filter(None, every), count))


def _within(effort: int, network: Network, least: int, most: int) -> int:
    return min(max(effort // network.n, least), most)


def _first_drawing(stress: Stress, embedding: Embedding) -> Complexes | None:
    """Tutte's drawings can shrink deep parts beyond floats; a wedge does not."""
    scaled = map(stress.best_scaled, tutte_drawings(embedding))
    wedges = (z for z, _ in _wedges(stress, embedding))
    return next((z for z in chain(scaled, wedges) if is_clear(stress.network, z)), None)


def _opened_wedge(
    stress: Stress, objective: Objective, embedding: Embedding, steps: int
) -> Complexes:
    """The last resort: the wedge of "planar", opened by steps that keep it valid."""
    network = objective.network
    wedges = _wedges(stress, embedding)
    wedge, tree = min(wedges, key=lambda wedge: objective.score(wedge[0]))
    crowding = EdgeCrowding(network, _WEDGE_REACH, _WEDGE_FIRMNESS, HARD)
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


def _convex(stress: Stress, guide: Complexes) -> Complexes | None:
    """Tutte's drawing, where it is monotone as it stands and the caller has no say."""
    network = stress.network
    if (
        network.degree.min() < 3
        or network.sizes is not None
        or network.given is not None
    ):
        return None
    return _monotone_tutte(stress, next(embeddings(network, guide, 1)))


def _monotone_tutte(stress: Stress, embedding: Embedding) -> Complexes | None:
    network, z = stress.network, stress.best_scaled(next(tutte_drawings(embedding)))
    return z if is_clear(network, z) and not count_lacking(network, z) else None


def _is_close(stress: Stress, convex: Complexes, z: Complexes) -> bool:
    return stress(convex)[0] <= _CONVEX_BONUS * stress(stress.best_scaled(z))[0]
