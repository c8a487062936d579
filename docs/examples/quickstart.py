"""Draw a tree into tree.png, in the current folder."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import monotone_layout

G = nx.random_labeled_tree(40, seed=4)
nx.draw(G, pos=monotone_layout(G), node_size=30)
plt.savefig("tree.png")
print("wrote tree.png")
