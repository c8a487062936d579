"""Python's built-in exceptions, by networkx and by draw_monotone."""

import builtins

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

G = nx.DiGraph(
    (cls.__base__.__name__, cls.__name__)
    for cls in vars(builtins).values()
    if isinstance(cls, type)
    and issubclass(cls, BaseException)
    and cls is not BaseException
)

figure, (left, right) = plt.subplots(1, 2, figsize=(14, 9), layout="constrained")
left.set_title("nx.draw_kamada_kawai(G, with_labels=True, font_size=8)")
right.set_title('draw_monotone(G, "radial", direction="right", with_labels=True)')
style = {"node_size": 40, "node_color": "#a6cee3", "edge_color": "#a0a0a0"}
nx.draw_kamada_kawai(G.to_undirected(), ax=left, with_labels=True, font_size=8, **style)
draw_monotone(G, "radial", direction="right", ax=right, with_labels=True)
figure.savefig("hierarchy.png")
