"""Seeded families of connected planar graphs."""

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay


def delaunay(n, rng):
    points = np.array([(rng.random(), rng.random()) for _ in range(n)])
    triangles = Delaunay(points).simplices.tolist()
    return nx.Graph((t[i - 1], t[i]) for t in triangles for i in range(3))


def stacked(n, rng):
    """Return a triangulation in which each new node goes into a random face."""
    G, faces = nx.cycle_graph(3), [(0, 1, 2), (0, 1, 2)]
    for v in range(3, n):
        a, b, c = faces.pop(rng.randrange(len(faces)))
        G.add_edges_from([(v, a), (v, b), (v, c)])
        faces += [(a, b, v), (b, c, v), (c, a, v)]
    return G


def thinned(n, rng):
    G = rng.choice([delaunay, stacked])(n, rng)
    for edge in G.edges:
        G.edges[edge]["weight"] = rng.random()
    keep, tree = rng.random(), nx.minimum_spanning_tree(G)
    tree.add_edges_from(edge for edge in G.edges if rng.random() < keep)
    return tree


def grid(n, rng):
    rows = rng.randint(2, max(2, n // 3))
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, n // rows))


def outerplanar(n, rng):
    G, spans = nx.cycle_graph(n), [(0, n - 1)]
    for a, b in spans:
        if rng.random() < 0.6:
            G.add_edge(a, b)
        if b - a > 1:
            middle = rng.randrange(a + 1, b)
            spans += [(a, middle), (middle, b)]
    return G


def glued(n, rng):
    """Join small pieces, each sharing a node or the ends of an edge with the rest."""
    G = nx.cycle_graph(3)
    while len(G) < n:
        piece = rng.choice([thinned, outerplanar])(rng.randint(4, 7), rng)
        names = {v: (len(G), v) for v in piece}
        shared = zip(rng.choice(list(piece.edges)), rng.choice(list(G.edges)))
        names.update(list(shared)[: rng.choice([1, 2, 2])])
        G.add_edges_from((names[u], names[v]) for u, v in piece.edges)
    return G


FAMILIES = [delaunay, stacked, thinned, grid, outerplanar, glued]
