"""Families of trees and graphs for the tests."""

import random
from functools import cache

import networkx as nx
from hypothesis import strategies as st


def from_parents(parents):
    """Return the tree in which ``parents[i]`` is the parent of node i + 1."""
    G = nx.empty_graph(len(parents) + 1)
    G.add_edges_from((parent, child) for child, parent in enumerate(parents, 1))
    return G


@cache
def ordered_trees(n):
    """Return every ordered tree of n nodes, numbered in preorder and frozen."""
    partial = [([], [0])]
    for v in range(1, n):
        partial = [
            ([*parents, parent], [*path[: depth + 1], v])
            for parents, path in partial
            for depth, parent in enumerate(path)
        ]
    return [nx.freeze(from_parents(parents)) for parents, _ in partial]


@cache
def free_trees(n):
    every = nx.nonisomorphic_trees(n) if n > 2 else [nx.path_graph(n)]
    return list(map(nx.freeze, every))


def shuffled(G, seed):
    """Return the same graph, with its nodes and neighbours in a random order."""
    rng = random.Random(seed)
    H = nx.Graph()
    H.add_nodes_from(rng.sample(list(G), len(G)))
    H.add_edges_from(rng.sample(list(G.edges), G.number_of_edges()))
    return H


@cache
def small_ordered_trees():
    """Return every ordered tree of up to 10 nodes."""
    return tuple(T for n in range(1, 11) for T in ordered_trees(n))


@cache
def small_free_trees():
    """Return every tree of up to 12 nodes, each in one random order."""
    every = (T for n in range(1, 13) for T in free_trees(n))
    return tuple(nx.freeze(shuffled(T, seed)) for seed, T in enumerate(every))


def caterpillar(n):
    return from_parents([(v - 1) // 2 * 2 for v in range(1, n)])


def spider(legs):
    parents = []
    for length in legs:
        parents += [0, *range(len(parents) + 1, len(parents) + length)]
    return from_parents(parents)


SHAPES = {
    "path": nx.path_graph,
    "star": lambda n: nx.star_graph(n - 1),
    "caterpillar": caterpillar,
    "binary": lambda n: nx.full_rary_tree(2, n),
    "random": lambda n: nx.random_labeled_tree(n, seed=1),
}

NAMES = st.one_of(
    st.integers(-5, 50),
    st.text(max_size=3),
    st.tuples(st.integers(0, 3), st.text(max_size=1)),
    st.frozensets(st.integers(0, 3)),
)


@st.composite
def graphs(draw):
    """Draw a graph of any class, with loops, parallel edges and mixed names."""
    G = draw(st.sampled_from([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]))()
    nodes = draw(st.lists(NAMES, min_size=1, max_size=12, unique=True))
    node = st.sampled_from(nodes)
    G.add_nodes_from(nodes)
    G.add_edges_from(draw(st.lists(st.tuples(node, node), max_size=18)))
    return G


@st.composite
def trees(draw, max_size=40):
    n = draw(st.integers(1, max_size))
    parents = [draw(st.integers(0, v)) for v in range(n - 1)]
    return shuffled(from_parents(parents), draw(st.integers(0, 99)))
