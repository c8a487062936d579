"""Exact geometry straight from the definitions. It imports nothing from the package."""

from fractions import Fraction
from functools import cmp_to_key
from itertools import combinations, pairwise

import networkx as nx


def exact(pos):
    """The same drawing in integers: floats are all multiplied by one power of two."""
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
    """The least cone narrower than pi that holds ``cone`` and v, or None."""
    if v == (0, 0):
        return None
    if not cone:
        return v, v
    a, b = cone
    after_a, before_b = cross(a, v), cross(v, b)
    if after_a >= 0 and before_b >= 0 and (dot(a, v) > 0 or dot(b, v) > 0):
        return cone
    if after_a > 0:
        return a, v
    return (v, b) if before_b > 0 else None


def monotone_paths(G, pos, source):
    """Every path from the source whose edges lie in one open half-plane."""
    neighbours = dict(G.adjacency())
    stack = [([source], ())]
    while stack:
        path, cone = stack.pop()
        yield path
        for w in neighbours[path[-1]]:
            if wider := widened(cone, minus(pos[w], pos[path[-1]])):
                stack.append(([*path, w], wider))


def monotone(G, pos):
    G, pos = simple(G), exact(pos)

    def reaches_all(source):
        left = set(G)
        for path in monotone_paths(G, pos, source):
            left.discard(path[-1])
            if not left:
                return True
        return False

    return all(map(reaches_all, G))


def monotone_network(G, pos):
    """The same answer in polynomial time, for graphs with too many paths to list.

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
    """The same answer for large trees, by unwrapping the edges' angles from a leaf.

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


def on_segment(p, a, b):
    a, b = minus(a, p), minus(b, p)
    return cross(a, b) == 0 and dot(a, b) <= 0


def separates(a, b, c, d):
    (x, y), (dx, dy) = a, minus(b, a)
    return (dx * (c[1] - y) - dy * (c[0] - x)) * (dx * (d[1] - y) - dy * (d[0] - x)) < 0


def crossing_free(G, pos):
    pos = exact(pos)
    points = [pos[v] for v in G]
    segments = [(pos[u], pos[v]) for u, v in simple(G).edges]
    return (
        len(set(points)) == len(points)
        and not any(p not in s and on_segment(p, *s) for s in segments for p in points)
        and not any(
            separates(*s, *t) and separates(*t, *s)
            for s, t in combinations(segments, 2)
        )
    )


@cmp_to_key
def by_angle(a, b):
    lower_a, lower_b = (a[1], a[0]) < (0, 0), (b[1], b[0]) < (0, 0)
    return int(lower_a) - int(lower_b) or -cross(a, b)


def counter_clockwise(G, pos, v):
    """The neighbours of v, starting from the positive x-axis."""
    return sorted(G[v], key=lambda w: by_angle(minus(pos[w], pos[v])))


def is_rotation(a, b):
    return a == b or any(a[i:] + a[:i] == b for i in range(len(a)))


def keeps_cyclic_order(T, pos):
    return all(is_rotation(counter_clockwise(T, pos, v), list(T[v])) for v in T)


def keeps_child_order(T, pos, root):
    """Round each node: its parent, then its children in adjacency order."""
    parent = {v: u for u, v in nx.bfs_edges(T, root)}
    return all(
        is_rotation(
            counter_clockwise(T, pos, v),
            sorted(T[v], key=lambda w, v=v: w != parent.get(v)),
        )
        for v in T
    )


def reflex_nodes(T, pos):
    """The nodes with an angle above pi between consecutive edges."""
    found = set()
    for v in T:
        around = [minus(pos[w], pos[v]) for w in counter_clockwise(T, pos, v)]
        if any(cross(a, b) < 0 for a, b in pairwise(around + around[:1])):
            found.add(v)
    return found


def convex(T, pos):
    """No reflex angle, and no crossing once the leaves are sent far away."""
    if not crossing_free(T, pos):
        return False
    far = dict(pos)
    reach = 8 * max(size(pos)) ** 3  # Beyond any meeting of two grid lines.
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
    """The pairs of nodes whose boxes share more than their outlines."""
    return [
        (u, v)
        for u, v in combinations(pos, 2)
        if all(
            2 * abs(pos[u][k] - pos[v][k]) < sizes[u][k] + sizes[v][k] for k in (0, 1)
        )
    ]


def edges_through_boxes(G, pos, sizes):
    """The pairs of an edge and a foreign node whose box no axis parts from it."""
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
