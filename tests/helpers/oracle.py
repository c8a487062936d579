"""The paper read literally, with exact fractions and the tie rule.

An angle is a pair (multiple of pi, multiple of an infinitesimal), so that Python's
tuple comparison is the tie rule. Tangents stay floats: they are irrational at
every boundary where a tie could matter.
"""

import math
from fractions import Fraction

import networkx as nx

ZERO, QUARTER, HALF, PI = ((Fraction(k, 4), 0) for k in (0, 1, 2, 4))


def less(a, b):
    return a[0] - b[0], a[1] - b[1]


def radians(angle):
    return float(angle[0]) * math.pi


def lemma(low, high):
    if low < HALF < high:
        return 0, 1
    if low >= HALF:
        x, y = lemma(less(PI, high), less(PI, low))
        return -x, y
    width = less(high, low)
    if width > QUARTER:
        return 1, 1
    if radians(width) > math.atan(1 / 2):
        if low >= QUARTER:
            return 1, 2
        return (1, 1) if radians(low) >= math.atan(1 / 2) else (2, 1)
    d = math.ceil(1 / radians(width))
    if high <= QUARTER:
        return d, math.floor(math.tan(radians(low)) * d + 1)
    if low < QUARTER:
        return 1, 1
    return math.floor(math.tan(radians(less(HALF, high))) * d + 1), d


def contains(low, high, vector):
    x, y = vector
    return low < (QUARTER if x == y else (math.atan2(y, x) / math.pi, 0)) < high


def draw(T, root, method, flat=()):
    """Draw by "1q", "convex" or "2q"; ``flat`` is the path of Strategy 2."""
    tree = nx.bfs_tree(T, root)
    size = {}
    for v in reversed(list(tree)):
        size[v] = 1 + sum(size[w] for w in tree[v])
    pos = {root: (0, 0)}
    stack = [(root, ZERO, PI if method == "2q" else HALF, (1, 1))]
    while stack:
        v, low, end, entering = stack.pop()
        share = (end[0] - low[0]) / max(size[v] - 1, 1)
        children = sorted(tree[v], key=lambda w: w in flat)
        for w in children:
            high = end if w == children[-1] else (low[0] + share * size[w], -1)
            step = (-1, 0) if w in flat else lemma(low, high)
            if method == "convex" and contains(low, high, entering):
                step = entering
            pos[w] = pos[v][0] + step[0], pos[v][1] + step[1]
            stack.append((w, low, high, step))
            low = high
    return pos


def branches(T, v):
    """Return the set of nodes behind each neighbour of v."""
    neighbours, found = dict(T.adjacency()), []
    for first in neighbours[v]:
        edges = [(v, first)]
        for parent, u in edges:
            edges += [(u, w) for w in neighbours[u] if w != parent]
        found.append({u for _, u in edges})
    return found


def subtree(T, nodes):
    """Return the tree on these nodes. The order of the neighbours is T's."""
    return nx.DiGraph({v: [w for w in T[v] if w in nodes] for v in nodes})


def gravity_roots(T):
    return [v for v in T if all(2 * len(b) <= len(T) for b in branches(T, v))]


def draw_4q(T, root):
    parts = sorted(branches(T, root), key=len)
    groups = [{root}, {root}]
    if parts and 3 * len(parts[-1]) >= len(T) - 1:
        groups = [{root} | parts[-1], {root}.union(*parts[:-1])]
    else:
        for part in parts:
            groups.reverse()  # Of two equal groups, take the one that waited.
            groups.sort(key=len)
            groups[0] |= part
    t1, t2 = (subtree(T, g) for g in sorted(groups, key=len, reverse=True))
    flat = max((nx.shortest_path(t1, v, root) for v in gravity_roots(t1)), key=len)
    upper = draw(t1, flat[0], "2q", flat)
    pos = {v: (x - upper[root][0], y) for v, (x, y) in upper.items()}
    return pos | {v: (x, -y) for v, (x, y) in draw(t2, root, "1q").items()}
