"""One tree by the six tree methods."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone, grid_size, monotone_grid_layout

G = nx.barabasi_albert_graph(45, 1, seed=3)
figure, axes = plt.subplots(2, 3, figsize=(10.5, 7), layout="constrained")
for ax, method in zip(axes.flat, ["1q", "convex", "2q", "4q", "compact", "radial"]):
    draw_monotone(G, method, ax=ax, node_size=16, width=0.7)
    if method != "radial":
        method += ": {} × {}".format(*grid_size(monotone_grid_layout(G, method)))
    ax.set_title(method)
figure.savefig("methods.png")
