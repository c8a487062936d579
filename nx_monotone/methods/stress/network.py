"""One connected component, as the stress methods see it."""

from __future__ import annotations

import logging
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.segments import crossings

_LOG = logging.getLogger("nx_monotone")
_SLOW_FROM = 300


@dataclass(frozen=True)
class Network:
    """Vertices 0 to n - 1, in units that make the mean length of an edge 1."""

    n: int
    tail: Ints
    head: Ints
    lengths: Floats
    """What each edge should measure; all are positive."""
    rounding: float
    """A bound on how far packing, scaling and printing will move any point."""
    sizes: Floats | None = None
    """Each vertex's width and height."""
    arrows: Ints | None = None
    """Only if the drawing must hang from vertex 0: each edge's, as in `Job.arrows`."""
    given: Complexes | None = None
    """The caller's positions, with a mean of 0 and a root mean square of 1.

    NaN where there is none. At least two of the others differ.
    """
    order: Ints | None = None
    """The vertices in the graph's order, if that is not their own."""

    @property
    def rank(self) -> Ints:
        """Each vertex's place in the graph's order."""
        return np.arange(self.n) if self.order is None else np.argsort(self.order)

    @property
    def m(self) -> int:
        return len(self.tail)

    @property
    def is_tree(self) -> bool:
        return self.m < self.n

    @cached_property
    def darts(self) -> tuple[Ints, Ints]:
        """Tails and heads of both directions; dart ``i + m`` is dart ``i`` reversed."""
        return np.append(self.tail, self.head), np.append(self.head, self.tail)

    @cached_property
    def degree(self) -> Ints:
        return np.bincount(self.darts[0], minlength=self.n)

    @cached_property
    def shortest(self) -> Floats:
        """The length of each vertex's shortest edge: the scale of its surroundings."""
        least = np.full(self.n, np.inf)
        np.minimum.at(least, self.darts[0], np.tile(self.lengths, 2))
        return least

    def matrix(self, costs: Floats) -> Any:
        """A sparse matrix for ``scipy.sparse.csgraph``, from a cost for each dart."""
        from scipy.sparse import csr_matrix

        return csr_matrix((costs, self.darts), shape=(self.n, self.n))

    def distances(self, sources: Ints | int | None = None) -> Floats:
        from scipy.sparse.csgraph import dijkstra

        found: Floats = dijkstra(self.length_matrix, indices=sources)
        return found

    @cached_property
    def length_matrix(self) -> Any:
        return self.matrix(np.tile(self.lengths, 2))

    def lengths_between(self, tails: Ints, heads: Ints) -> Floats:
        """Of the edge from each tail to its head, or 0 where there is none."""
        found: Floats = self.length_matrix[tails, heads].A1
        return found

    def report(self, step: str) -> None:
        """Log progress, if the network is large enough to keep a user waiting."""
        if self.n >= _SLOW_FROM:
            _LOG.info("component of %d nodes: %s", self.n, step)

    @cached_property
    def hops_across(self) -> int:
        """About the most edges between two vertices: exactly so in a tree."""
        from scipy.sparse.csgraph import dijkstra

        far = dijkstra(self.length_matrix, indices=0, unweighted=True).argmax()
        return int(dijkstra(self.length_matrix, indices=far, unweighted=True).max())

    def neighbours(self, v: int) -> Ints:
        matrix = self.length_matrix
        found: Ints = matrix.indices[matrix.indptr[v] : matrix.indptr[v + 1]]
        return found

    def crossings(self, z: Complexes) -> Ints:
        """Four rows: the ends of the edges that cross."""
        return crossings(z, self.tail, self.head)

    def vectors(self, z: Complexes) -> Complexes:
        return z[self.head] - z[self.tail]


def sum_at(index: Ints, values: Complexes, n: int) -> Complexes:
    """The sum of the values at each index."""
    total = np.zeros(n, dtype=np.complex128)
    np.add.at(total, index, values)
    return total
