"""A good spanning tree of a planar graph. docs/planar.md has the proof.

In some embedding, every node has round it, in this order: its parent, edges to
earlier branches, its children, and edges to later branches.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from ...trees.doubling import gather_from_below
from ...trees.forest import Forest

Rotation: TypeAlias = Mapping[int, Sequence[int]]
"""The neighbours of each node, in their order round it."""


def good_tree(rotation: Rotation, root: int, first: int) -> Forest:
    """Span the root's component.

    The root's rotation is read from index ``first``, which sets the outer face.
    """
    children = _claim_children(rotation, root, first)
    order: list[int] = []
    parents = []
    stack = [(root, -1)]
    while stack:
        v, above = stack.pop()
        stack += [(w, len(order)) for w in reversed(children[v])]
        order.append(v)
        parents.append(above)
    parent = np.array(parents)
    size = gather_from_below(np.add, parent, np.ones_like(parent))
    return Forest(np.array(order), np.maximum(parent, 0), size)


def _claim_children(rotation: Rotation, root: int, first: int) -> dict[int, list[int]]:
    """Each node claims its free neighbours up to the first that awaits its visit."""
    parent = {root: root}
    children: dict[int, list[int]] = {}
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
            children[v] = []
            ring = rotation[v]
            start = first if v == root else ring.index(parent[v]) + 1
            candidates = [*ring[start:], *ring[:start]]
            for i, z in enumerate(candidates):
                if z in parent and z not in children:
                    deferred[z].append((v, candidates[i + 1 :]))
                    del candidates[i:]
                    break
        claimed = [w for w in candidates if w not in parent]
        parent.update(dict.fromkeys(claimed, v))
        children[v] += claimed
        pending += reversed(claimed)
    return children
