"""The time of draw_monotone over that of nx.draw, in a grid of panels.

Usage: panels.py

The figure has ``layout="constrained"`` and panels of 2 × 2 inches, each with the same
tree of 15 nodes. The time includes making the figure and rendering it.
"""

from functools import partial

import matplotlib.pyplot as plt
import networkx as nx
from common import best_times, header, row

from nx_monotone import draw_monotone, monotone_layout

plt.switch_backend("agg")
TREE = nx.balanced_tree(2, 3)
POS = monotone_layout(TREE)
SIDES = 3, 6, 9
LABELS = {
    "none": None,
    "numbers": {v: v for v in TREE},
    "names": {v: f"node {v}" for v in TREE},
}


def render_grid(draw, side, labels):
    size = 2 * side, 2 * side
    figure, axes = plt.subplots(side, side, figsize=size, layout="constrained")
    for ax in axes.flat:
        draw(TREE, pos=POS, ax=ax, with_labels=bool(labels), labels=labels)
    figure.canvas.draw()
    plt.close(figure)


title = "Time over that of `nx.draw`, and milliseconds for each panel"
header(title, "labels", *(f"{side**2} panels" for side in SIDES))
for name, labels in LABELS.items():
    cells = []
    for side in SIDES:
        ours, theirs = best_times(
            partial(render_grid, draw_monotone, side, labels),
            partial(render_grid, nx.draw, side, labels),
            repeat=3,
        )
        cells.append(f"{ours / theirs:.1f} ({1000 * ours / side**2:.0f} ms)")
    row(name, *cells)
