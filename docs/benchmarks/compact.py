"""The grid of "compact" against that of "4q", and what it costs.

Usage: compact.py [edges.tsv ...]    (one parent<TAB>child a line)
"""

import ast
import inspect
import math
import sys
import textwrap
from functools import partial

import networkx as nx
from common import TREES, best_times, caterpillar, header, read_trees, row, spider

from nx_monotone import grid_size, is_monotone, monotone_grid_layout, monotone_layout


def syntax_tree(module):
    G, nodes = nx.Graph(), [ast.parse(inspect.getsource(module))]
    for i, node in enumerate(nodes):
        for child in ast.iter_child_nodes(node):
            G.add_edge(i, len(nodes))
            nodes.append(child)
    return G


trees = read_trees(sys.argv[1:]) | {
    "`balanced_tree(2, 9)`": nx.balanced_tree(2, 9),
    "`balanced_tree(6, 4)`": nx.balanced_tree(6, 4),
    "`binomial_tree(10)`": nx.binomial_tree(10),
    "`random_labeled_tree(1000, seed=1)`": nx.random_labeled_tree(1000, seed=1),
    "`star_graph(999)`": nx.star_graph(999),
    "`path_graph(1000)`": nx.path_graph(1000),
    "caterpillar": caterpillar(1000),
    "spider, 60 legs": spider(60, 10),
    "spider, 3 legs": spider(3, 100),
    "syntax tree of `textwrap`": syntax_tree(textwrap),
}
header("Grids", "tree", "nodes", "4q", "compact", "area ratio")
for name, T in trees.items():
    drawings = [monotone_grid_layout(T, method) for method in ("4q", "compact")]
    if not is_monotone(T, drawings[1]):
        sys.exit(f"not monotone: {name}")
    paper, ours = map(grid_size, drawings)
    sizes = (f"{columns:,} × {rows:,}" for columns, rows in (paper, ours))
    row(name, f"{len(T):,}", *sizes, f"{math.prod(paper) / math.prod(ours):.1f}")

header("Time over 4q, 100,000 nodes", "tree", "time ratio")
for name, make in TREES.items():
    T = make(100_000)
    layouts = (partial(monotone_layout, T, method) for method in ("4q", "compact"))
    paper, ours = best_times(*layouts, repeat=1)
    row(name, f"{ours / paper:.1f}")
