"""The font that draw_monotone reaches, and the page that DOT needs, with all names.
Then its time beside that of nx.draw, with labels and rendering, at the same positions.

Usage: labels.py [edges.tsv ...]    (one parent<TAB>child[<TAB>length] a line)

A name is shown from its last dot on, and not at all if it starts with an underscore.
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


def rendered(draw, *args, **kwds):
    figure = plt.figure()
    draw(*args, with_labels=True, **kwds)
    figure.canvas.draw()
    plt.close(figure)


warnings.filterwarnings("ignore", ".* labels do not fit")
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
            partial(rendered, draw_monotone, G),
            partial(rendered, nx.draw, G, monotone_layout(G)),
            repeat=2 if len(G) < 200 else 1,
        )
        ratios.append(f"{ours / theirs:.1f}")
    row(name, *ratios)
