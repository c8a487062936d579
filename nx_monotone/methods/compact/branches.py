"""A tree as the sweep sees it: chains of edges, each rated by the room it needs.

A box of side B holds about B^2 directions. If a subtree of rating c gets
(c / B)^2 of the circle, that cone holds a vector of length about B / c for its
first edge, and its children can share the rest of B. That gives
c = 1 + sqrt(sum of the children's c^2). A subtree's *need* is c^2.
"""

from __future__ import annotations

from math import sqrt
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest

_LINK = 0.4
"""What an edge adds to c if it only lengthens a chain, and so reuses its vector."""

BY_NEED = attrgetter("need")


class Branch(NamedTuple):
    """A chain of edges that share one vector, and the branches at its far end."""

    need: float
    vertex: int
    """The vertex that the first edge enters."""
    edges: int
    height: int
    """The most edges from the chain's start down to a leaf."""
    children: list[Branch]
    """By increasing need."""
    below: float
    """The children's total need."""


def as_branches(parent: list[int]) -> Branch:
    """Rate a tree given in preorder. The root is a branch without edges."""
    children: list[list[Branch]] = [[] for _ in parent]
    for v in range(len(parent) - 1, -1, -1):
        own = children.pop()
        if not own:
            branch = Branch(1, v, 1, 1, own, 0)
        elif len(own) == 1 and v:
            need, _, edges, height, own, below = own[0]
            need = (_LINK + sqrt(need)) ** 2
            branch = Branch(need, v, edges + 1, height + 1, own, below)
        else:
            own.sort(key=BY_NEED)
            below = height = 0
            for child in own:
                below += child.need
                if child.height > height:
                    height = child.height
            branch = Branch((1 + sqrt(below)) ** 2, v, 1, height + 1, own, below)
        if v:
            children[parent[v]].append(branch)
    return branch._replace(edges=0, height=branch.height - 1)


def balanced_roots(forest: Forest) -> Ints:
    """In each tree, a vertex where no branch needs more than the others together."""
    parent, size = forest.parent.tolist(), forest.size.tolist()
    rating = [0.0] * len(forest)
    below = rating.copy()
    neediest = list(range(len(forest)))
    for v in range(len(forest) - 1, -1, -1):
        is_link = size[v] > 1 and size[v + 1] == size[v] - 1
        c = (_LINK if is_link else 1) + sqrt(below[v])
        u = parent[v]
        if u != v:
            rating[v] = c
            below[u] += c * c
            if c > rating[neediest[u]]:
                neediest[u] = v

    roots = forest.roots.tolist()
    for i, v in enumerate(roots):
        above = 0.0
        while (w := neediest[v]) != v:
            others = max(below[v] - rating[w] ** 2, 0)
            above = (1 if others > 0.5 else _LINK) + sqrt(others + above**2)
            if above >= rating[w]:
                break
            v = roots[i] = w
    return np.array(roots, dtype=np.int64)
