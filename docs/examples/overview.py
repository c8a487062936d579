"""The three calls at the top of the README."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone, monotone_layout

T = nx.balanced_tree(3, 2)
G = nx.florentine_families_graph()

figure, axes = plt.subplots(
    1, 3, figsize=(13, 4.2), width_ratios=[3, 4, 4], layout="constrained"
)
axes[0].set_title("monotone_layout(T)")
nx.draw(T, pos=monotone_layout(T), ax=axes[0])
axes[1].set_title('monotone_layout(T, "auto", direction="down")')
nx.draw(T, pos=monotone_layout(T, "auto", direction="down"), ax=axes[1])
axes[2].set_title('draw_monotone(G, "auto", with_labels=True)')
draw_monotone(G, "auto", with_labels=True, ax=axes[2])
figure.savefig("overview.png")
