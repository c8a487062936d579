"""Check drawings of huge trees with the tests' exact geometry.

Usage: exactness.py [nodes [method ...]]
"""

import sys
from pathlib import Path

from common import TREES, header, row

from nx_monotone import monotone_grid_layout

sys.path.append(str(Path(__file__).parents[2]))
from tests.helpers import geometry

n = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
methods = sys.argv[2:] or ["1q", "convex", "2q", "4q"]
header(f"Grid of each drawing that proved monotone, {n:,} nodes", "tree", *methods)
for name, make in TREES.items():
    T = make(n)
    cells = []
    for method in methods:
        pos = monotone_grid_layout(T, method)
        if not geometry.monotone_tree(T, pos):
            sys.exit(f"not monotone: {name}, {method}")
        cells.append("{:,} × {:,}".format(*geometry.size(pos)))
    row(name, *cells)
