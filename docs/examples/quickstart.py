"""Draw a tree into tree.png, in the current folder."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import monotone_layout

G = nx.balanced_tree(3, 3)
plt.figure(figsize=(6, 6))
nx.draw(G, pos=monotone_layout(G, "radial"), with_labels=True, node_color="lightblue")
plt.savefig("tree.png")
print("wrote tree.png")
