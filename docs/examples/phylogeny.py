"""A simulated phylogeny with true branch lengths, coloured by clade."""

import random

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

rng = random.Random(4)
G, tips = nx.DiGraph(), [0]
G.add_node(0, clade=0)
while len(tips) < 40:
    ancestor = tips.pop(rng.randrange(len(tips)) if len(tips) >= 8 else 0)
    for species in len(G), len(G) + 1:
        clade = species if species <= 14 else G.nodes[ancestor]["clade"]
        G.add_node(species, clade=clade)
        G.add_edge(ancestor, species, length=rng.gammavariate(2, 1))
        tips.append(species)
for tip in tips:  # The time since each species' last split.
    G.edges[next(G.predecessors(tip)), tip]["length"] += rng.uniform(3, 8)


def colour(v):
    clade = G.nodes[v]["clade"]
    return f"C{clade % 10}" if clade > 6 else "black"


plt.figure(figsize=(6, 6))
draw_monotone(
    G,
    "radial",
    weight="length",
    arrows=False,
    width=1.1,
    node_size=[14 * (v in tips) for v in G],
    node_color=[colour(v) for v in G],
    edge_color=[colour(v) for _, v in G.edges],
)
plt.savefig("phylogeny.png")
