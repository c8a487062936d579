"""Turn and mirror a drawing by a rule that a small edit of the graph rarely changes."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.geometry.points import angular_neighbours
from nx_monotone.methods.stress.network import Network

_SQUARING = 3
"""What the log of the box's area costs, times the square of its range over all turns.

So a grid or a long drawing lies square, and a round one follows the reference.
"""
_UPRIGHT, _SQUARE = 4, 1.1
"""What the log of height over width costs, beyond the ratio that passes for square."""
_SPANS = 2 * np.pi, 0.2, 0.004
_TURNS = np.arange(-32, 32) / 64
"""Each span of angles is searched in these steps, round the best of the last."""
_THINNEST = 1e-3


def upright(z: Complexes, rank: Ints) -> Complexes:
    """As like the reference as it can be, while square to the page and not tall."""
    z = z - z.mean()
    agreement = np.array([z, z.conj()]) @ _reference(rank).conj()
    agreement /= np.abs(agreement).max() or 1
    angle, boxiness, least_side = 0.0, 0.0, _THINNEST * np.abs(z).max()
    for span in _SPANS:
        turns = np.exp(1j * (angle + span * _TURNS))
        turned = turns[:, None] * z
        width = np.ptp(turned.real, axis=1) + least_side
        height = np.ptp(turned.imag, axis=1) + least_side
        area = np.log(width * height)
        boxiness = max(boxiness, np.ptp(area))
        cost = _SQUARING * boxiness**2 * area
        cost += _UPRIGHT * np.log(np.maximum(height / width, _SQUARE))
        cost = cost - (agreement[:, None] * [turns, turns.conj()]).real
        is_mirrored, best = divmod(int(cost.argmin()), len(turns))
        angle += span * _TURNS[best]
    result: Complexes = turned[best].conj() if is_mirrored else turned[best]
    return result


def flipped(z: Complexes, rank: Ints) -> Complexes:
    """The same by mirroring alone, which keeps boxes as they lie to each other."""
    z, reference = z - z.mean(), _reference(rank)
    x, y = (
        -v if v @ w < 0 else v
        for v, w in [(z.real, reference.real), (z.imag, reference.imag)]
    )
    result: Complexes = x + 1j * y
    return result


def left_to_right(network: Network, z: Complexes, arrows: Ints) -> Complexes:
    """A level path: with most of its arrows, or else with the order of its nodes."""
    forwards = arrows @ np.sign(network.vectors(z).real)
    return z * np.sign(forwards) if forwards else flipped(z, network.rank)


def _reference(rank: Ints) -> Complexes:
    """A pull on each vertex, as if the nodes lay in their order along a U.

    It knows nothing of the edges, and it fades towards the last nodes, which is where
    new ones come. Its x and y are the Jacobi polynomials of that fading, so unrelated.
    """
    t = (rank + 0.5) / len(rank)
    x, y = 4 * t - 1, 15 * t**2 - 10 * t + 1
    pulls: Complexes = (1 - t) ** 2 * (x + 1j * y)
    return pulls


def aligned(z: Complexes, given: Complexes, may_mirror: bool = True) -> Complexes:
    """Turned, and mirrored if that helps, to lie most like the given places."""
    z = z - z[~np.isnan(given)].mean()
    both = np.array([z, z.conj()])
    agreement = both.conj() @ np.nan_to_num(given)
    best = np.abs(agreement).argmax() if may_mirror else 0
    turned: Complexes = both[best] * np.exp(1j * np.angle(agreement[best]))
    return turned


def turn_alike(network: Network, a: Complexes, b: Complexes) -> bool:
    """Whether the edges that a has are in the same order round every vertex in b."""
    drawn = np.tile(~np.isnan(network.vectors(a)), 2)
    tails, heads = (ends[drawn] for ends in network.darts)
    in_a, in_b = (angular_neighbours(tails, z[heads] - z[tails]) for z in (a, b))
    return np.array_equal(in_a, in_b)
