"""Draw a tree into tree.png, in the current folder."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import monotone_layout

G = nx.balanced_tree(3, 3)
plt.figure(figsize=(5, 5))
nx.draw(G, pos=monotone_layout(G, "radial"), node_size=60)
plt.savefig("tree.png")
print("wrote tree.png")
