"""The same path in a spring layout and in a monotone one, with its direction."""

from itertools import pairwise

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

from nx_monotone import monotone_layout, monotone_path

G = nx.barabasi_albert_graph(70, 1, seed=11)
pos = monotone_layout(G, "radial")
source, target = max(
    ((u, v) for u in G for v in G), key=lambda ends: nx.shortest_path_length(G, *ends)
)
nodes, direction = monotone_path(G, pos, source, target)

figure, axes = plt.subplots(1, 2, figsize=(9, 4.4), layout="constrained")
drawings = {"spring_layout": nx.spring_layout(G, seed=1), "monotone_layout": pos}
for ax, (title, drawing) in zip(axes, drawings.items()):
    nx.draw(G, drawing, ax=ax, node_size=18, width=0.7, edge_color="grey")
    path = nx.Graph(pairwise(nodes))
    red = {"node_color": "crimson", "edge_color": "crimson"}
    nx.draw(path, drawing, ax=ax, node_size=30, width=2.2, **red)
    ax.set(title=title, aspect="equal")

# Project the path onto a line in its direction, beside the drawing.
aside = 1.2 * np.array([direction[1], -direction[0]])
feet = [aside + direction * (pos[v] @ direction) for v in nodes]
for v, foot in zip(nodes, feet):
    ax.plot(*zip(pos[v], foot), ":", color="crimson", linewidth=0.6)
ax.plot(*zip(*feet), ".", color="crimson")
ax.arrow(*feet[0], *(feet[-1] - feet[0]) * 1.06, head_width=0.05, color="crimson")
ax.autoscale()
figure.savefig("path.png")
