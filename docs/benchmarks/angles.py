"""Angular resolution against grid size.

Usage: angles.py [edges.tsv ...]    (one parent<TAB>child a line)
"""

import math
import sys

import networkx as nx
from common import LINEAR_METHODS, caterpillar, header, read_trees, row

from nx_monotone import angular_resolution, grid_size, monotone_layout

trees = read_trees(sys.argv[1:]) | {
    "binary, 255": nx.balanced_tree(2, 7),
    "random, 250": nx.random_labeled_tree(250, seed=1),
    "caterpillar, 250": caterpillar(250),
}
header("Smallest angle over 2π/L; grid", "method", *trees)
for method in LINEAR_METHODS:
    cells = []
    for T in trees.values():
        pos = monotone_layout(T, method, scale=None)
        leaves = sum(degree == 1 for _, degree in T.degree)
        grid = "{} × {}".format(*grid_size(pos)) if method != "radial" else "none"
        cells.append(f"{angular_resolution(T, pos) * leaves / math.tau:.2f}; {grid}")
    row(method, *cells)
