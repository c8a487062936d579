"""Layouts of low stress that need not be monotone."""

from __future__ import annotations

import numpy as np

from ...._types import Complexes, Floats
from ....geometry.nearby import as_complex
from ..descent import descend, total
from ..energies.stress import SparseStress, Stress
from ..orientation import upright

_DIMENSIONS = 4
_SQUEEZES = 20
_PRESSURE = 8
_MOST_STARTS, _EFFORT = 4, 600


def free_layouts(stress: Stress) -> list[Complexes]:
    n = stress.network.n
    return [
        free_layout(stress, k)
        for k in range(max(min(_MOST_STARTS, _EFFORT // n, n // 3), 1))
    ]


def free_layout(stress: Stress, attempt: int) -> Complexes:
    """Start in four dimensions, where folds can open, and squeeze two of them away.

    Later attempts start from a shaken and turned copy of the first.
    """
    noise = np.random.default_rng(attempt)
    x = _classical(stress.distance[:, :: max(stress.network.n // 60, 1)], _DIMENSIONS)
    shake = 0.05 * stress.network.shortest[:, None] + bool(attempt) * x.std()
    x += noise.normal(size=x.shape) * shake  # Twins must not start on one point.
    if attempt:
        x = x @ np.linalg.qr(noise.normal(size=(_DIMENSIONS, _DIMENSIONS)))[0]
    for step in range(1, _SQUEEZES + 1):
        x = x - 1.5 * stress.precondition(stress(x)[1])
        x[:, 2:] *= 1 - 0.6 * step / _SQUEEZES
    z = descend(stress, as_complex(x), stress.precondition, 30, 1e-3)
    return upright(z, stress.network.rank)


def inflated(stress: Stress, z: Complexes) -> Complexes:
    """Push every vertex outwards for a while, so that loose parts swing to the outside.

    From inside a face they would have no monotone path to its far side.
    """
    force = _PRESSURE / np.maximum(stress.network.shortest, 1)

    def pressure(z: Complexes) -> tuple[float, Complexes]:
        out = z - z.mean()
        radius = np.abs(out) + 1e-9
        push = force * out / radius
        return -float(force @ radius), push.mean() - push

    z = descend(total(stress, pressure), z, stress.precondition, 20, 0)
    return descend(stress, z, stress.precondition, 5, 1e-3)


def sparse_layouts(stress: SparseStress) -> list[Complexes]:
    """Classical scaling, which keeps a lattice smooth, and less stress from there."""
    x = _classical(stress.distance, 2)
    shake = 1e-3 * stress.network.shortest[:, None]
    z = as_complex(x + np.random.default_rng(0).normal(size=x.shape) * shake)
    layouts = z, descend(stress, z, stress.precondition, 100, 1e-4)
    return [upright(z, stress.network.rank) for z in layouts]


def _classical(distance: Floats, dimensions: int) -> Floats:
    """Classical scaling from the distances to some vertices (Brandes and Pich)."""
    squares = distance**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes, spread, _ = np.linalg.svd(squares, full_matrices=False)
    points = np.zeros((len(distance), dimensions))
    points[:, : len(spread)] = (axes * np.sqrt(spread))[:, :dimensions]
    scaled: Floats = points * distance.max() / np.ptp(points[:, 0])
    return scaled
