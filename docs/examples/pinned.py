"""How numbers fall to 1 under the Collatz rule, painted by Graphviz."""

import networkx as nx

from nx_monotone import to_agraph

G = nx.DiGraph()
for start in range(2, 27):
    n = start
    while n != 1:
        following = 3 * n + 1 if n % 2 else n // 2
        G.add_edge(n, following)
        n = following
G.add_node(1, style="filled", color="gold")
to_agraph(G, method="compact").draw("pinned.png")
