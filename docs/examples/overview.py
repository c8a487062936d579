"""A chart with its root on top, the paper's binary tree, and a network."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone, monotone_grid_layout

languages = nx.DiGraph(
    {
        "Germanic": ["West", "North"],
        "West": ["English", "Dutch", "German"],
        "North": ["Danish", "Swedish", "Icelandic"],
    }
)
tree = nx.balanced_tree(2, 4)
novel = nx.Graph(nx.les_miserables_graph().edges)  # Its weights are not lengths.

figure, axes = plt.subplot_mosaic(
    [["chart", "network"], ["grid", "network"]],
    figsize=(12, 7),
    width_ratios=[2, 3],
    height_ratios=[4, 5],
    layout="constrained",
)
axes["chart"].set_title('"stress", direction="down"')
draw_monotone(languages, "stress", direction="down", ax=axes["chart"], with_labels=True)

axes["network"].set_title('"stress"')
draw_monotone(novel, "stress", ax=axes["network"], with_labels=True)

axes["grid"].set_title('"4q", on the integer grid')
pos = monotone_grid_layout(tree, "4q")
columns, rows = (range(min(c), max(c) + 1) for c in zip(*pos.values()))
lines = {"color": "#e4e4e4", "linewidth": 0.6, "zorder": 0}
axes["grid"].vlines(columns, rows[0], rows[-1], **lines)
axes["grid"].hlines(rows, columns[0], columns[-1], **lines)
draw_monotone(tree, pos=pos, ax=axes["grid"], node_size=30)
figure.savefig("overview.png")
