"""Many components, packed: the connected graphs of five nodes in networkx's atlas."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

parts = [G for G in nx.graph_atlas_g() if len(G) == 5 and nx.is_connected(G)]
names = {5 * i: part.name for i, part in enumerate(parts)}

plt.figure(figsize=(7, 7))
G = nx.disjoint_union_all(parts)
draw_monotone(G, "stress", labels=names, node_size=25, font_size=9)
plt.savefig("forest.png")
