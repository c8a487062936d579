"""The layout functions: graph, spanning forest, method, packing, guard, dict."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from nx_monotone._types import Coordinates, Floats, Graph
from nx_monotone.arguments import (
    as_center,
    as_graph,
    check_root,
    check_size,
    positive_or_none,
)
from nx_monotone.geometry.rounding import extent_of
from nx_monotone.guard import guard
from nx_monotone.inputs.job import Job
from nx_monotone.inputs.positions import Positions, given_points
from nx_monotone.inputs.sizes import Sizes, node_sizes
from nx_monotone.inputs.spanning import spanning_forest
from nx_monotone.inputs.weights import Weight, read_weight
from nx_monotone.methods.drawn import Drawn
from nx_monotone.options import LayoutOptions, check_method
from nx_monotone.placement.direction import side_by_side, sizes_before_turning, turned
from nx_monotone.placement.frame import Frame, in_frame
from nx_monotone.placement.packing import pack


def monotone_layout(
    G: Graph | Iterable[Any],
    method: str = "4q",
    *,
    root: Hashable | None = None,
    weight: Weight | None = None,
    sizes: Sizes | None = None,
    direction: str | None = None,
    pos: Positions | None = None,
    scale: float | None = 1,
    center: ArrayLike | None = None,
    dim: int = 2,
    store_pos_as: str | None = None,
    progress: bool | None = None,
) -> dict[Any, Floats]:
    """Position nodes so that a monotone path joins every two of them.

    A path is monotone if it keeps advancing in some direction. A tree drawn
    this way has no crossings.

    Parameters
    ----------
    G : networkx graph or list of nodes
        Direction, parallel edges and self-loops are ignored. Components are packed
        side by side.
    method : str
        For pictures: ``"radial"`` for hierarchies, ``"stress"`` for networks, and
        ``"planar-stress"`` for planar networks without crossings. On an integer
        grid: the paper's ``"4q"`` (all quadrants), ``"2q"`` (upper half-plane),
        ``"1q"`` and ``"convex"`` (first quadrant); ``"compact"``, which is far
        smaller; and ``"planar"``, without crossings. ``"radial"`` and the grid
        methods but ``"planar"`` see only a spanning tree.
    root : node, optional
        The node at the origin, before scaling. The grid bounds of ``"2q"`` and
        ``"4q"`` hold only for the root that they pick themselves.
    weight : str or function, optional
        The edge attribute that holds lengths: exact ones for ``"radial"``, targets
        for the stress methods. A missing value counts as 1, and a zero is drawn
        very short. Or a function ``(u, v, data)`` that returns the length, as in
        networkx's shortest paths: in a multigraph ``data`` maps each key to its
        edge's attributes, and None leaves the edge out of the layout.
    sizes : dict, pair or number, optional
        The (width, height) or the side that each node needs, or one for all; a node
        left out is a point. Under ``scale=None``, boxes of these sizes do not
        overlap. Not with a grid method, nor with ``weight``.
    direction : {"down", "up", "left", "right"}, optional
        The way that the graph grows from its root, for ``"radial"`` and ``"stress"``.
    pos : dict or str, optional
        Positions for the stress methods to start from and stay near, or the node
        attribute that holds them. Nodes may be missing, and other keys are ignored.
        Under ``scale=None`` the result has their centre and, unless ``weight`` or
        ``sizes`` sets the units, their size. Not with ``direction``.
    scale : positive number or None
        The largest distance from ``center`` along an axis. None keeps the
        drawing's own units and puts the root at ``center``. Otherwise both axes
        get the same factor, except that ``"planar"`` is fitted to a square.
    center : array-like, optional
        The point that the layout is centred on; the origin by default.
    dim : int
        Coordinates beyond the second are those of ``center``.
    store_pos_as : str, optional
        A node attribute to write the positions to.
    progress : bool, optional
        Whether the stress methods show a progress bar. By default one appears on a
        terminal or in a notebook once a layout has run for two seconds.

    Returns
    -------
    dict
        A float64 array for each node, in G's order.

    Raises
    ------
    ValueError
        For a bad argument, length, size or position, or a graph of more than 12 million
        nodes (100,000 for ``"stress"``). Also if rounding to floats would break a
        guarantee, as when ``center`` is vastly larger than ``scale``.
    networkx.NodeNotFound
        If ``root`` is not in G.
    networkx.NetworkXException
        If the method is ``"planar"`` or ``"planar-stress"`` and G is not planar.

    References
    ----------
    .. [1] A. Oikonomou and A. Symvonis, "Simple Compact Monotone Tree Drawings".

    Examples
    --------
    >>> monotone_layout(nx.path_graph(3), "1q")
    {0: array([-1., -1.]), 1: array([0., 0.]), 2: array([1., 1.])}
    """
    options = LayoutOptions(method, root, weight, sizes, direction, pos, progress)
    graph = as_graph(G)
    layout = scaled_layout(graph, options, scale, center, dim)
    if store_pos_as is not None:
        nx.set_node_attributes(graph, layout, store_pos_as)
    return layout


def monotone_grid_layout(
    G: Graph | Iterable[Any], method: str = "4q", *, root: Hashable | None = None
) -> dict[Any, tuple[int, int]]:
    """Position nodes as `monotone_layout` does, but exactly, on the integer grid.

    It takes ``"4q"``, ``"2q"``, ``"1q"``, ``"convex"``, ``"compact"`` and ``"planar"``.

    Returns
    -------
    dict
        A tuple of two Python ints for each node, in G's order. The root is at
        (0, 0).

    Examples
    --------
    >>> monotone_grid_layout(nx.star_graph(3), "2q")
    {0: (0, 0), 1: (1, 1), 2: (0, 1), 3: (-1, 1)}
    """
    check_method(method, grid=True)
    graph = as_graph(G)
    check_root(graph, root)
    if not graph:
        return {}
    job, _, points, _ = _draw(graph, LayoutOptions(method, root), exact=True)
    x, y = job.forest.by_node(points).T.tolist()
    return dict(zip(graph, zip(x, y)))


def scaled_layout(
    G: Graph,
    options: LayoutOptions,
    scale: float | None = 1,
    center: ArrayLike | None = None,
    dim: int = 2,
) -> dict[Any, Floats]:
    """`monotone_layout`, for callers that hold its options as one value."""
    scale = positive_or_none("scale", scale)
    middle = as_center(center, dim)
    points = np.full((len(G), len(middle)), middle)
    points[:, :2] = _in_floats(G, options, scale is None, scale, middle[:2])
    return dict(zip(G, points))


def picture(G: Graph, options: LayoutOptions) -> Floats:
    """The drawing as it is meant to be shown, one row a node, not yet rescaled."""
    return _in_floats(G, options, exact=False, scale=None, center=np.zeros(2))


def _in_floats(
    G: Graph, options: LayoutOptions, exact: bool, scale: float | None, center: Floats
) -> Floats:
    """One row for each node of G. Every drawing in floats leaves through the guard."""
    check_root(G, options.root)
    if not G:
        node_sizes(G, options.sizes)  # A bad argument is still an error.
        given_points(G, options.pos)
        return np.empty((0, 2))
    job, drawn, points, frame = _draw(G, options, exact)
    if options.root is not None and not job.keep_root and scale is None:
        points = points - points[job.vertex_of(options.root)]
    elif frame is not None and scale is None:
        center = center + frame.origin
    extent, unit = extent_of(points), 1.0
    with np.errstate(over="ignore"):  # The guard reports it.
        if scale is not None:  # In the forest's order, which no hash seed changes.
            # A power of two changes no digit, and keeps scale / extent within range.
            points = np.ldexp(points, 3 - math.frexp(extent)[1])
            points = nx.rescale_layout(points, scale)
        elif frame is not None:
            points, unit = points * frame.unit, frame.unit
        final = points + center
    guard(job, drawn, final, extent, scale, center, unit)
    return job.forest.by_node(final)


def _draw(
    G: Graph, options: LayoutOptions, exact: bool
) -> tuple[Job, Drawn, Coordinates, Frame | None]:
    """The job, the method's drawing, and its points with the components moved apart.

    With positions to start from, also the way back to their frame.
    """
    method, direction = options.row, options.direction
    job = _job(G, options, exact)
    forest, drawn = job.forest, method.draw(job)
    if not isinstance(drawn, Drawn):
        drawn = Drawn.of_forest(forest, drawn)
    if job.initial is not None:
        return job, drawn, *in_frame(job, drawn.points, job.initial)
    if direction:
        points = turned(side_by_side(forest, drawn.points, job.sizes), direction)
    else:
        points = pack(forest, drawn.points, job.sizes, "grid" not in method.honours)
    return job, drawn, points, None


def _job(G: Graph, options: LayoutOptions, exact: bool) -> Job:
    method, direction = options.row, options.direction
    sizes = node_sizes(G, options.sizes)
    given = given_points(G, options.pos)
    check_size(G, method)
    G, weight = read_weight(G, options.weight)
    root = None if method.root_only_moves and not direction else options.root
    forest = spanning_forest(G, root, method.pick_roots, bool(direction))
    if sizes is not None:
        sizes = sizes[forest.node]
        sizes = sizes_before_turning(sizes, direction) if direction else sizes
    given = None if given is None else given[forest.node]
    return Job(
        forest,
        keep_root=root is not None,
        exact=exact,
        sizes=sizes,
        is_hierarchical=bool(direction),
        initial=given,
        progress=options.progress,
        _graph=G,
        _weight=weight,
    )
