"""Python's keywords, each joined to one that is spelt alike, at its true distance."""

import keyword
from difflib import SequenceMatcher
from itertools import combinations

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

G = nx.Graph(
    (a, b, {"distance": 1 - SequenceMatcher(a=a, b=b).ratio()})
    for a, b in combinations(keyword.kwlist, 2)
)
tree = nx.minimum_spanning_tree(G, weight="distance")

plt.figure(figsize=(7, 6))
draw_monotone(tree, "radial", weight="distance", with_labels=True)
plt.savefig("lengths.png")
