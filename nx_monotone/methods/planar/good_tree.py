"""Find a good spanning tree of a planar graph, and place it on the grid.

An edge outside the tree is a *chord*. The tree is *good* if, in some planar embedding,
every node has round it, in this order: its parent, chords to earlier branches, its
children, and chords to later branches. Such a tree can be drawn monotone so that
straight chords cross nothing. docs/planar.md has the construction and its proof.

M. I. Hossain and M. S. Rahman, "Monotone Grid Drawings of Planar Graphs", 2014.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest

Rotation: TypeAlias = Mapping[int, Sequence[int]]
"""A rotation system lists the neighbours of each node in their order round it."""


def good_tree(rotation: Rotation, root: int, first: int) -> Forest:
    """Return a good spanning tree of the root's component.

    The root's neighbours are read from index ``first``, which sets the outer face.
    """
    parent_of = _claim_children(rotation, root, first)
    row = {v: i for i, v in enumerate(parent_of)}
    parent = np.array([row[u] for u in parent_of.values()])
    parent[0] = -1
    tree = Forest.from_parents(parent, rank=np.arange(len(parent)))
    return Forest(np.array(list(row))[tree.node], tree.parent, tree.size)


def _claim_children(rotation: Rotation, root: int, first: int) -> dict[int, int]:
    """Return the parent of each node, in the order in which the nodes are claimed.

    Nodes are visited in preorder. Each one claims its unclaimed neighbours as children,
    up to the first neighbour that is claimed but not yet visited.
    """
    parent = {root: root}
    visited = set()
    deferred: defaultdict[int, list[tuple[int, list[int]]]] = defaultdict(list)
    pending = [root]
    while pending:
        v = pending[-1]
        if deferred[v]:
            # Whatever an earlier node deferred until v, and is still unclaimed,
            # touches only those two. So the earlier node takes it after all.
            v, candidates = deferred[v].pop()
        else:
            pending.pop()
            visited.add(v)
            around = rotation[v]
            start = first if v == root else around.index(parent[v]) + 1
            candidates = [*around[start:], *around[:start]]
            for i, z in enumerate(candidates):
                if z in parent and z not in visited:
                    deferred[z].append((v, candidates[i + 1 :]))
                    del candidates[i:]
                    break
        claimed = [w for w in candidates if w not in parent]
        parent.update(dict.fromkeys(claimed, v))
        pending += reversed(claimed)
    return parent


def place_tree(tree: Forest, chords: Ints) -> Ints:
    """Return (n, 2) grid points for the tree at which the chords cross nothing.

    ``chords`` has a row (u, w) with u < w for each chord. The leaves get consecutive
    slopes, and an inner edge gets the middle slope of its leaves.
    """
    first, stop = tree.leaf_spans
    slope = (first + stop - 1) // 2 - stop[0] // 2
    spans = list(zip(stop[chords[:, 0]].tolist(), first[chords[:, 1]].tolist()))
    x = _columns(_constraints(tree, chords.tolist(), spans), len(tree))
    step = x - x[tree.parent]
    return tree.walk(step, step * slope)


def _constraints(
    tree: Forest, chords: list[list[int]], spans: list[tuple[int, int]]
) -> list[list[int]]:
    """Return the successor lists of a DAG that orders the columns of the vertices.

    A vertex lies right of its parent, and right of the span of leaves that any of its
    chords encloses. The DAG has an entry for each vertex, followed by one for each
    span. Spans nest, so each need only follow those directly inside it, and the DAG has
    linear size.
    """
    leaves = np.flatnonzero(tree.size == 1).tolist()
    singles = [(i, i + 1) for i in range(len(leaves))]
    distinct = {*singles, *(span for span in spans if span[0] < span[1])}
    nested = sorted(distinct, key=lambda span: (span[0], -span[1]))
    entry = {span: i for i, span in enumerate(nested, len(tree))}

    after: list[list[int]] = [[] for _ in range(len(tree) + len(nested))]
    for v, parent in enumerate(tree.parent.tolist()[1:], 1):
        after[parent].append(v)
    for leaf, span in zip(leaves, singles):
        after[leaf].append(entry[span])
    for ends, span in zip(chords, spans):
        if span in entry:
            after[entry[span]] += ends
    enclosing: list[tuple[int, int]] = []
    for span in nested:
        while enclosing and enclosing[-1][1] < span[1]:
            enclosing.pop()
        if enclosing:
            after[entry[span]].append(entry[enclosing[-1]])
        enclosing.append(span)
    return after


def _columns(after: list[list[int]], n: int) -> Ints:
    """Put each of the n vertices midway between its first and last possible column."""
    blockers = np.bincount([v for row in after for v in row]).tolist()
    earliest = [0] * len(after)
    order = [0]
    for u in order:
        for v in after[u]:
            earliest[v] = max(earliest[v], earliest[u] + (v < n))
            blockers[v] -= 1
            if not blockers[v]:
                order.append(v)
    latest = [max(earliest)] * len(after)
    for u in reversed(order):
        for v in after[u]:
            latest[u] = min(latest[u], latest[v] - (v < n))
    return np.array([(a + b) // 2 for a, b in zip(earliest[:n], latest)])
