"""A tree that grows down, and classes with several bases that grow sideways."""

import collections.abc

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone

languages = nx.DiGraph(
    {
        "Germanic": ["West", "North"],
        "West": ["English", "Dutch", "German"],
        "North": ["Danish", "Swedish", "Icelandic"],
    }
)
classes = nx.DiGraph(
    (base.__name__, name)
    for name in collections.abc.__all__
    for base in getattr(collections.abc, name).__bases__
)

figure, (left, right) = plt.subplots(1, 2, figsize=(13, 6.5), layout="constrained")
left.set_title('draw_monotone(G, "stress", direction="down", with_labels=True)')
right.set_title('direction="right"')
draw_monotone(languages, "stress", direction="down", ax=left, with_labels=True)
draw_monotone(classes, "stress", direction="right", ax=right, with_labels=True)
figure.savefig("chart.png")
