"""Planar graphs without crossings: by networkx, on the grid, and by stress."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

graphs = nx.florentine_families_graph(), nx.dodecahedral_graph()
figure, rows = plt.subplots(2, 3, figsize=(12, 8), layout="constrained")
for ax, title in zip(rows[0], ["nx.planar_layout", '"planar"', '"planar-stress"']):
    ax.set_title(title)
for G, (first, second, third) in zip(graphs, rows):
    draw_monotone(G, pos=nx.planar_layout(G), ax=first, with_labels=True)
    draw_monotone(G, "planar", ax=second, with_labels=True)
    draw_monotone(G, "planar-stress", ax=third, with_labels=True)
figure.savefig("cycles.png")
