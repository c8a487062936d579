"""The layout functions: graph, spanning forest, method, packing, dict."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from ._types import Coordinates, Floats, Graph
from .arguments import as_center, as_graph, check_root, check_size, positive_or_none
from .direction import side_by_side, sizes_before_turning, turned
from .options import LayoutOptions, check_method
from .reading.job import Job
from .reading.sizes import Sizes, node_sizes
from .reading.spanning import spanning_forest
from .trees.packing import pack


def monotone_layout(
    G: Graph | Iterable[Any],
    method: str = "4q",
    *,
    root: Hashable | None = None,
    weight: Hashable | None = None,
    sizes: Sizes | None = None,
    direction: str | None = None,
    scale: float | None = 1,
    center: ArrayLike | None = None,
    dim: int = 2,
    store_pos_as: str | None = None,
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
    weight : str, optional
        The edge attribute that holds lengths: exact ones for ``"radial"``, targets
        for the stress methods. A missing value counts as 1, and a zero is drawn
        very short.
    sizes : dict, pair or number, optional
        The (width, height) or the side that each node needs, or one for all; a node
        left out is a point. Under ``scale=None``, boxes of these sizes do not
        overlap. Not with a grid method, nor with ``weight``.
    direction : {"down", "up", "left", "right"}, optional
        The way that the graph grows from its root, for ``"radial"`` and ``"stress"``.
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

    Returns
    -------
    dict
        A float64 array for each node, in G's order.

    Raises
    ------
    ValueError
        For a bad argument, length or size, or a graph of more than 12 million nodes
        (100,000 for ``"stress"``).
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
    options = LayoutOptions(method, root, weight, sizes, direction)
    graph = as_graph(G)
    pos = scaled_layout(graph, options, scale, center, dim)
    if store_pos_as is not None:
        nx.set_node_attributes(graph, pos, store_pos_as)
    return pos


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
    x, y = _draw(graph, LayoutOptions(method, root)).T.tolist()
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
    points = np.tile(as_center(center, dim), (len(G), 1))
    points[:, :2] += _draw(G, options, exact=scale is None, scale=scale)
    return dict(zip(G, points))


def picture(G: Graph, options: LayoutOptions) -> Floats:
    """The drawing as it is meant to be shown, one row a node, not yet rescaled."""
    return _draw(G, options, exact=False).astype(np.float64)


def _draw(
    G: Graph, options: LayoutOptions, exact: bool = True, scale: float | None = None
) -> Coordinates:
    """One row for each node of G, in the method's own units unless scaled."""
    method, root = options.row, options.root
    sizes = None if options.sizes is None else node_sizes(G, options.sizes)
    check_root(G, root)
    check_size(G, method)
    if not G:
        return np.empty((0, 2), dtype=np.int64)
    direction = options.direction
    forest = spanning_forest(G, root, method.pick_roots, bool(direction))
    sizes = None if sizes is None or not sizes.any() else sizes[forest.node]
    if direction and sizes is not None:
        sizes = sizes_before_turning(sizes, direction)
    job = Job(
        forest, root is not None, exact, sizes, bool(direction), G, options.weight
    )
    points = method.draw(job)
    if direction:
        points = turned(side_by_side(forest, points, sizes), direction)
    else:
        points = pack(forest, points, sizes)
    if scale is not None:  # In the forest's order, which no hash seed changes.
        points = nx.rescale_layout(points.astype(np.float64), scale)
    return forest.by_node(points)
