"""The font that draw_monotone reaches, and the page that DOT needs, with all names.

Usage: labels.py [edges.tsv ...]    (one parent<TAB>child[<TAB>length] a line)

A name is shown from its last dot on, and not at all if it starts with an underscore.
"""

import re
import sys

import matplotlib.pyplot as plt
import networkx as nx
from common import header, read_trees, row

from nx_monotone import draw_monotone, to_agraph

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
