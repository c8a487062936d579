"""Is every pair of nodes joined, in a drawing with cycles?

A half-plane points every edge one way, and makes the graph a DAG. As it turns through
half a turn, each edge flips once. The half-planes are taken in blocks, within which few
edges flip: the others are followed once for the whole block.
"""

from __future__ import annotations

from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Bools, Ints
from nx_monotone.checks.exact import Drawing
from nx_monotone.checks.half_planes import Darts, HalfPlanes, darts

_BLOCK = 64
"""Half-planes in a block: one for each bit of a machine word."""
_GOLDEN = 0.6180339887
_ROWS = 1024
"""Of the matrix of pairs, so many are unpacked at a time."""
_EDGES_PER_BLOCK = 500
"""A search from one node is budgeted as one block for each so many edges. It costs
about a quarter of that, so searches in vain add little."""


def every_pair_is_joined(drawing: Drawing) -> bool:
    """The nodes must be on distinct points.

    A few blocks often join nearly all pairs. So now and then, search from the nodes
    that lack the most: that finishes the rest, or finds a pair without a path.
    """
    leaving = darts(drawing)[0]
    edges, blocks = _in_turning_order(leaving)
    joined = [0] * len(leaving)
    done = 0
    while True:
        some = blocks[done : 4 * done + 4]
        done += len(some)
        for block in some:
            for u, reached in enumerate(_reached_in(block, edges, drawing)):
                joined[u] |= reached
        matrix = _packed(joined, len(joined))
        lacking = _count_lacking(matrix)
        if done == len(blocks) or not lacking.any():
            return not lacking.any()
        for _ in range(1 + len(some) * _EDGES_PER_BLOCK // len(edges)):
            source = int(lacking.argmax())
            targets = _lacked_by(source, matrix)
            if not _reaches(leaving, source, set(np.flatnonzero(targets).tolist())):
                return False
            joined[source], matrix[source] = (1 << len(joined)) - 1, 255
            lacking -= targets
            lacking[source] = 0
            if not lacking.any():
                return True


def _in_turning_order(leaving: Darts) -> tuple[Ints, list[list[int]]]:
    """The edges as rows (tail, head) that point upwards, by angle; and the blocks.

    Half-plane ``i`` starts at edge ``i``, and so has flipped the edges before it. Of
    parallel edges only the first starts one. Successive blocks are far apart.
    """
    listed = sorted((a, u, v) for u, row in enumerate(leaving) for v, a in row)
    upper = listed[: len(listed) // 2]
    starts = [i for i in range(len(upper)) if not i or upper[i][0] > upper[i - 1][0]]
    blocks = [list(block) for _, block in groupby(starts, lambda i: i // _BLOCK)]
    blocks.sort(key=lambda block: block[0] // _BLOCK * _GOLDEN % 1)
    return np.array([(u, v) for _, u, v in upper]), blocks


def _reached_in(block: list[int], edges: Ints, drawing: Drawing) -> list[int]:
    """As bits, the nodes that each node reaches within some half-plane of the block."""
    n, first, last = len(drawing.points), block[0], block[-1]
    dx, dy = drawing.vector(*edges[first].tolist())
    heights = [(dx * y - dy * x, y, x) for x, y in drawing.points]  # Steady edges rise.
    rank = np.argsort(sorted(range(n), key=heights.__getitem__))
    steady = np.concatenate([edges[:first, ::-1], edges[last:]])
    tails, heads = steady[np.argsort(-rank[steady[:, 0]])].T.tolist()

    def follow_steady_edges() -> None:
        for u, v in zip(tails, heads):
            reached[u] |= reached[v]

    reached = [1 << v for v in range(n)]
    follow_steady_edges()
    ends, flipping = np.unique(edges[first:last].ravel(), return_inverse=True)
    rows = _packed([reached[v] for v in ends.tolist()], n)
    linked = _linked(_bits(rows, ends), flipping, [i - first for i in block])
    for v, others in zip(ends.tolist(), linked):
        reached[v] = int.from_bytes(np.bitwise_or.reduce(rows[others]), "little")
    follow_steady_edges()
    return reached


def _linked(steadily: Bools, flipping: Ints, half_planes: list[int]) -> Bools:
    """Among the ends of the flipping edges, which reaches which in some half-plane.

    This is Warshall's closure, with a bit for each half-plane.
    """
    every = np.uint64(sum(1 << i for i in half_planes))
    links = steadily * every
    tail, head = flipping[::2], flipping[1::2]
    unflipped = np.array([(2 << i) - 1 for i in range(len(tail))], dtype=np.uint64)
    links[tail, head] |= every & unflipped
    links[head, tail] |= every & ~unflipped
    for v in range(len(links)):
        links |= links[:, v, None] & links[v]
    found: Bools = links != 0
    return found


def _reaches(leaving: Darts, source: int, targets: set[int]) -> bool:
    for batch in HalfPlanes.batches(leaving):
        for level in batch.levels(source):
            targets.difference_update(level)
            if not targets:
                return True
    return False


def _packed(sets: list[int], n: int) -> NDArray[np.uint8]:
    """A row of n bits for each set."""
    width = (n + 7) // 8
    joined = bytearray().join(bits.to_bytes(width, "little") for bits in sets)
    return np.frombuffer(joined, np.uint8).reshape(-1, width)


def _bits(matrix: NDArray[np.uint8], columns: Ints) -> Bools:
    found: Bools = matrix[:, columns // 8] >> columns % 8 & 1 != 0
    return found


def _lacked_by(v: int, matrix: NDArray[np.uint8]) -> Bools:
    row = np.unpackbits(matrix[v], count=len(matrix), bitorder="little")
    lacked: Bools = (row == 0) & ~_bits(matrix, np.array([v]))[:, 0]
    return lacked


def _count_lacking(matrix: NDArray[np.uint8]) -> Ints:
    """For each node, the others of which neither is in the other's set."""
    n, counts = len(matrix), []
    for start in range(0, n, _ROWS):
        rows = np.unpackbits(matrix[start : start + _ROWS], 1, n, "little")
        columns = matrix[:, start // 8 : (start + _ROWS) // 8].T.copy()
        rows |= np.unpackbits(columns, 0, len(rows), "little")
        counts.append(n - rows.sum(axis=1, dtype=np.int64))
    return np.concatenate(counts)
