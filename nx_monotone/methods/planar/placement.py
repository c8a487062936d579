"""Coordinates for a good spanning tree that leave room for the other edges."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Ints
from nx_monotone.geometry.forest import Forest


def place(tree: Forest, chords: Ints) -> Ints:
    """``chords`` has a row (u, w), u < w, for each edge outside the tree.

    The leaves get consecutive slopes, and an inner edge the middle of its leaves'.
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
    """A vertex lies right of its parent, and of the span of leaves inside its chords.

    Return what must come after each vertex, and then after each span. Spans nest,
    so each need only follow those directly inside it, and the DAG has linear size.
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
