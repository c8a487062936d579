"""The abstract base classes of collections.abc, painted by Graphviz."""

from collections import abc

import networkx as nx

from nx_monotone import to_agraph

classes = [getattr(abc, name) for name in abc.__all__ if name != "ByteString"]
G = nx.DiGraph(
    (base.__name__, cls.__name__)
    for cls in classes
    for base in cls.__bases__
    if base is not object
)
G = G.subgraph(nx.node_connected_component(G.to_undirected(), "Collection")).copy()
G.add_node("Collection", fillcolor="gold")
to_agraph(G, method="stress").draw("pinned.png")
