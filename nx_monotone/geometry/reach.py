"""Which pairs of nodes are joined by a path that stays within some cone of directions?

A cone of at most half a turn makes the graph a DAG, and what each node reaches in it
is a set of bits. As the cone turns, one edge at a time enters or leaves, and usually
few sets change. Half a turn is enough, since paths can be read backwards.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush
from itertools import groupby
from operator import itemgetter
from typing import TypeVar

import numpy as np

from .._types import Ints

Angle = TypeVar("Angle", int, float)

_ROWS = 1024
"""Of the matrix of pairs, so many are unpacked at a time."""


def unjoined_pairs(
    n: int, darts: list[tuple[int, int, Angle]], pi: Angle, width: Angle, steps: int
) -> Iterator[Ints]:
    """Batches of rows (u, v), u < v, for which no path within a cone was found.

    ``darts`` has (tail, head, angle) for both directions of each edge. Angles need
    only be in order and differ by ``pi`` where opposite; integers make it exact.
    The cone turns in at most ``steps`` steps. With fewer than there are darts, some
    paths may be missed.
    """
    # A dart is in the cone from when the cone's start reaches `enter` until `leave`.
    spans = [((a - width) % (2 * pi), a % (2 * pi), u, v) for u, v, a in darts]
    cone = _Cone(
        n,
        ((u, v) for enter, leave, u, v in spans if leave > 0 and not 0 < enter < leave),
    )
    events = [(enter, True, u, v) for enter, _, u, v in spans if 0 < enter <= pi]
    events += [(leave, False, u, v) for _, leave, u, v in spans if 0 < leave <= pi]
    stale: list[int] = []
    for _, together in groupby(sorted(events), itemgetter(0)):
        stale += [cone.set(u, v, inside) for _, inside, u, v in together]
        if len(stale) * steps >= len(events):
            cone.update(stale)
            stale = []
    cone.update(stale)
    return _missing(cone.joined)


class _Cone:
    """A changing DAG, with what each node reaches now and has ever been joined to."""

    def __init__(self, n: int, darts: Iterable[tuple[int, int]]) -> None:
        self.heads: list[list[int]] = [[] for _ in range(n)]
        self.tails: list[list[int]] = [[] for _ in range(n)]
        for u, v in darts:
            self.set(u, v, inside=True)
        self.reach = [1 << v for v in range(n)]
        waiting = list(map(len, self.heads))
        order = [v for v, count in enumerate(waiting) if not count]
        for v in order:
            for u in self.tails[v]:
                self.reach[u] |= self.reach[v]
                waiting[u] -= 1
                if not waiting[u]:
                    order.append(u)
        self.joined = self.reach.copy()

    def set(self, u: int, v: int, inside: bool) -> int:
        """Add or remove a dart. Its tail, which is returned, then needs `update`."""
        change = list.append if inside else list.remove
        change(self.heads[u], v)
        change(self.tails[v], u)
        return u

    def update(self, stale: list[int]) -> None:
        """Nodes that reached less go first: so most come after all that they reach."""
        reach, joined, heads, tails = self.reach, self.joined, self.heads, self.tails
        queued = set(stale)
        queue = [(reach[u].bit_count(), u) for u in queued]
        heapify(queue)
        changed = []
        while queue:
            v = heappop(queue)[1]
            queued.remove(v)
            reached = 1 << v
            for w in heads[v]:
                reached |= reach[w]
            if reached != reach[v]:
                reach[v] = reached
                changed.append(v)
                for u in tails[v]:
                    if u not in queued:
                        queued.add(u)
                        heappush(queue, (reach[u].bit_count(), u))
        for v in changed:  # Only now is every set right.
            joined[v] |= reach[v]


def _missing(joined: list[int]) -> Iterator[Ints]:
    """The pairs of which neither is in the other's set."""
    n = len(joined)
    packed = b"".join(bits.to_bytes((n + 7) // 8, "little") for bits in joined)
    matrix = np.frombuffer(packed, np.uint8).reshape(n, -1)
    for start in range(0, n, _ROWS):
        rows = np.unpackbits(matrix[start : start + _ROWS], 1, n, "little")
        columns = matrix[:, start // 8 : (start + _ROWS) // 8]
        rows |= np.unpackbits(columns, 1, len(rows), "little").T
        u, v = np.nonzero(rows == 0)
        if len(u):
            yield np.column_stack([u + start, v])[u + start < v]
