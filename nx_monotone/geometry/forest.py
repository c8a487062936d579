"""Store ordered rooted trees as flat arrays, the form in which methods see them.

A *node* belongs to the networkx graph and is numbered in the graph's order. A *vertex*
is an index into the arrays of a `Forest`.

The functions that take a ``parent`` work on a bare parent array in any order, with -1
at the roots. They use pointer doubling: each round doubles the number of generations
covered, so a tree of depth d takes log2(d) array operations.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Bools, Coordinates, Floats, Ints


@dataclass(frozen=True)
class Forest:
    """A forest stores its trees end to end, each in preorder.

    The subtree of vertex ``v`` is thus the slice ``v:end[v]``. That turns sums over
    subtrees and along paths into prefix sums, whose cost depends neither on the depth
    nor on the number of trees. Arrays have an entry for each vertex, unless they are
    said to have one for each tree.
    """

    node: Ints
    """Each vertex stands for the graph node with this number."""
    parent: Ints
    """A root is its own parent."""
    size: Ints
    """Each subtree has this many vertices."""

    @classmethod
    def from_parents(cls, parent: Ints, rank: NDArray[Any]) -> Forest:
        """Build a forest from each node's parent, or -1 for a root.

        Siblings, and also the roots, are sorted by increasing ``rank``.
        """
        node = np.lexsort((rank, parent))
        parent = parent[node]
        parent_row = np.where(parent < 0, -1, inverse(node)[parent])
        return cls.from_rows(node, parent_row, np.searchsorted(parent, node))

    @classmethod
    def from_rows(cls, node: Ints, parent: Ints, first_child: Ints) -> Forest:
        """Build a forest, without sorting, from rows in which siblings are adjacent.

        Each row has its node, the row of its parent or -1, and the row of its first
        child. The other children follow that one cyclically.
        """
        size = gather_from_below(np.add, parent, np.ones_like(parent))
        before = prefix_sums(size)
        earlier_siblings = before[:-1] - before[first_child[parent]]
        offset = 1 + earlier_siblings % np.maximum(size[parent] - 1, 1)
        is_root = parent < 0
        offset[is_root] = prefix_sums(size[is_root])[:-1]
        place = sums_from_above(parent, offset)
        row = inverse(place)
        return cls(node[row], np.where(is_root, place, place[parent])[row], size[row])

    def __len__(self) -> int:
        return len(self.node)

    @cached_property
    def vertex(self) -> Ints:
        return np.arange(len(self), dtype=np.int64)

    @cached_property
    def end(self) -> Ints:
        return self.vertex + self.size

    @cached_property
    def roots(self) -> Ints:
        return np.flatnonzero(self.parent == self.vertex)

    @cached_property
    def parent_or_none(self) -> Ints:
        """Return the parents with -1 at the roots, for pointer doubling."""
        return np.where(self.parent == self.vertex, -1, self.parent)

    @cached_property
    def is_leaf(self) -> Bools:
        """A vertex is a leaf if it has at most one neighbour, even if it is a root."""
        leaf: Bools = self.size == 1
        roots = self.roots[self.size[self.roots] > 1]
        leaf[roots] = self.size[roots + 1] == self.size[roots] - 1
        return leaf

    @cached_property
    def leaf_spans(self) -> tuple[Ints, Ints]:
        """Number the childless vertices; return each subtree's first and last + 1."""
        before = prefix_sums(self.size == 1)
        return before[:-1], before[self.end]

    @cached_property
    def depth(self) -> Ints:
        return self.path_sums(np.ones_like(self.size)) - 1

    @cached_property
    def mirror_image(self) -> Ints:
        """Return each vertex's number in the forest with all siblings reversed."""
        return self.root_of + self.end[self.root_of] - self.end + self.depth

    def spread(self, per_tree: NDArray[Any]) -> NDArray[Any]:
        """Repeat each tree's value for all its vertices."""
        return per_tree.repeat(self.size[self.roots], axis=0)

    @cached_property
    def root_of(self) -> Ints:
        return self.spread(self.roots)

    def path_sums(self, values: Ints | Bools) -> Ints:
        """Sum the values from the root down to each vertex, both included."""
        change = np.zeros(len(self) + 1, dtype=np.int64)
        change[:-1] = values
        np.subtract.at(change, self.end, change[:-1].copy())
        return change[:-1].cumsum()

    def subtree_sums(self, values: Ints | Bools) -> Ints:
        """Sum the values over the subtree of each vertex."""
        before = prefix_sums(values)
        return before[self.end] - before[:-1]

    def walk(self, x: Ints, y: Ints) -> Ints:
        """Return the (n, 2) points that the vectors into the vertices add up to.

        Every root is at the origin; its entries in x and y are overwritten with 0.
        """
        x[self.roots] = y[self.roots] = 0
        return np.column_stack([self.path_sums(x), self.path_sums(y)])

    def gravity_roots(self, *, farther: bool = False) -> Ints:
        """Find in each tree a vertex none of whose branches has over half of it.

        This is a centroid, which Oikonomou and Symvonis call a gravity root. Of two
        such vertices, take the one nearer the root, or the ``farther``.
        """
        heavy = 2 * self.size + farther > self.size[self.root_of]
        return self.last(heavy)

    def last(self, where: Bools) -> Ints:
        """Return the last marked vertex of each tree, or -1 if it has none.

        If the marked vertices form a path from the root, that is the deepest.
        """
        return np.maximum.reduceat(np.where(where, self.vertex, -1), self.roots)

    def above(self, targets: Ints) -> Bools:
        """Mark the path from each root to its tree's target."""
        target = self.spread(targets)
        return (self.vertex <= target) & (target < self.end)

    def rerooted(self, roots: Ints, *, path_last: bool = False) -> Forest:
        """Give each tree a new root, and keep the cyclic order at every vertex.

        With ``path_last``, each vertex on the way to the former root becomes the last
        child of its new parent instead.
        """
        if np.array_equal(roots, self.roots):
            return self
        # Only the edges on the path between the two roots are reversed.
        on_path = self.above(roots)
        former_child = np.flatnonzero(on_path & (self.parent != self.vertex))
        former_parent = self.parent[former_child]
        parent, size = self.parent.copy(), self.size.copy()
        parent[former_parent], parent[roots] = former_child, roots
        # A former parent's subtree is now all that was not under its former child.
        tree_size = self.size[self.root_of[former_child]]
        size[former_parent] = tree_size - self.size[former_child]
        size[roots] = self.size[self.roots]

        # The new preorder walks the path from the new root to the former one, listing
        # each vertex with its side branches. So sort by the former depth at which a
        # vertex leaves the path: deepest first, and otherwise as before.
        leaves_path_at = self.path_sums(on_path)
        if not path_last:
            # Branches before the path now come after it, round the same vertex.
            before_path = ~on_path & (self.vertex < self.spread(roots))
            leaves_path_at[before_path] = 0
        tree_rank = 2 * self.end[self.root_of]  # It steps by more than any depth.
        order = np.argsort(tree_rank - leaves_path_at, kind="stable")
        return self._select(order, parent, size)

    def restricted(self, keep: Bools) -> Forest:
        """Drop whole subtrees. The parent of every kept vertex must be kept too."""
        return self._select(np.flatnonzero(keep), self.parent, self.subtree_sums(keep))

    def _select(self, order: Ints, parent: Ints, size: Ints) -> Forest:
        """Return the vertices in ``order``, which is a preorder under ``parent``."""
        renamed = np.empty(len(self), dtype=np.int64)
        renamed[order] = self.vertex[: len(order)]
        return Forest(self.node[order], renamed[parent[order]], size[order])

    def renumbered(self) -> Forest:
        """Make each vertex its own node, so that derived forests refer to this one."""
        return Forest(self.vertex, self.parent, self.size)

    def bounding_boxes(
        self, points: Coordinates, sizes: Floats | None = None
    ) -> tuple[Coordinates, Coordinates]:
        """Return the lower left corner and the extent of each tree, as (trees, 2).

        With (n, 2) ``sizes``, each point is the centre of a box of that size.
        """
        lower = points if sizes is None else points - sizes / 2
        upper = points if sizes is None else points + sizes / 2
        low = np.minimum.reduceat(lower, self.roots)
        return low, np.maximum.reduceat(upper, self.roots) - low

    def by_node(self, points: Coordinates) -> Coordinates:
        """Reorder rows from the order of the vertices to that of the nodes."""
        result = np.empty_like(points)
        result[self.node] = points
        return result

    def vertex_by_node(self, nodes: Iterable[Any]) -> dict[Any, int]:
        """Map each of the graph's nodes, listed in its order, to its vertex."""
        return dict(zip(nodes, self.by_node(self.vertex).tolist()))


def prefix_sums(values: Ints | Bools) -> Ints:
    """Return an array whose entry ``i`` is the sum of ``values[:i]``.

    The difference of two entries is right even if the sums overflow.
    """
    sums = np.zeros(len(values) + 1, dtype=np.int64)
    values.cumsum(out=sums[1:])
    return sums


def inverse(permutation: Ints) -> Ints:
    """Return the array whose entry ``i`` is the index of ``i`` in the permutation."""
    places = np.empty_like(permutation)
    places[permutation] = np.arange(len(permutation))
    return places


def sums_from_above(parent: Ints, values: NDArray[Any]) -> NDArray[Any]:
    """Return each vertex's value plus those of all its ancestors."""
    sums = np.concatenate([values, [0]])
    for ancestor in _ancestors(parent):
        sums += sums[ancestor]
    return sums[:-1]


def gather_from_below(
    combine: np.ufunc, parent: Ints, values: NDArray[Any]
) -> NDArray[Any]:
    """Return each vertex's value combined with those of all its descendants."""
    totals = np.concatenate([values, [0]])
    for ancestor in _ancestors(parent):
        combine.at(totals, ancestor, totals.copy())
        totals[-1] = 0
    return totals[:-1]


def subtree_means(parent: Ints, values: NDArray[Any]) -> Any:
    """Return the mean of each vertex's value and those of all its descendants."""
    size = gather_from_below(np.add, parent, np.ones_like(parent))
    return gather_from_below(np.add, parent, values) / size


def _ancestors(parent: Ints) -> Iterator[Ints]:
    """Yield the ancestors 1, 2, 4, ... generations up, with a last entry for -1."""
    ancestor = np.concatenate([parent, [-1]])
    while ancestor[ancestor.argmax()] >= 0:  # On small trees, argmax beats max.
        yield ancestor
        ancestor = ancestor[ancestor]
