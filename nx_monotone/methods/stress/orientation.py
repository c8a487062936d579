"""Turn and mirror a drawing by a rule that a small edit of the graph rarely changes."""

from __future__ import annotations

import numpy as np

from ..._types import Complexes, Floats, Ints

_SQUARING = 3.0
_ACROSS = 1.0
_ANGLES = 32


def upright(z: Complexes, rank: Ints) -> Complexes:
    """Square to the page, with the longer side across, and the first nodes left."""
    z = z - z.mean()
    reference = _reference(rank)
    both = np.array([z, z.conj()])
    agreement = both @ reference.conj()
    agreement /= np.abs(agreement).max() or 1

    def costs(angles: Floats) -> Floats:
        turns = np.exp(1j * angles)
        turned = z[:, None] * turns
        width, height = np.ptp(turned.real, axis=0), np.ptp(turned.imag, axis=0)
        width, height = (
            side + 1e-3 * np.hypot(width, height) for side in (width, height)
        )
        page = _SQUARING * np.log(width * height) + _ACROSS * np.log(height / width)
        found: Floats = page - (agreement[:, None] * [turns, turns.conj()]).real
        return found

    angle = 0.0
    for span in 2 * np.pi, 0.2, 0.004:
        angles = angle + span * np.arange(-_ANGLES, _ANGLES) / (2 * _ANGLES)
        mirror, best = divmod(int(costs(angles).argmin()), len(angles))
        angle = angles[best]
    turned: Complexes = z * np.exp(1j * angle)
    return turned.conj() if mirror else turned


def _reference(rank: Ints) -> Complexes:
    along = np.pi * (rank + 0.5) / len(rank)
    places: Complexes = -np.cos(along) + 1j * np.cos(2 * along)
    return places
