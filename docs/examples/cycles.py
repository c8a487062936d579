"""A planar graph through a spanning tree, by the planar method, and by networkx."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import is_crossing_free, is_monotone, monotone_layout

G = nx.florentine_families_graph()
drawings = {
    "4q": monotone_layout(G),
    "planar": monotone_layout(G, "planar"),
    "nx.planar_layout": nx.planar_layout(G),
}
figure, axes = plt.subplots(1, 3, figsize=(10.5, 3.8), layout="constrained")
for ax, (name, pos) in zip(axes, drawings.items()):
    nx.draw(G, pos, ax=ax, node_size=40)
    monotone = "monotone" if is_monotone(G, pos) else "not monotone"
    crossings = "no crossings" if is_crossing_free(G, pos) else "crossings"
    ax.set_title(f"{name}\n{monotone}, {crossings}")
figure.savefig("cycles.png")
