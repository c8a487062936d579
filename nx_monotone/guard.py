"""Check that rounding has not broken a drawing. Every layout in floats ends here.

Packing, scaling and centring all round. Usually a bound on that error is below the
method's tolerance, and nothing more is done. Components for which it is not are *in
doubt*, and their coordinates are checked. docs/algorithms.md has the argument.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import networkx as nx
import numpy as np

from nx_monotone._types import Bools, Floats, Graph, Ints
from nx_monotone._warn import warn
from nx_monotone.checks.crossings import is_crossing_free
from nx_monotone.checks.monotone import is_monotone
from nx_monotone.geometry.forest import Forest, gather_from_below, sums_from_above
from nx_monotone.geometry.points import as_complex, separating_scale
from nx_monotone.geometry.rounding import Drawn
from nx_monotone.inputs.job import Job

_ROUNDOFF = 2.0**-53
_ROUNDINGS = 7
"""A coordinate is rounded this many times after the method, each time by at most the
roundoff of the extent: in squaring, packing (twice), moving the root, subtracting the
mean, scaling, and adding the center.
"""
_UNDERFLOW = 2 * math.ulp(0)
_ANGLE_MARGIN = 2e-14
"""Angles in floats are trusted to differ if they are this many radians apart. That is
over twice the error of two angles below 3 pi, each from an arctan2 good to 4 ulp.
"""
_MAX_OVERLAP = 1e-6
"""Rounding may push two boxes into each other by this fraction of their size."""
_MAX_CHECKED_NODES = 10_000
"""All pairs are checked in a component with cycles of up to this many nodes. The check
takes seconds at that size, and its memory grows with the square.
"""


def guard(
    job: Job,
    drawn: Drawn,
    final: Floats,
    extent: float,
    scale: float | None,
    center: Floats,
    unit: float,
) -> None:
    """Raise unless the (n, 2) ``final`` points keep the guarantees of ``drawn``.

    ``extent`` is that of the packed drawing, in the method's units, as are all errors
    here. Without a ``scale``, one such unit has the length ``unit`` in ``final``.
    """
    if scale is None and drawn.points.dtype.kind == "i" and not center.any():
        return  # Floats represent these integers exactly.
    own_error = _ROUNDINGS * _ROUNDOFF * extent + _UNDERFLOW
    frame_error = _ROUNDOFF * max(map(abs, center.tolist()))
    if scale is not None:
        frame_error = (frame_error + _UNDERFLOW) / scale * extent
    elif unit != 1:
        frame_error = (frame_error + _UNDERFLOW) / unit
    error = own_error + frame_error

    if not np.isfinite(final).all():
        raise ValueError(
            "floats cannot hold this drawing: its coordinates would overflow; "
            "use a smaller scale, or a center nearer the origin"
        )
    advice = _advice(job, frame_error > own_error)
    if _crosses(job, final, error >= drawn.crossing_tolerance):
        fault = "edges would cross or touch"
    elif _is_not_monotone(
        job, drawn.parent, final, error >= drawn.monotone_tolerance, advice
    ):
        fault = "it would not be monotone"
    elif scale is None and _boxes_overlap(job.sizes, final, error):
        fault = "the boxes of sizes would overlap"
    else:
        return
    raise ValueError(f"floats cannot hold this drawing: {fault}; {advice}")


def _advice(job: Job, frame_is_to_blame: bool) -> str:
    """Tell the caller how to get a drawing that floats can represent."""
    if frame_is_to_blame and job.initial is not None:
        return "use a center and pos nearer the origin, or a scale such as 1"
    if frame_is_to_blame:
        return "use a center nearer the origin, or a larger scale"
    if job.sizes is not None or job.is_weighted:
        return (
            "use lengths or sizes that are nearer to 1 and to each other, or lay out "
            "each component by itself"
        )
    return "monotone_grid_layout gives exact integers, which need no rounding"


def _crosses(job: Job, final: Floats, in_doubt: bool | Bools) -> bool:
    if not np.count_nonzero(in_doubt):
        return False
    parts = _components(job.forest, job.edges()[0], in_doubt)
    return not all(is_crossing_free(G, _positions(G, final)) for G in parts)


def _is_not_monotone(
    job: Job, parent: Ints, final: Floats, in_doubt: bool | Bools, advice: str
) -> bool:
    """Return whether a component that is in doubt is no longer monotone.

    Its spanning tree is checked in floats first, and only then the component exactly.
    """
    if not np.count_nonzero(in_doubt):
        return False
    forest = job.forest
    if len(forest.roots) > 1 and not _distinct(final):
        return True
    in_doubt &= np.logical_or.reduceat(_doubtful_vertices(parent, final), forest.roots)
    if not np.count_nonzero(in_doubt):
        return False
    for G in _components(forest, job.edges()[0], in_doubt):
        pos = _positions(G, final)
        if len(G) <= _MAX_CHECKED_NODES or G.number_of_edges() < len(G):
            if not is_monotone(G, pos):
                return True
        elif not _distinct(final):
            return True
        elif not is_monotone(
            nx.Graph((v, parent[v]) for v in G if parent[v] >= 0), pos
        ):
            warn(
                "floats may not hold this drawing, and it is too large to check that "
                f"it is still monotone; {advice}"
            )
    return False


def _doubtful_vertices(parent: Ints, points: Floats) -> Bools:
    """Run `is_monotone`'s test for trees in floats; mark where it may not pass."""
    with np.errstate(over="ignore"):
        x, y = (points - points[parent]).T
    has_edge = parent >= 0
    angle = np.where(has_edge, np.arctan2(y, x), 0)
    winding = np.rint((angle[parent] - angle) / math.tau) * has_edge
    angle += math.tau * sums_from_above(parent, winding)
    low = gather_from_below(np.minimum, parent, angle)
    high = gather_from_below(np.maximum, parent, angle)

    turn = np.maximum(angle - low, high - angle)
    length = np.maximum(np.abs(x), np.abs(y))
    doubtful: Bools = np.where(
        has_edge,
        (turn > math.pi - _ANGLE_MARGIN) | (length == 0) | (length == math.inf),
        high - low > math.tau - _ANGLE_MARGIN,
    )
    order = np.lexsort((low, parent))
    earlier, later = order[:-1], order[1:]
    are_siblings = (parent[earlier] == parent[later]) & has_edge[earlier]
    doubtful[earlier] |= are_siblings & (low[later] - high[earlier] < _ANGLE_MARGIN)
    return doubtful


def _boxes_overlap(sizes: Floats | None, final: Floats, error: float) -> bool:
    if sizes is None or 2 * error < _MAX_OVERLAP * sizes[sizes > 0].min():
        return False
    return separating_scale(as_complex(final), sizes) > 1 + _MAX_OVERLAP


def _components(forest: Forest, edges: Ints, chosen: bool | Bools) -> Iterator[Graph]:
    """Yield the chosen components that have edges, as graphs on the vertices."""
    roots = forest.roots[chosen & (forest.size[forest.roots] > 1)]
    for first, stop in np.searchsorted(edges[:, 0], [roots, forest.end[roots]]).T:
        yield nx.from_edgelist(edges[first:stop].tolist())


def _positions(G: Graph, points: Floats) -> dict[int, list[float]]:
    return dict(zip(G, points[list(G)].tolist()))


def _distinct(points: Floats) -> bool:
    return bool(np.diff(np.sort(as_complex(points))).all())
