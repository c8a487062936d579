"""A good spanning tree of a planar graph. docs/planar.md has the proof.

In some embedding, every node has round it, in this order: its parent, edges to
earlier branches, its children, and edges to later branches.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from nx_monotone.geometry.forest import Forest

Rotation: TypeAlias = Mapping[int, Sequence[int]]
"""The neighbours of each node, in their order round it."""


def good_tree(rotation: Rotation, root: int, first: int) -> Forest:
    """Span the root's component.

    The root's rotation is read from index ``first``, which sets the outer face.
    """
    parent_of = _claim_children(rotation, root, first)
    row = {v: i for i, v in enumerate(parent_of)}
    parent = np.array([row[u] for u in parent_of.values()])
    parent[0] = -1
    tree = Forest.from_parents(parent, rank=np.arange(len(parent)))
    return Forest(np.array(list(row))[tree.node], tree.parent, tree.size)


def _claim_children(rotation: Rotation, root: int, first: int) -> dict[int, int]:
    """Each node claims its free neighbours up to the first that awaits its visit.

    Return the parent of each node, in the order of the claims.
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
            ring = rotation[v]
            start = first if v == root else ring.index(parent[v]) + 1
            candidates = [*ring[start:], *ring[:start]]
            for i, z in enumerate(candidates):
                if z in parent and z not in visited:
                    deferred[z].append((v, candidates[i + 1 :]))
                    del candidates[i:]
                    break
        claimed = [w for w in candidates if w not in parent]
        parent.update(dict.fromkeys(claimed, v))
        pending += reversed(claimed)
    return parent
