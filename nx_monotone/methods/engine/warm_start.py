"""Start from the caller's positions, and stay near them.

An *anchor* adds a penalty on the *movement* to the energy. Movement is the root mean
square distance between two drawings, after each has been centred and scaled to a root
mean square radius of 1. The penalty depends on what the positions are:

- A map, which has edges of very uneven lengths, keeps its shape at any stress.
- An earlier drawing moves only for a clear gain. If that leaves much more stress than
  a free layout has, it may move a bounded distance for nothing, so that a series of
  edits does not degrade it. If that is not enough, it gets a weak anchor, or none.
- Arbitrary positions, such as random ones, get no anchor.
"""

from __future__ import annotations

from collections.abc import Callable
from math import exp, log1p, sqrt, tau
from typing import TypeAlias

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.geometry.points import is_flat
from nx_monotone.methods.engine.energy import Stress
from nx_monotone.methods.engine.lbfgs import minimise, total
from nx_monotone.methods.engine.network import Network, sum_at

Penalty: TypeAlias = Callable[[float], tuple[float, float]]
"""A penalty maps the movement to a cost and its slope. `Anchor` scales both."""

_MAX_FIRM_STRESS = 1.2
"""If `firm_penalty` leaves an earlier drawing with more than this many times a free
layout's stress, `loose_penalty` is tried instead."""
MAX_STRESS = 1.4
"""By default, an earlier drawing gets no anchor if even the weakest leaves it with more
than this many times a free layout's stress."""
_FREE_MOVEMENT = 0.175
"""`loose_penalty` allows this much movement at almost no cost. With less, a series of
edits degrades the drawing."""
_STEEP_SLOPE = 10
"""The penalty has this slope beyond `_FREE_MOVEMENT`. A slope that kept rising would
crumple the drawings that have to move further later, when all their paths are
straightened.
"""
_WEAK_SHARE = 0.15
"""The last anchor that is tried has this share of the others' strength. Without it,
more edits rearrange the whole picture."""
_CORNER_WIDTH = 0.01
"""The corner at `_FREE_MOVEMENT` is smoothed over this much movement."""
_LINEAR_SLOPE = 1.2
"""`firm_penalty` and `map_penalty` charge this much per unit of movement, however
small. A smaller slope moves pictures for slight gains."""
_MAP_CUBIC = 28
"""`map_penalty` gives the cubed movement this weight. With less, a map loses its shape.
With more, its dense parts stay crowded.
"""
_SMOOTHING = 0.02
"""The movement is smoothed below this value, since it has no gradient at 0."""
_NEGLIGIBLE_STRESS = 0.005
"""`_comparable_stress` adds this for each pair, so that differences too small to see do
not decide on an anchor."""
_ARBITRARY_EDGE_LENGTH = 1.6
"""Positions are arbitrary if, at the same radius, their edges are this many times as
long as those of a free layout."""
_MAP_UNEVENNESS = 0.25
"""Positions are a map if the median absolute deviation of the logarithms of the edge
lengths exceeds this. Layouts of networks lie below it, and geographic maps above."""
_JITTER = 1e-9
"""All vertices move by this share of an edge, so that they can leave a common point or
line. Much more would change the order of the siblings in a large tree."""
_NEW_VERTEX_JITTER = 0.1
"""New vertices move by this share of an edge, which parts new siblings."""
_STEPS = 20
"""An anchor is tried with at most this many steps of descent."""
_TOLERANCE = 1e-3
"""The trial of an anchor stops when steps gain less than this share of the energy."""


class WarmStart:
    """Complete the caller's positions for one network, and choose an anchor for them.

    ``initial`` has a mean of 0 and a root mean square of 1, with NaN for the new
    vertices. ``free`` is a free layout, which sets the standard for the stress. The
    anchors are tried from firm to weak, each by a short descent. If even the weakest
    leaves more than ``max_stress`` times that stress, there is none. A map is always
    anchored.
    """

    def __init__(
        self,
        stress: Stress,
        initial: Complexes,
        free: Complexes,
        max_stress: float,
    ) -> None:
        self.initial = initial
        self.points = completed(stress, initial)
        """The positions are in the network's units here, with the new vertices."""
        self.anchor: Anchor | None = None
        """There is no anchor if the positions are not worth keeping."""
        self.relaxed = free
        """This layout minimises the stress plus the anchor."""
        if _is_arbitrary(stress.network, initial, free):
            return
        free_stress = _comparable_stress(stress, free)
        # Each anchor comes with the most stress that it may leave, over free_stress.
        if _is_map(stress.network, self.points):
            choices = [(Anchor(initial, map_penalty, free_stress), np.inf)]
        else:
            choices = [
                (Anchor(initial, firm_penalty, free_stress), _MAX_FIRM_STRESS),
                (Anchor(initial, loose_penalty, free_stress), max_stress),
                (Anchor(initial, loose_penalty, _WEAK_SHARE * free_stress), max_stress),
            ]
        for anchor, limit in choices:
            energy = total(stress, anchor)
            z = minimise(energy, self.points, stress.precondition, _STEPS, _TOLERANCE)
            if _comparable_stress(stress, z) <= limit * free_stress:
                self.anchor, self.relaxed = anchor, z
                break


class Anchor:
    """Charge ``strength * penalty(movement)`` for the vertices that have positions."""

    def __init__(self, initial: Complexes, penalty: Penalty, strength: float) -> None:
        self._known = np.flatnonzero(~np.isnan(initial))
        self._unit_initial = initial[self._known] / sqrt(len(self._known))
        self._penalty, self._strength = penalty, strength

    def __call__(self, z: Complexes) -> tuple[float, Complexes]:
        centred = z[self._known]
        centred -= centred.sum() / len(centred)
        norm = sqrt(np.vdot(centred, centred).real)
        cosine = float(np.vdot(centred, self._unit_initial).real) / norm
        movement = sqrt(2 - 2 * cosine + _SMOOTHING**2)
        cost, slope = self._penalty(movement)
        slope *= self._strength / (movement * norm)
        gradient = np.zeros(len(z), dtype=np.complex128)
        gradient[self._known] = slope * (cosine / norm * centred - self._unit_initial)
        return self._strength * cost, gradient


def map_penalty(movement: float) -> tuple[float, float]:
    """Rise as a cube, so that a map opens up where it is dense but keeps its shape."""
    cost = _LINEAR_SLOPE * (movement - _SMOOTHING) + _MAP_CUBIC * movement**3
    return cost, _LINEAR_SLOPE + 3 * _MAP_CUBIC * movement**2


def loose_penalty(movement: float) -> tuple[float, float]:
    """Cost nothing up to `_FREE_MOVEMENT`, and rise steeply beyond it."""
    beyond = exp((movement - _FREE_MOVEMENT) / _CORNER_WIDTH)
    cost = _STEEP_SLOPE * _CORNER_WIDTH * log1p(beyond)
    return cost, _STEEP_SLOPE * beyond / (1 + beyond)


def firm_penalty(movement: float) -> tuple[float, float]:
    """Add a linear cost to `loose_penalty`, so that a slight gain moves nothing."""
    cost, slope = loose_penalty(movement)
    return cost + _LINEAR_SLOPE * (movement - _SMOOTHING), slope + _LINEAR_SLOPE


def completed(stress: Stress, initial: Complexes, leaf_length: float = 1) -> Complexes:
    """Scale the initial positions to the network's units, and add the new vertices.

    A new vertex goes to the centroid of its placed neighbours. If it has only one, it
    goes ``leaf_length`` times its shortest edge further from the origin.
    """
    network = stress.network
    tails, heads = network.darts
    drawn = np.abs(network.vectors(initial))
    if (is_drawn := drawn > _JITTER).any():  # Shorter edges count as collapsed.
        z = initial * network.lengths[is_drawn].sum() / drawn[is_drawn].sum()
    else:
        z = initial * network.diameter / 2
    turns = np.random.default_rng(0).random(network.n)
    noise = network.local_scale * np.exp(1j * tau * turns)
    while (is_new := np.isnan(z)).any():
        to_new = is_new[heads] & ~is_new[tails]
        count = np.bincount(heads[to_new], minlength=network.n)
        v = np.flatnonzero(count)
        centroid = sum_at(heads[to_new], z[tails[to_new]], network.n)[v] / count[v]
        outwards = network.local_scale[v] * np.exp(1j * np.angle(centroid))
        offset = (count[v] == 1) * outwards + _NEW_VERTEX_JITTER * noise[v]
        z[v] = centroid + leaf_length * offset
    return stress.best_scaled(z + _JITTER * noise)


def _comparable_stress(stress: Stress, z: Complexes) -> float:
    """Estimate the full stress of z at its best scale, from exact distances alone.

    In a large network, those are the distances to some landmarks. The value of its
    stress is of no use here, since it favours the layout that was fitted to its sample
    of pairs.
    """
    distance = stress.distance
    # Each column holds the distances from one vertex, which is where the column is 0.
    column_vertices, is_pair = distance.argmin(axis=0), distance > 0
    ratio = np.abs(z[:, None] - z[column_vertices])[is_pair] / distance[is_pair]
    per_pair = 1 - ratio.mean() ** 2 / (ratio**2).mean()
    return float(per_pair + _NEGLIGIBLE_STRESS) * len(z) ** 2 / 2


def _is_arbitrary(network: Network, initial: Complexes, free: Complexes) -> bool:
    """Return whether the positions flatten the network, or ignore its edges."""
    if is_flat(initial) and not is_flat(free):
        return True
    drawn = np.abs(network.vectors(initial))
    is_old = ~np.isnan(drawn)
    natural = np.abs(network.vectors(free))[is_old] / free[~np.isnan(initial)].std()
    return bool(drawn[is_old].sum() > _ARBITRARY_EDGE_LENGTH * natural.sum())


def _is_map(network: Network, z: Complexes) -> bool:
    """Return whether the edges of z are stretched as unevenly as those of a map."""
    stretch = np.log(np.abs(network.vectors(z)) / network.lengths)
    return bool(np.median(np.abs(stretch - np.median(stretch))) > _MAP_UNEVENNESS)
