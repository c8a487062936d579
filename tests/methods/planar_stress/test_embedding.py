"""Embeddings are planar, and follow the layout that guides them."""

import networkx as nx
import numpy as np

from nx_monotone.methods.planar_stress.embedding import (
    faces,
    open_embeddings,
    rerouted_embeddings,
)
from tests.helpers.networks import network_of


def on_circle(order):
    return np.exp(2j * np.pi * np.argsort(order) / len(order))


def is_planar(G, embedding):
    """Apply Euler's formula."""
    return len(faces(embedding.rotation)) == 2 + G.size() - len(G)


def test_a_crossing_diagonal_is_led_round_the_outside():
    G = nx.complete_graph(4)
    (embedding,) = rerouted_embeddings(network_of(G), on_circle(range(4)))
    assert is_planar(G, embedding)


def test_nothing_is_rerouted_if_an_edge_finds_no_face():
    G = nx.complete_bipartite_graph(3, 3)
    assert not list(rerouted_embeddings(network_of(G), on_circle([0, 3, 1, 4, 2, 5])))


def test_nothing_is_rerouted_in_a_layout_with_more_crossings_than_edges():
    network, star_polygon = network_of(nx.cycle_graph(9)), on_circle(range(9)) ** 4
    assert network.crossings(star_polygon).shape[1] > network.m
    assert not list(rerouted_embeddings(network, star_polygon))


def test_an_outerplanar_graph_gets_all_its_vertices_on_the_outer_face():
    G = nx.ladder_graph(6)
    G.add_edges_from([(2, 12), (12, 13), (9, 14)])
    guide = np.random.default_rng(0).normal(size=(len(G), 2)) @ [1, 1j]
    embedding = next(open_embeddings(network_of(G), guide, 1))
    assert is_planar(G, embedding)
    assert {v for v, _ in embedding.outer_face()} == set(G)
