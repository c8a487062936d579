"""A seeded corpus of generated graphs, for the quality tests and the benchmarks.

Every graph is connected, and its nodes are 0, 1, 2, ... Another ``seed`` gives other
graphs of the same kinds, and ``size`` multiplies the numbers of nodes. `named` gives
the nodes of any graph names to be drawn as labels.
"""

import math
import random

import networkx as nx

from tests.helpers.planar_graphs import delaunay

EDITS = "a new leaf", "a leaf removed", "a new edge", "an edge removed"


def trees(seed=0, size=1):
    return {
        f"tree {n * size}": nx.random_labeled_tree(n * size, seed=seed + n)
        for n in (20, 45, 80, 130)
    }


def sparse_networks(seed=0, size=1):
    found = {}
    for n in 25 * size, 40 * size, 60 * size, 90 * size:
        found[f"backbone {n}"] = backbone(n, random.Random(seed + n))
    for n in 30 * size, 50 * size:
        found[f"hubs {n}"] = nx.dual_barabasi_albert_graph(n, 1, 2, 0.6, seed + n)
        found[f"random {n}"] = largest(nx.gnm_random_graph(n, n * 5 // 4, seed + n))
        found[f"small world {n}"] = nx.connected_watts_strogatz_graph(
            n, 4, 0.1, seed=seed + n
        )
    return found


def meshes(seed=0, size=1):
    side = round(7 * math.sqrt(size))
    return {
        f"Delaunay {40 * size}": delaunay(40 * size, random.Random(seed)),
        f"Delaunay {90 * size}": delaunay(90 * size, random.Random(seed + 1)),
        "squares": numbered(nx.grid_2d_graph(side, side + 3)),
        "hexagons": numbered(nx.hexagonal_lattice_graph(side // 2, side // 2 + 1)),
    }


def street_maps(seed=0, size=1):
    """Return lattices without a random quarter of their edges."""
    side = round(8 * math.sqrt(size))
    lattices = {
        "square blocks": nx.grid_2d_graph(side, side),
        "more square blocks": nx.grid_2d_graph(side * 5 // 4, side * 5 // 4),
        "triangular blocks": nx.triangular_lattice_graph(side, 2 * side),
        "hexagonal blocks": nx.hexagonal_lattice_graph(side // 2 + 1, side // 2 + 1),
    }
    return {name: thinned(G, 0.25, seed) for name, G in lattices.items()}


def dags(seed=0, size=1):
    """Return DAGs with one source and with several."""
    return {
        f"DAG {n * size}, {sources} sources": dag(
            n * size, sources, random.Random(seed + n)
        )
        for n, sources in [(15, 1), (30, 1), (12, 3), (25, 4)]
    }


def backbone(n, rng):
    """Return a network like a carrier's: a tree of short links, and a few more."""
    mesh = delaunay(n, rng)
    nx.set_edge_attributes(mesh, {e: rng.random() for e in mesh.edges}, "weight")
    G = nx.Graph(nx.minimum_spanning_tree(mesh).edges)
    G.add_edges_from(rng.sample(list(mesh.edges), n // 3))
    return G


def dag(n, sources, rng):
    """Return a DAG in which each node but the sources has one or two parents."""
    G = nx.DiGraph((source, sources + source // 2) for source in range(sources))
    for v in range(sources + 1, n):
        G.add_edge(rng.randrange(max(sources, v - 6), v), v)
        if rng.random() < 0.3:
            G.add_edge(rng.randrange(max(0, v - 6), v), v)
    return G


def thinned(lattice, share, seed):
    """Remove that share of the edges at random, but keep the graph connected."""
    G = numbered(nx.Graph(lattice.edges))
    kept = G.size() - int(share * G.size())
    for edge in random.Random(seed).sample(list(G.edges), G.size()):
        G.remove_edge(*edge)
        if G.size() < kept or not nx.has_path(G, *edge):
            G.add_edge(*edge)
    return G


def edited(G, kind, rng, is_allowed=nx.is_connected):
    """Return a copy of G after a random allowed edit, or None if there is none."""
    new = max(G) + 1
    change, choices = {
        "a new leaf": (nx.Graph.add_edge, [(v, new) for v in G]),
        "a leaf removed": (nx.Graph.remove_node, [[v] for v in G if len(G[v]) == 1]),
        "a new edge": (nx.Graph.add_edge, sorted(nx.non_edges(G))),
        "an edge removed": (nx.Graph.remove_edge, list(G.edges)),
    }[kind]
    for choice in rng.sample(choices, len(choices)):
        H = G.copy()
        change(H, *choice)
        if is_allowed(H):
            return H
    return None


def largest(G):
    return numbered(G.subgraph(max(nx.connected_components(G), key=len)))


numbered = nx.convert_node_labels_to_integers


def named(G, longest=14):
    """Return a copy of G whose nodes have random names of various widths."""
    rng = random.Random(0)
    names = {}
    for v in G:
        letters = rng.choices("Waeijlmnop", k=rng.randint(3, longest))
        names[v] = f"{''.join(letters)}{v}"
    return nx.relabel_nodes(G, names)
