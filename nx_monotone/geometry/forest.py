"""Ordered rooted trees as flat arrays: what every method draws."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Bools, Coordinates, Floats, Ints
from nx_monotone.geometry.doubling import gather_from_below, sums_from_above


@dataclass(frozen=True)
class Forest:
    """Trees laid end to end, each in preorder.

    A vertex is its position in the arrays, so the subtree of ``v`` is the slice
    ``v:end[v]``. That turns sums over subtrees and along paths into prefix sums,
    whose cost depends neither on the depth nor on the number of trees.
    """

    node: Ints
    """The number of the graph node at each vertex."""
    parent: Ints
    """A root is its own parent."""
    size: Ints
    """The number of vertices in each subtree."""

    @classmethod
    def from_parents(cls, parent: Ints, rank: NDArray[Any]) -> Forest:
        """From each node's parent, or -1. Siblings, and roots, go by rising rank."""
        node = np.lexsort((rank, parent))
        parent = parent[node]
        parent_row = np.where(parent < 0, -1, inverse(node)[parent])
        return cls.from_rows(node, parent_row, np.searchsorted(parent, node))

    @classmethod
    def from_rows(cls, node: Ints, parent: Ints, first_child: Ints) -> Forest:
        """From rows in which siblings are consecutive, which needs no sort.

        A row has the row of its parent, or -1, and that of its first child. The other
        children follow that one cyclically.
        """
        size = gather_from_below(np.add, parent, np.ones_like(parent))
        before = prefix_sums(size)
        elder_siblings = before[:-1] - before[first_child[parent]]
        offset = 1 + elder_siblings % np.maximum(size[parent] - 1, 1)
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
        """With -1 at the roots, as pointer doubling takes it."""
        return np.where(self.parent == self.vertex, -1, self.parent)

    @cached_property
    def is_leaf(self) -> Bools:
        """Whether a vertex has at most one neighbour. A root can be a leaf."""
        leaf: Bools = self.size == 1
        roots = self.roots[self.size[self.roots] > 1]
        leaf[roots] = self.size[roots + 1] == self.size[roots] - 1
        return leaf

    @cached_property
    def leaf_spans(self) -> tuple[Ints, Ints]:
        """Numbering the childless vertices: each subtree's first, and its last + 1."""
        before = prefix_sums(self.size == 1)
        return before[:-1], before[self.end]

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
        before = prefix_sums(values)
        return before[self.end] - before[:-1]

    def walk(self, x: Ints, y: Ints) -> Ints:
        """Place every vertex, given the vector of the edge that enters it."""
        x[self.roots] = y[self.roots] = 0
        return np.column_stack([self.path_sums(x), self.path_sums(y)])

    def gravity_roots(self, *, farther: bool = False) -> Ints:
        """Find in each tree a vertex none of whose branches holds over half of it.

        Of two such vertices, take the one nearer the root, or the ``farther``.
        """
        heavy = 2 * self.size + farther > self.size[self.root_of]
        return self.last(heavy)

    def last(self, where: Bools) -> Ints:
        """The last chosen vertex of each tree; on a root path, the deepest."""
        return np.maximum.reduceat(np.where(where, self.vertex, -1), self.roots)

    def above(self, targets: Ints) -> Bools:
        """Mark the path from each root to its tree's target."""
        target = self.spread(targets)
        return (self.vertex <= target) & (target < self.end)

    def rerooted(self, roots: Ints, *, path_last: bool = False) -> Forest:
        """Hang each tree from a new root, keeping the cyclic order at every vertex.

        With ``path_last``, each vertex on the way to the old root becomes the last
        child of its new parent instead.
        """
        if np.array_equal(roots, self.roots):
            return self
        # Only the edges on the path between the old and the new root turn round.
        on_path = self.above(roots)
        old_child = np.flatnonzero(on_path & (self.parent != self.vertex))
        old_parent = self.parent[old_child]
        parent, size = self.parent.copy(), self.size.copy()
        parent[old_parent], parent[roots] = old_child, roots
        # An old parent now heads all that was not under its old child.
        size[old_parent] = self.size[self.root_of[old_child]] - self.size[old_child]
        size[roots] = self.size[self.roots]

        # The new preorder walks the path from the new root to the old, listing each
        # vertex with what hangs off it. So sort by the depth, in the old tree, at
        # which a vertex leaves the path: deepest first, and otherwise as before.
        leaves_path_at = self.path_sums(on_path)
        if not path_last:
            # What hung before the path now comes after it, round the same vertex.
            before_path = ~on_path & (self.vertex < self.spread(roots))
            leaves_path_at[before_path] = 0
        tree_rank = 2 * self.end[self.root_of]  # Steps by more than any depth.
        order = np.argsort(tree_rank - leaves_path_at, kind="stable")
        return self._select(order, parent, size)

    def restricted(self, keep: Bools) -> Forest:
        """Drop whole subtrees; ``keep`` must hold the parent of all it holds."""
        return self._select(np.flatnonzero(keep), self.parent, self.subtree_sums(keep))

    def _select(self, order: Ints, parent: Ints, size: Ints) -> Forest:
        """The vertices in ``order``, which is a preorder under ``parent``."""
        renamed = np.empty(len(self), dtype=np.int64)
        renamed[order] = self.vertex[: len(order)]
        return Forest(self.node[order], renamed[parent[order]], size[order])

    def renumbered(self) -> Forest:
        """Each vertex as its own node: forests made from this point back to it."""
        return Forest(self.vertex, self.parent, self.size)

    def bounding_boxes(
        self, points: Coordinates, half: Floats | None = None
    ) -> tuple[Coordinates, Coordinates]:
        """Each tree's lower left corner and extent, with boxes of these half sizes."""
        lower, upper = (
            (points, points) if half is None else (points - half, points + half)
        )
        low = np.minimum.reduceat(lower, self.roots)
        return low, np.maximum.reduceat(upper, self.roots) - low

    def by_node(self, points: Coordinates) -> Coordinates:
        """Reorder rows from the order of the vertices to that of the nodes."""
        result = np.empty_like(points)
        result[self.node] = points
        return result


def prefix_sums(values: Ints | Bools) -> Ints:
    """Entry ``i`` is the sum of ``values[:i]``. Differences survive overflow."""
    sums = np.zeros(len(values) + 1, dtype=np.int64)
    values.cumsum(out=sums[1:])
    return sums


def inverse(permutation: Ints) -> Ints:
    """Entry ``i`` is where ``i`` stands in the permutation."""
    places = np.empty_like(permutation)
    places[permutation] = np.arange(len(permutation))
    return places
