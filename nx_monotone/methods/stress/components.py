"""From a job to one network for each component, and from their drawings back."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..._types import Complexes, Floats, Ints
from ...geometry.nearby import as_rows, separating_scale
from ...geometry.rounding import rounding_error
from ...reading.job import Job
from .network import Network
from .orientation import upright
from .threads import one_thread

_WIDEST_RATIO = 1e4
"""Between the longest and the shortest length; beyond it floats lose directions."""


def draw_components(job: Job, draw: Callable[[Network], Complexes]) -> Floats:
    """Components that are alike are drawn once."""
    forest = job.forest
    edges, lengths = job.edges()
    lengths = _targets(edges, lengths, job.sizes)
    arrows = job.arrows(edges) if job.hangs else None
    # No drawing is wider than all its edges and its components' margins together.
    rounding = (
        rounding_error(lengths.sum() + len(forest) * lengths.mean())
        if len(edges)
        else 0
    )
    z = np.zeros(len(forest), dtype=np.complex128)
    known: dict[tuple[bytes, ...], Complexes] = {}
    stops = forest.end[forest.roots]
    rows = np.searchsorted(edges[:, 0], np.append(0, stops)).tolist()
    for start, stop, first, last in zip(
        forest.roots.tolist(), stops.tolist(), rows, rows[1:]
    ):
        if first < last:
            sizes = None if job.sizes is None else job.sizes[start:stop]
            own = None if arrows is None else arrows[first:last]
            part = edges[first:last] - start, lengths[first:last], sizes, own
            key = tuple(b"" if array is None else array.tobytes() for array in part)
            if key not in known:
                with one_thread():
                    known[key] = _component(stop - start, *part, rounding, draw)
            z[start:stop] = known[key]
    return as_rows(z)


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


def _component(
    n: int,
    edges: Ints,
    lengths: Floats,
    sizes: Floats | None,
    arrows: Ints | None,
    rounding: float,
    draw: Callable[[Network], Complexes],
) -> Complexes:
    """Edges get their lengths on average, or more if the boxes need it."""
    unit = lengths.mean()
    tail, head = np.ascontiguousarray(edges.T)
    sizes = None if sizes is None else sizes / unit
    network = Network(n, tail, head, lengths / unit, rounding / unit, sizes, arrows)
    z: Complexes
    if arrows is not None:  # It hangs, so it must not be turned.
        z = draw(network)
    elif network.is_tree and network.degree.max() <= 2:  # A path is a straight line.
        z = network.distances(int(network.degree.argmin())).astype(np.complex128)
    else:
        z = draw(network)
        z = upright(z, network.rank) if sizes is None else z
    z = z - z[0]
    if arrows is None or sizes is None:  # Hanging boxes keep the room that they got.
        z /= np.abs(network.vectors(z)).mean()
    if network.sizes is not None:
        z *= max(1, 1.001 * separating_scale(z, network.sizes))
    scaled: Complexes = z * unit
    return scaled
