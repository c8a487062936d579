"""From a job to one network for each component, and from their drawings back."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.points import as_rows, is_flat, separating_scale, standardised
from nx_monotone.geometry.rounding import rounding_error
from nx_monotone.inputs.job import Job
from nx_monotone.methods.stress.descent import Array
from nx_monotone.methods.stress.network import Network
from nx_monotone.methods.stress.orientation import (
    aligned,
    flipped,
    left_to_right,
    turn_alike,
    upright,
)
from nx_monotone.methods.stress.threads import one_thread

_WIDEST_RATIO = 1e4
"""Between the longest and the shortest length; beyond it floats lose directions."""
_DIGITS = 12
"""Of given positions: few enough for components that are alike to be found so, and
enough to read the signature of a large drawing."""


def draw_components(job: Job, draw: Callable[[Network], Complexes]) -> Floats:
    """Components that are alike are drawn once."""
    forest = job.forest
    edges, lengths = job.edges()
    lengths = _targets(edges, lengths, job.sizes)
    arrows = job.arrows(edges)
    # No drawing is wider than all its edges and its components' margins together.
    rounding = (
        rounding_error(lengths.sum() + len(forest) * lengths.mean())
        if len(edges)
        else 0
    )
    z, ranks = np.zeros(len(forest), dtype=np.complex128), job.ranks()
    drawings: dict[tuple[bytes, ...], Complexes] = {}
    finished: dict[tuple[bytes, ...], Complexes] = {}
    stops = forest.end[forest.roots]
    rows = np.searchsorted(edges[:, 0], np.append(0, stops)).tolist()
    for start, stop, first, last in zip(
        forest.roots.tolist(), stops.tolist(), rows, rows[1:]
    ):
        if first == last:
            continue
        sizes = None if job.sizes is None else job.sizes[start:stop]
        given = None if job.initial is None else _shape(job.initial[start:stop])
        flow, order = arrows[first:last], ranks[start:stop].argsort()
        part = edges[first:last] - start, lengths[first:last], sizes, given
        shape = _key(*part, flow if job.is_hierarchical else None)
        key = shape + _key(flow, order)
        if key not in finished:
            network, unit = _network(
                *part, flow if job.is_hierarchical else None, order, rounding
            )
            with one_thread():
                if shape not in drawings:
                    drawings[shape] = _drawing(network, draw)
                finished[key] = unit * _finished(network, drawings[shape], flow)
        z[start:stop] = finished[key]
    return as_rows(z)


def _key(*arrays: Array | None) -> tuple[bytes, ...]:
    return tuple(b"" if array is None else array.tobytes() for array in arrays)


def _shape(given: Complexes) -> Complexes | None:
    """As `Network.given`, or None if the positions say nothing of shape or turn."""
    if np.isnan(given).all():
        return None
    shape, _, radius = standardised(given)
    return shape.round(_DIGITS) + 0 if radius else None


def _targets(edges: Ints, lengths: Floats | None, sizes: Floats | None) -> Floats:
    """A positive length for each edge."""
    if sizes is not None:
        # About two boxes long: one as large as those at its ends, and one usual one.
        girth = sizes.mean(axis=1)
        lengths = np.maximum(girth[edges].mean(axis=1) + girth.mean(), 1)
    if lengths is None or not lengths.any():
        return np.ones(len(edges))
    positive = np.where(lengths > 0, lengths, lengths[lengths > 0].min() / 100)
    targets: Floats = np.maximum(positive, lengths.max() / _WIDEST_RATIO)
    return targets


def _network(
    edges: Ints,
    lengths: Floats,
    sizes: Floats | None,
    given: Complexes | None,
    arrows: Ints | None,
    order: Ints,
    rounding: float,
) -> tuple[Network, float]:
    """The component in its own units, and the length of one of those."""
    unit = float(lengths.mean())
    tail, head = np.ascontiguousarray(edges.T)
    sizes = None if sizes is None else sizes / unit
    rest = lengths / unit, rounding / unit, sizes, arrows, given, order
    return Network(len(order), tail, head, *rest), unit


def _is_straight(network: Network) -> bool:
    """A path is, unless it hangs or the given positions bend it."""
    if network.arrows is not None or not network.is_tree or network.degree.max() > 2:
        return False
    return network.given is None or is_flat(network.given)


def _drawing(network: Network, draw: Callable[[Network], Complexes]) -> Complexes:
    if _is_straight(network):
        return network.distances(int(network.degree.argmin())).astype(np.complex128)
    return draw(network)


def _finished(network: Network, z: Complexes, flow: Ints) -> Complexes:
    """Turned, with edges of their lengths on average, or more if the boxes need it."""
    hangs, has_boxes = network.arrows is not None, network.sizes is not None
    if network.given is not None:
        # A mirror that would undo the given embedding is no help.
        own, mirrored = (turn_alike(network, network.given, y) for y in (z, z.conj()))
        z = aligned(z, network.given, may_mirror=mirrored or not own)
    elif _is_straight(network):
        z = left_to_right(network, z, flow)
    elif not hangs:  # Boxes do not turn with a drawing, so its start was turned.
        z = flipped(z, network.rank) if has_boxes else upright(z, network.rank)
    z = z - z[:1]
    if not (hangs and has_boxes):  # Hanging boxes keep the room that they got.
        z /= np.abs(network.vectors(z)).mean()
    if network.sizes is not None:
        z *= max(1, 1.001 * separating_scale(z, network.sizes))
    return z
