"""The planar method against nx.planar_layout."""

import random
import sys
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from common import TREES, best_times, header, row

from nx_monotone import grid_size, is_monotone, monotone_grid_layout, monotone_layout

sys.path.append(str(Path(__file__).parents[2]))
from tests.helpers.planar_graphs import FAMILIES


def room(G, pos):
    """The geometric mean distance from a node to the nearest edge not its own."""
    xy = np.array([pos[v] for v in G])
    z = (xy / np.ptp(xy, axis=0)) @ [1, 1j]
    ends = np.array(nx.convert_node_labels_to_integers(G).edges).T
    a, b = z[ends]
    along = np.clip(((z[:, None] - a) / (b - a)).real, 0, 1)
    distance = np.abs(z[:, None] - a - along * (b - a))
    distance[ends, range(len(a))] = np.inf
    return np.exp(np.log(distance.min(axis=1)).mean())


def nested_triangles(n, _):
    return nx.cartesian_product(nx.path_graph(n // 3), nx.cycle_graph(3))


def separate_triangles(n, _):
    return nx.disjoint_union_all([nx.cycle_graph(3)] * (n // 3))


def fan(n, _):
    return nx.complete_multipartite_graph(1, 1, n - 2)


def tree(n, _):
    return TREES["random"](n)


columns = "our grid (first)", "monotone: ours", "theirs", "our room over theirs"
header("Ten graphs of 100 nodes from each family", "family", *columns)
for family in FAMILIES:
    graphs = [family(100, random.Random(seed)) for seed in range(10)]
    drawn = [(G, monotone_layout(G, "planar"), nx.planar_layout(G)) for G in graphs]
    row(
        family.__name__,
        "{:,} × {:,}".format(*grid_size(monotone_grid_layout(graphs[0], "planar"))),
        sum(is_monotone(G, ours) for G, ours, _ in drawn),
        sum(is_monotone(G, theirs) for G, _, theirs in drawn),
        f"{np.median([room(G, a) / room(G, b) for G, a, b in drawn]):.2f}",
    )

header("Time over nx.planar_layout, 10,000 nodes", "family", "time ratio")
for family in *FAMILIES, nested_triangles, separate_triangles, fan, tree:
    G = family(10_000, random.Random(1))
    calls = partial(monotone_layout, G, "planar"), partial(nx.planar_layout, G)
    ours, theirs = best_times(*calls, repeat=1)
    row(family.__name__.replace("_", " "), f"{ours / theirs:.2f}")
