"""Compute a *free layout*, which has low stress and is under no other constraint.

It starts from Pivot MDS (Brandes and Pich), which is classical scaling from the
distances to some of the vertices, and then minimises the stress. That is *full* if it
sums over all pairs of vertices. In a large network it is *sampled*, and knows the
distances to a few landmarks only.
"""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes
from nx_monotone.geometry.points import as_complex
from nx_monotone.methods.engine.energy import FullStress, Stress
from nx_monotone.methods.engine.lbfgs import minimise
from nx_monotone.methods.engine.orientation import aligned, upright

_PIVOTS = 60
"""With full stress, Pivot MDS reads the distances to at least this many vertices, if
there are so many. With sampled stress it reads those to the landmarks.
"""
_JITTER = 0.05
"""Random offsets of this many edge lengths separate the vertices that have the same
distances to all pivots, such as sibling leaves.
"""
_SAMPLED_JITTER = 1e-3
"""With sampled stress, the random offsets are only this many edge lengths. Larger
offsets would survive the descent, and ripple a lattice.
"""
_STEPS = 30
"""The descent on the full stress takes at most this many steps."""
_SAMPLED_STEPS = 100
"""The descent on the sampled stress, whose preconditioner is weak, takes at most this
many steps.
"""
_TOLERANCE = 1e-3
"""The descent on the full stress stops when steps gain less than this share of it."""
_SAMPLED_TOLERANCE = 1e-4
"""The descent on the sampled stress, whose steps are small, stops when they gain less
than this share of it."""
_MIN_RESTARTED_VERTICES = 60
"""Smaller networks get no restarts. They would gain little, and take much longer."""
_MAX_RESTARTS = 3
"""At most this many more free layouts are computed, from perturbed starts."""
_RESTART_BUDGET = 1500
"""The number of restarts is also at most this, divided by the vertices."""


def pivot_mds(stress: Stress, initial: Complexes | None) -> Complexes:
    """Return the Pivot MDS layout, with a little jitter, oriented by `_turned`."""
    network = stress.network
    is_full = isinstance(stress, FullStress)
    distance = stress.distance[:, :: max(network.n // _PIVOTS, 1) if is_full else 1]
    squares = distance**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes, singular_values, _ = np.linalg.svd(squares, full_matrices=False)
    xy = axes[:, :2] * np.sqrt(singular_values[:2])
    xy *= distance.max() / np.ptp(xy[:, 0])
    jitter = _JITTER if is_full else _SAMPLED_JITTER
    noise = np.random.default_rng(0).normal(size=xy.shape)
    xy += jitter * network.local_scale[:, None] * noise
    return _turned(stress, as_complex(xy), initial)


def free_layout(stress: Stress, z: Complexes, initial: Complexes | None) -> Complexes:
    """Minimise the stress from z, and orient the result as `pivot_mds` does."""
    stress.network.progress.report("free layout")
    steps, tolerance = _SAMPLED_STEPS, _SAMPLED_TOLERANCE
    if isinstance(stress, FullStress):
        steps, tolerance = _STEPS, _TOLERANCE
    z = minimise(stress, z, stress.precondition, steps, tolerance)
    return _turned(stress, z, initial)


def restarts(
    stress: Stress, z: Complexes, initial: Complexes | None
) -> list[Complexes]:
    """Look for other local minima, each time from z with noise of its own size."""
    n, rng = stress.network.n, np.random.default_rng(0)
    if n < _MIN_RESTARTED_VERTICES:
        return []
    count = min(_RESTART_BUDGET // n, _MAX_RESTARTS)
    noise = z.std() * (rng.normal(size=(count, n, 2)) @ [1, 1j])
    return [free_layout(stress, start, initial) for start in z + noise]


def _turned(stress: Stress, z: Complexes, initial: Complexes | None) -> Complexes:
    """Align z with the initial positions, or rotate it now if vertices have boxes.

    Boxes stay level with the page, so a drawing cannot be rotated once it fits them.
    `upright` chooses the final rotation, from the order of the nodes in the caller's
    graph.
    """
    network = stress.network
    if initial is not None:
        return aligned(z, initial)
    return z if network.sizes is None else upright(z, network.rank)
