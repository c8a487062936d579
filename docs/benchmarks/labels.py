"""Measure how well labels fit, and how long placing them takes.

The first table has the smallest font of draw_monotone and the page size of the DOT
export, with all names shown. The second has the time of draw_monotone over that of
nx.draw, with labels and rendering, at the same positions.

Usage: labels.py [edges.tsv ...]    (one parent<TAB>child[<TAB>length] a line)

A label is the part of a name after its last dot. Names that start with an underscore
get no label.
"""

import re
import sys
import warnings
from functools import partial

import matplotlib.pyplot as plt
import networkx as nx
from common import TREES, best_times, header, read_trees, row

from nx_monotone import draw_monotone, monotone_layout, to_agraph

plt.switch_backend("agg")
cases = [
    (name, T, method)
    for name, T in read_trees(sys.argv[1:]).items()
    for method in (["radial"] if nx.is_weighted(T) else ["radial", "4q"])
]
cases.append(("`balanced_tree(2, 5)`", nx.balanced_tree(2, 5), "radial"))
cases.append(("Les Misérables", nx.Graph(nx.les_miserables_graph().edges), "stress"))

columns = "labels", "shown at 10 × 10 inches", "smallest font, pt", "DOT page, pt"
header("Labels", "graph", "method", *columns)
for name, G, method in cases:
    labels = {v: re.split(r"\.(?! )", str(v))[-1] for v in G if str(v)[0] != "_"}
    options = {"labels": labels, "weight": "weight" if nx.is_weighted(G) else None}
    figure = plt.figure(figsize=(10, 10))
    draw_monotone(G, method, **options)
    fonts = [text.get_fontsize() for text in figure.axes[0].texts]
    svg = to_agraph(G, method=method, **options).draw(format="svg").decode()
    page = " × ".join(re.search(r'width="(\d+)pt" height="(\d+)', svg).groups())
    row(name, method, len(labels), len(fonts), f"{min(fonts):g}", page)


def render(draw, *args, **kwds):
    figure = plt.figure()
    draw(*args, with_labels=True, **kwds)
    figure.canvas.draw()
    plt.close(figure)


warnings.filterwarnings("ignore", ".* (labels do not fit|runs through node)")
graphs = {
    "`barabasi_albert_graph(n, 2)`": partial(nx.barabasi_albert_graph, m=2, seed=1),
    "star": TREES["star"],
    "random tree": TREES["random"],
}
sizes = 15, 100, 300, 550, 1201, 3000
header("Time over that of `nx.draw`", "graph", *(f"n = {n:,}" for n in sizes))
for name, make in graphs.items():
    ratios = []
    for G in map(make, sizes):
        ours, theirs = best_times(
            partial(render, draw_monotone, G),
            partial(render, nx.draw, G, monotone_layout(G)),
            repeat=2 if len(G) < 200 else 1,
        )
        ratios.append(f"{ours / theirs:.1f}")
    row(name, *ratios)
