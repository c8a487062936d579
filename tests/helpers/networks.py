"""Build the `Network` that the stress methods work on from a networkx graph."""

import numpy as np

from nx_monotone.methods.engine.network import Network


def network_of(G, lengths=1.0, rounding=1e-12):
    """Convert a graph on the nodes 0, 1, 2, ... One length may serve all its edges."""
    tail, head = np.array(G.edges).T
    return Network(len(G), tail, head, np.full(len(tail), lengths), rounding)


def uneven_network_of(G):
    """Convert a graph, and give its edges lengths that rise from 0.5 to 1.5."""
    return network_of(G, np.linspace(0.5, 1.5, G.number_of_edges()))
