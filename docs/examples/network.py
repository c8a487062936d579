"""Who meets whom in Les Misérables, by networkx and by draw_monotone."""

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

G = nx.Graph(nx.les_miserables_graph().edges)  # Its weights are counts, not lengths.

figure, (left, right) = plt.subplots(1, 2, figsize=(14, 6.6), layout="constrained")
left.set_title("nx.draw_kamada_kawai(G, with_labels=True, font_size=8)")
right.set_title('draw_monotone(G, "stress", with_labels=True)')
style = {
    "node_size": 40,
    "node_color": "#a6cee3",
    "edge_color": "#a0a0a0",
    "width": 0.5,
}
nx.draw_kamada_kawai(G, ax=left, with_labels=True, font_size=8, **style)
draw_monotone(G, "stress", ax=right, with_labels=True)
figure.savefig("network.png")
