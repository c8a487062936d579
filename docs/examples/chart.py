"""A parse tree that grows down, and classes with several bases that grow sideways."""

import collections.abc

import matplotlib.pyplot as plt
import networkx as nx

from nx_monotone import draw_monotone


def add_phrase(tree, phrase):
    node = len(tree)
    name, *parts = (phrase,) if isinstance(phrase, str) else phrase
    tree.add_node(node, name=name)
    for part in parts:
        tree.add_edge(node, add_phrase(tree, part))
    return node


place = "PP", ("P", "on"), ("NP", ("Det", "the"), ("N", "mat"))
subject = "NP", ("Det", "the"), ("Adj", "old"), ("N", "cat")
sentence = nx.DiGraph()
add_phrase(sentence, ("S", subject, ("VP", ("V", "sat"), place)))

classes = nx.DiGraph(
    (base.__name__, name)
    for name in collections.abc.__all__
    for base in getattr(collections.abc, name).__bases__
)

figure, (left, right) = plt.subplots(1, 2, figsize=(13, 6.5), layout="constrained")
left.set_title('draw_monotone(G, "stress", direction="down", with_labels=True)')
right.set_title('direction="right"')
names = dict(sentence.nodes(data="name"))
draw_monotone(
    sentence, "stress", direction="down", ax=left, with_labels=True, labels=names
)
draw_monotone(classes, "stress", direction="right", ax=right, with_labels=True)
figure.savefig("chart.png")
