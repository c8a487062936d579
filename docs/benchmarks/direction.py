"""Compare hierarchical layouts with those of Graphviz's dot with straight edges.

python docs/benchmarks/direction.py [TREE.tsv ...] [DAGS.json]

A .tsv file holds a tree, one parent<TAB>child a line, with its root first. A .json file
maps names to {"edges": [[u, v], ...]}, for more DAGs.
"""

import collections.abc
import json
import random
import socketserver
import sys
import warnings
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import networkx as nx
from common import TREES, best_times, header, read_trees, row, tiny_trees

from nx_monotone import monotone_layout

sys.path.insert(0, str(Path(__file__).parents[2]))
from tests.helpers import corpus, quality

SUBTREE_NODES = range(10, 51)


def chart(G, method="stress"):
    return monotone_layout(G, method, direction="down")


def by_dot(G):
    pos = nx.nx_agraph.graphviz_layout(nx.convert_node_labels_to_integers(G), "dot")
    return {v: pos[i] for i, v in enumerate(G)}


def subtrees(G):
    tree, size = nx.bfs_tree(G, next(iter(G))), {}
    for v in nx.dfs_postorder_nodes(tree):
        size[v] = 1 + sum(size[w] for w in tree[v])
    return [nx.dfs_tree(tree, v) for v in tree if size[v] in SUBTREE_NODES]


def classes(module):
    return nx.DiGraph(
        (base, cls)
        for member in vars(module).values()
        if isinstance(member, type)
        for cls in member.__mro__
        for base in cls.__bases__
    )


def commits(n):
    """Return a made-up history with up to four branches at a time."""
    rng, G, tips = random.Random(1), nx.DiGraph(), [0]
    for v in range(1, n):
        event = rng.random()
        if event < 0.22 and len(tips) < 4:
            G.add_edge(tips[0], v)
            tips.append(v)
        elif event < 0.45 and len(tips) > 1:
            merged = tips.pop(rng.randrange(1, len(tips)))
            G.add_edges_from([(tips[0], v), (merged, v)])
            tips[0] = v
        else:
            branch = rng.randrange(len(tips))
            G.add_edge(tips[branch], v)
            tips[branch] = v
    return G


def trees_table(paths):
    title = "Room over dot's, on all subtrees of 10 to 50 nodes: geometric mean (least)"
    header(title, "tree", "subtrees", "stress", "radial")
    for name, G in read_trees(paths).items():
        parts = [(T, quality.room(T, by_dot(T))) for T in subtrees(G)]
        cells = []
        for method in "stress", "radial":
            ratios = [quality.room(T, chart(T, method)) / room for T, room in parts]
            cells.append(f"{geometric_mean(ratios):.2f} ({min(ratios):.2f})")
        row(name, len(parts), *cells)


def dags_table(paths):
    dags = {
        "classes of collections.abc": classes(collections.abc),
        "classes of socketserver": classes(socketserver),
        "30 commits": commits(30),
        "200 commits": commits(200),
    }
    dags |= {name: G for name, G in corpus.dags().items() if "1 sources" not in name}
    for path in paths:
        for name, found in json.loads(Path(path).read_text("utf-8")).items():
            dags[name] = nx.DiGraph(map(tuple, found["edges"]))
    columns = "edges", "point back", "room over dot's", "crossings", "dot's"
    header("DAGs by stress", "graph", *columns)
    for name, G in dags.items():
        ours, theirs = chart(G), by_dot(G)
        back = sum(ours[v][1] >= ours[u][1] for u, v in G.edges)
        room = quality.room(G, ours) / quality.room(G, theirs)
        crossings = (quality.crossings(G, pos) for pos in (ours, theirs))
        row(name, G.size(), back, f"{room:.2f}", *crossings)


def times_table():
    sizes = 50, 500, 5000, 50_000
    header("Seconds by stress, for so many nodes", "graph", *sizes)
    binary = partial(nx.full_rary_tree, 2)
    for name, make in {
        "binary": binary,
        "star": nx.star_graph,
        "commits": commits,
    }.items():
        calls = [partial(chart, make(n)) for n in sizes]
        row(name, *(f"{t:.2f}" for t in best_times(*calls, repeat=1)))
    sizes = 35, 300, 301, 20_000
    header("Seconds by layered with boxes, for so many nodes", "tree", *sizes)
    in_rows = partial(monotone_layout, method="layered", sizes=(60, 24))
    for name, make in (TREES | {"3-node trees": tiny_trees}).items():
        calls = [partial(in_rows, make(n)) for n in sizes]
        row(name, *(f"{t:.2f}" for t in best_times(*calls, repeat=2)))


if __name__ == "__main__":
    warnings.filterwarnings("ignore", ".* back, against")
    trees_table([path for path in sys.argv[1:] if path.endswith(".tsv")])
    dags_table([path for path in sys.argv[1:] if path.endswith(".json")])
    times_table()
