"""All 47 trees of nine nodes as one graph, packed."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

plt.figure(figsize=(6, 6))
draw_monotone(nx.disjoint_union_all(nx.nonisomorphic_trees(9)), "radial")
plt.savefig("forest.png")
