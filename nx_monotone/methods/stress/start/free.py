"""Layouts of low stress that need not be monotone."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats
from nx_monotone.geometry.points import as_complex
from nx_monotone.methods.stress.descent import descend
from nx_monotone.methods.stress.energies.stress import SparseStress, Stress
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.orientation import aligned, upright

_DIMENSIONS = 4
_PIVOTS = 60
"""Vertices whose distances classical scaling reads."""
_SHAKE, _LARGE_SHAKE = 0.05, 1e-3
"""Of an edge, so that twins do not start on one point; less keeps a lattice smooth."""
_STEPS, _LARGE_STEPS, _TOLERANCE, _LARGE_TOLERANCE = 30, 100, 1e-3, 1e-4


def free_layout(stress: Stress, attempt: int) -> Complexes:
    """Classical scaling, and less stress from there.

    Later attempts shake it, and look at it from another side in four dimensions.
    """
    noise = np.random.default_rng(attempt)
    x = _classical(
        stress.distance[:, :: max(stress.network.n // _PIVOTS, 1)], _DIMENSIONS
    )
    shake = _SHAKE * stress.network.shortest[:, None] + bool(attempt) * x.std()
    x += noise.normal(size=x.shape) * shake
    if attempt:
        x = x @ np.linalg.qr(noise.normal(size=(_DIMENSIONS, _DIMENSIONS)))[0]
    z = descend(stress, as_complex(x), stress.precondition, _STEPS, _TOLERANCE)
    return _turned(stress.network, z)


def smooth_layout(stress: SparseStress) -> Complexes:
    """Classical scaling, which keeps a lattice smooth."""
    x = _classical(stress.distance, 2)
    shake = _LARGE_SHAKE * stress.network.shortest[:, None]
    z = as_complex(x + np.random.default_rng(0).normal(size=x.shape) * shake)
    return _turned(stress.network, z)


def sparse_layout(stress: SparseStress, smooth: Complexes) -> Complexes:
    z = descend(stress, smooth, stress.precondition, _LARGE_STEPS, _LARGE_TOLERANCE)
    return _turned(stress.network, z)


def _turned(network: Network, z: Complexes) -> Complexes:
    """As the drawing will lie in the end, since boxes do not turn with it."""
    given = network.given
    return upright(z, network.rank) if given is None else aligned(z, given)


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
