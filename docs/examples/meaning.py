"""One tree, drawn once so that a path doubles back, and once monotone."""

from itertools import pairwise

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import is_monotone

T = nx.Graph(["ab", "bc", "cd", "de", "cf", "bg"])
path = list(pairwise("abcde"))
shared = {"b": (0, 0), "c": (2, 0), "f": (3, -0.7), "g": (-1, -0.7)}
drawings = {
    "Not monotone: from a to e, the path turns back": shared
    | {"a": (0.5, 0.9), "d": (2.5, 1.2), "e": (1.4, 0.7)},
    "Monotone: it keeps advancing": shared
    | {"a": (-1, 0.9), "d": (2.7, 1), "e": (3.9, 1.2)},
}

figure, axes = plt.subplots(1, 2, figsize=(8, 2), layout="constrained")
for ax, (title, pos) in zip(axes, drawings.items()):
    assert is_monotone(T, pos) == title.startswith("Monotone")
    nx.draw(T, pos, ax=ax, with_labels=True, node_color="#a6cee3", edge_color="grey")
    nx.draw_networkx_edges(T, pos, path, ax=ax, edge_color="crimson", width=2.5)
    ax.set(xlim=(-1.5, 4.4), ylim=(-1.1, 1.6), aspect="equal")
    ax.set_title(title, fontsize=11)
figure.savefig("meaning.png")
