"""The search for a natural, monotone and crossing-free drawing of one network."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from ..._types import Complexes
from ...geometry.nearby import as_complex
from ...trees.forest import Forest
from ..planar import draw_from
from ..planar.legibility import squared
from ..stress.energies.stress import Stress
from ..stress.network import Network
from ..stress.repair.detours import lacking_pairs
from ..stress.search import natural, search
from ..stress.start.free import free_layout
from .embeddings import Embedding, embeddings
from .guard import PlanarModel
from .order import Order
from .tutte import tutte_drawings

_FULL_SEARCH_UP_TO = 150
"""Beyond this, a network is rarely free of crossings once it is bent."""
_GOOD_ENOUGH = 1.15
"""No start is worth mending if the best drawing so far is within this of its score."""
_POOR = 2
"""A drawing whose score is so many times that of its start may lose to the wedge."""
_CONVEX_BONUS = 1.25
"""People draw a wheel round. Stress would rather crinkle its rim, but not by much."""


def natural_planar(network: Network) -> Complexes:
    if network.m < network.n:  # A monotone tree has no crossings.
        return natural(network)
    model = PlanarModel(Stress(network))
    stress = model.stress
    guide = (
        search(stress) if network.n <= _FULL_SEARCH_UP_TO else free_layout(stress, 0)
    )
    z = model.repair(guide) if model.is_clear(guide) else None
    if z is None:
        z = _from_embeddings(model, guide)
    if network.degree.min() >= 3 and network.sizes is None:
        convex = next(_starts(model, next(embeddings(network, z, 1))), z)
        nearly = stress(convex)[0] <= _CONVEX_BONUS * stress(_fitted(stress, z))[0]
        if nearly and not len(lacking_pairs(network, convex)):
            return convex
    return z


def _from_embeddings(model: PlanarModel, guide: Complexes) -> Complexes:
    """Draw a few embeddings without crossings, and mend the most promising."""
    network = model.network
    tried = list(embeddings(network, guide, min(max(600 // network.n, 1), 6)))
    starts = [
        (model.relax(start, 24), start, embedding)
        for embedding in tried
        for start in islice(_starts(model, embedding), 1)
    ]
    starts.sort(key=lambda start: model.score(start[0]))
    network.report("embedding chosen")

    found: list[Complexes] = []
    for z, start, _ in starts[: min(max(400 // network.n, 1), 3)]:
        if found and min(map(model.score, found)) < _GOOD_ENOUGH * model.score(z):
            break
        mended = model.repair(model.relax(z, _steps(network)))
        if mended is None and not len(lacking_pairs(network, start)):
            mended = model.release(start)
        if mended is not None and model.is_clear(mended):
            found.append(mended)
    if not found or min(map(model.score, found)) > _POOR * model.score(starts[0][0]):
        found.append(_unfolded(model, starts[0][2] if starts else tried[0]))
    return min(found, key=model.score)


def _steps(network: Network) -> int:
    """Fewer in a large network, where each costs more, to bound the effort."""
    return min(200, max(40_000 // network.n, 24))


def _starts(model: PlanarModel, embedding: Embedding) -> Iterator[Complexes]:
    """Tutte's drawings can shrink deep parts beyond floats; a wedge does not."""
    fitted = (_fitted(model.stress, z) for z in tutte_drawings(embedding))
    wedges = (z for z, _ in _wedges(model.stress, embedding))
    return filter(model.is_clear, chain(fitted, wedges))


def _unfolded(model: PlanarModel, embedding: Embedding) -> Complexes:
    """The last resort: the wedge of "planar", opened by steps that keep it valid."""
    network, stress = model.network, model.stress
    wedge, tree = min(_wedges(stress, embedding), key=lambda w: model.score(w[0]))
    z = PlanarModel(stress, Order(network, tree, wedge)).relax(wedge, _steps(network))
    network.report("wedge unfolded")
    if network.n <= _FULL_SEARCH_UP_TO:
        z = model.release(z, times=3)
    return z if model.is_clear(z) else wedge


def _wedges(stress: Stress, embedding: Embedding) -> Iterator[tuple[Complexes, Forest]]:
    """From the most central vertices of the outer face."""
    rotation, remoteness = embedding.rotation, stress.distance.sum(axis=1)
    for v, w in sorted(embedding.outer_face(), key=lambda dart: remoteness[dart[0]])[
        :3
    ]:
        tree, points, _ = draw_from(rotation, v, rotation[v].index(w))
        yield _fitted(stress, tree.by_node(as_complex(squared(points)))), tree


def _fitted(stress: Stress, z: Complexes) -> Complexes:
    """At the scale that gives the least stress."""
    ratio = np.abs(z[:, None] - z) * stress.closeness
    scaled: Complexes = z * (ratio.sum() / np.vdot(ratio, ratio))
    return scaled
