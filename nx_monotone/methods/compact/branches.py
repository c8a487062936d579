"""Split a tree into chains of edges, and estimate how many directions each needs.

A box of side B contains about B^2 directions. If a subtree of *rating* c gets (c / B)^2
of the circle, that cone contains a vector of length about B / c for its first edge, and
its children can share the rest of B. That gives c = 1 + sqrt(sum of the children's
c^2). A subtree's *demand* is c^2.
"""

from __future__ import annotations

from math import sqrt
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest

_CHAIN_RATING = 0.4
"""An edge that only lengthens a chain reuses its vector, so it adds this to the rating
in place of 1. More would reserve directions that long chains do not use, and less would
leave them without a vector that is short enough.
"""

BY_DEMAND = attrgetter("demand")


class Branch(NamedTuple):
    """A branch is a chain of edges with one vector, and the branches at its end."""

    demand: float
    vertex: int
    """The first edge of the chain enters this vertex."""
    edges: int
    height: int
    """The longest path from the chain's start to a leaf has this many edges."""
    children: list[Branch]
    """They are sorted by increasing demand."""
    child_demand: float
    """This is the total demand of the children."""


def as_branches(parent: list[int]) -> Branch:
    """Convert a parent list in preorder. The root becomes a branch without edges."""
    children: list[list[Branch]] = [[] for _ in parent]
    for v in range(len(parent) - 1, -1, -1):
        own = children.pop()
        if not own:
            branch = Branch(1, v, 1, 1, own, 0)
        elif len(own) == 1 and v:
            demand, _, edges, height, own, child_demand = own[0]
            demand = (_CHAIN_RATING + sqrt(demand)) ** 2
            branch = Branch(demand, v, edges + 1, height + 1, own, child_demand)
        else:
            own.sort(key=BY_DEMAND)
            child_demand = height = 0
            for child in own:
                child_demand += child.demand
                if child.height > height:
                    height = child.height
            demand = (1 + sqrt(child_demand)) ** 2
            branch = Branch(demand, v, 1, height + 1, own, child_demand)
        if v:
            children[parent[v]].append(branch)
    return branch._replace(edges=0, height=branch.height - 1)


def balanced_roots(forest: Forest) -> Ints:
    """Find in each tree a vertex where no branch demands more than all the others."""
    parent, size = forest.parent.tolist(), forest.size.tolist()
    rating = [0.0] * len(forest)
    child_demand = rating.copy()
    largest_child = list(range(len(forest)))
    for v in range(len(forest) - 1, -1, -1):
        is_link = size[v] > 1 and size[v + 1] == size[v] - 1
        c = (_CHAIN_RATING if is_link else 1) + sqrt(child_demand[v])
        u = parent[v]
        if u != v:
            rating[v] = c
            child_demand[u] += c * c
            if c > rating[largest_child[u]]:
                largest_child[u] = v

    roots = forest.roots.tolist()
    for i, v in enumerate(roots):
        above = 0.0
        while (w := largest_child[v]) != v:
            others = max(child_demand[v] - rating[w] ** 2, 0)
            above = (1 if others > 0.5 else _CHAIN_RATING) + sqrt(others + above**2)
            if above >= rating[w]:
                break
            v = roots[i] = w
    return np.array(roots, dtype=np.int64)
