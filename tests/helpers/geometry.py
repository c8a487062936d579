"""Exact geometry straight from the definitions. It imports nothing from the package."""

from fractions import Fraction
from functools import cmp_to_key
from itertools import combinations, pairwise

import networkx as nx


def exact(pos):
    """Return the same drawing in integers, multiplied by one power of two."""
    if all(type(p) is tuple and len(p) == 2 for p in pos.values()) and all(
        type(x) is type(y) is int for x, y in pos.values()
    ):
        return pos
    ratios = {
        v: [(c if isinstance(c, int) else float(c)).as_integer_ratio() for c in p[:2]]
        for v, p in pos.items()
    }
    unit = max((q for point in ratios.values() for _, q in point), default=1)
    return {v: tuple(p * (unit // q) for p, q in point) for v, point in ratios.items()}


def simple(G):
    if type(G) is nx.Graph and not any(v in row for v, row in G.adjacency()):
        return G
    H = nx.Graph()
    H.add_nodes_from(G)
    H.add_edges_from((u, v) for u, v in G.edges() if u != v)
    return H


def minus(a, b):
    return a[0] - b[0], a[1] - b[1]


def cross(a, b):
    return a[0] * b[1] - a[1] * b[0]


def dot(a, b):
    return a[0] * b[0] + a[1] * b[1]


def size(pos):
    return tuple(max(axis) - min(axis) + 1 for axis in zip(*pos.values()))


def widened(cone, v):
    """Return the least cone narrower than pi that contains ``cone`` and v, or None.

    A cone is its clockwise and its counter-clockwise side, and v is not zero.
    """
    if not cone:
        return v, v
    (a, b), (x, y) = cone, v
    after_a, before_b = a[0] * y - a[1] * x, x * b[1] - y * b[0]
    if after_a >= 0 and before_b >= 0 and (dot(a, v) > 0 or dot(b, v) > 0):
        return cone
    if after_a > 0:
        return a, v
    return (v, b) if before_b > 0 else None


def steps(G, pos):
    """List the neighbours of each node with the vectors to them, unless zero."""
    return {
        u: [(v, step) for v in row if (step := minus(pos[v], pos[u])) != (0, 0)]
        for u, row in G.adjacency()
    }


def monotone_paths(G, pos, source):
    """Yield every path from the source whose edges lie in one open half-plane."""
    onward = steps(G, pos)
    stack = [([source], ())]
    while stack:
        path, cone = stack.pop()
        yield path
        for w, step in onward[path[-1]]:
            if wider := widened(cone, step):
                stack.append(([*path, w], wider))


def monotone(G, pos):
    """Return whether a monotone path joins every pair, by trying all paths."""
    onward = steps(simple(G), exact(pos))

    def reaches(source, targets):
        stack = [(source, None, ())]
        while stack and targets:
            v, previous, cone = stack.pop()
            for w, step in onward[v]:
                if w != previous and (wider := widened(cone, step)):
                    targets.discard(w)
                    stack.append((w, v, wider))
        return not targets

    # The reverse of a monotone path is monotone, so each pair is tried once.
    nodes = list(G)
    return all(reaches(v, set(nodes[:i])) for i, v in enumerate(nodes))


def monotone_network(G, pos):
    """Answer as `monotone` does, in polynomial time, for graphs with many paths.

    A monotone path lies in the half-plane that starts at its most clockwise edge.
    """
    G, pos = simple(G), exact(pos)
    bit = {v: 1 << i for i, v in enumerate(G)}
    joined = dict(bit)
    for start in {minus(pos[v], pos[u]) for u in G for v in G[u]}:
        ahead = {v: (cross(start, pos[v]), dot(start, pos[v])) for v in G}
        reach = dict(bit)
        for u in sorted(G, key=ahead.get, reverse=True):
            for v in G[u]:
                if ahead[v] > ahead[u]:
                    reach[u] |= reach[v]
            joined[u] |= reach[u]
    return all(bits.bit_count() == len(G) for bits in joined.values())


def monotone_tree(T, pos):
    """Answer as `monotone` does for a large tree, by unwrapping angles from a leaf.

    An angle is (whole half-turns, a fraction that grows through the half-turn).
    """
    pos = exact(pos)
    root = next(v for v in T if T.degree(v) <= 1)
    edges = list(nx.bfs_edges(T, root))
    angle = {}
    for u, v in edges:
        x, y = minus(pos[v], pos[u])
        if x == y == 0:
            return False
        turns = int((y, x) < (0, 0))
        part = Fraction(x if turns else -x, abs(x) + abs(y))
        if u != root:
            turns = angle[u][0] + (turns - angle[u][0]) % 2
            if (turns - 1, part) >= angle[u]:
                turns -= 2
        angle[v] = turns, part
    below = {v: [] for v in T}
    for u, v in reversed(edges):
        spans = sorted(below.pop(v))
        turns, part = angle[v]
        ends = [(turns - 1, part), *(end for span in spans for end in span)]
        gaps = zip(ends[::2], [*ends[1::2], (turns + 1, part)])
        if any(a >= b for a, b in gaps):
            return False
        used = [angle[v], *ends[1:]]
        below[u].append((min(used), max(used)))
    return True


def separates(a, b, c, d):
    """Return whether c and d are strictly on different sides of the line a-b."""
    along = minus(b, a)
    return cross(along, minus(c, a)) * cross(along, minus(d, a)) < 0


def crossing_free(G, pos):
    """Return whether nodes are distinct, none is on an edge, and no edges cross."""
    pos = exact(pos)
    points = [pos[v] for v in G]
    if len(set(points)) < len(points):
        return False
    index = {v: i for i, v in enumerate(G)}
    edges = []
    for u, v in simple(G).edges:
        a, b = pos[u], pos[v]
        dx, dy = minus(b, a)
        level = dx * a[1] - dy * a[0]
        side = [dx * y - dy * x - level for x, y in points]
        if side.count(0) > 2:
            in_line = (p for p, s in zip(points, side) if s == 0)
            if any(dot(minus(a, p), minus(b, p)) < 0 for p in in_line):
                return False
        edges.append((index[u], index[v], side))
    # Two edges cross if the line of each has the ends of the other on both sides.
    return not any(
        first[c] * first[d] < 0 and second[a] * second[b] < 0
        for (a, b, first), (c, d, second) in combinations(edges, 2)
    )


@cmp_to_key
def by_angle(a, b):
    lower_a, lower_b = (a[1], a[0]) < (0, 0), (b[1], b[0]) < (0, 0)
    return int(lower_a) - int(lower_b) or -cross(a, b)


def counter_clockwise(G, pos, v):
    """Return the neighbours of v by angle, starting from the positive x-axis."""
    return sorted(G[v], key=lambda w: by_angle(minus(pos[w], pos[v])))


def is_rotation(a, b):
    return a == b or any(a[i:] + a[:i] == b for i in range(len(a)))


def forks(G):
    """Return the nodes with enough neighbours for their cyclic order to matter."""
    return [v for v, row in G.adjacency() if len(row) > 2]


def keeps_cyclic_order(T, pos):
    return all(is_rotation(counter_clockwise(T, pos, v), list(T[v])) for v in forks(T))


def keeps_child_order(T, pos, root):
    """Return whether round each node come its parent and then its children in order."""
    parent = {v: u for u, v in nx.bfs_edges(T, root)}
    return all(
        is_rotation(
            counter_clockwise(T, pos, v),
            sorted(T[v], key=lambda w, v=v: w != parent.get(v)),
        )
        for v in forks(T)
    )


def reflex_nodes(T, pos):
    """Return the nodes with an angle above pi between consecutive edges."""
    found = set()
    for v in (v for v, row in T.adjacency() if len(row) > 1):
        around = [minus(pos[w], pos[v]) for w in counter_clockwise(T, pos, v)]
        if any(cross(a, b) < 0 for a, b in pairwise(around + around[:1])):
            found.add(v)
    return found


def convex(T, pos):
    """Return whether no angle is reflex, and nothing crosses if leaves go far out."""
    if not crossing_free(T, pos):
        return False
    far = dict(pos)
    reach = 8 * max(size(pos)) ** 3  # No two grid lines meet further out.
    for v in T:
        if T.degree(v) == 1:
            dx, dy = minus(pos[v], pos[next(iter(T[v]))])
            far[v] = pos[v][0] + reach * dx, pos[v][1] + reach * dy
    return crossing_free(T, far) and not reflex_nodes(T, pos)


def boxes_apart(G, pos):
    boxes = [
        [(min(axis), max(axis)) for axis in zip(*(pos[v] for v in component))]
        for component in nx.connected_components(simple(G))
    ]
    return all(
        any(high < low2 or high2 < low for (low, high), (low2, high2) in zip(a, b))
        for a, b in combinations(boxes, 2)
    )


def overlapping_boxes(pos, sizes):
    """Return the pairs of nodes whose boxes share more than their outlines."""
    return [
        (u, v)
        for u, v in combinations(pos, 2)
        if all(
            2 * abs(pos[u][k] - pos[v][k]) < sizes[u][k] + sizes[v][k] for k in (0, 1)
        )
    ]


def edges_through_boxes(G, pos, sizes):
    """Return the pairs of an edge and another node whose box it passes through."""
    found = []
    for u, v in simple(G).edges:
        along = minus(pos[v], pos[u])
        for w in set(G) - {u, v}:
            a, b = minus(pos[u], pos[w]), minus(pos[v], pos[w])
            wide, high = sizes[w][0] / 2, sizes[w][1] / 2
            if (
                min(a[0], b[0]) < wide > -max(a[0], b[0])
                and min(a[1], b[1]) < high > -max(a[1], b[1])
                and abs(cross(along, a)) < wide * abs(along[1]) + high * abs(along[0])
            ):
                found.append(((u, v), w))
    return found
