"""Positions that an earlier release saved keep working as ``pos``."""

import json
from pathlib import Path

import networkx as nx
import numpy as np

from nx_monotone import is_monotone, monotone_layout
from nx_monotone.methods.engine.cone_trees import marked_edges
from nx_monotone.methods.engine.network import Network
from tests.helpers.quality import movement

SAVED = json.loads(Path(__file__).with_name("saved_by_2bc5f5e.json").read_text("utf-8"))
EDGES = SAVED["tree"] + SAVED["other edges"]


def test_the_saved_spanning_tree_is_read_in_any_frame_but_not_after_coarse_rounding():
    z = np.array(SAVED["pos"]) @ [1, 1j]
    network = Network(len(z), *np.array(EDGES).T, np.ones(len(EDGES)), 0)
    for moved in z, 37 * z.conj() * np.exp(2j) + 5:
        marked = np.flatnonzero(marked_edges(network, moved))
        assert marked.tolist() == list(range(len(SAVED["tree"])))
    assert marked_edges(network, z.round(2)) is None


def test_the_saved_drawing_stays_put_after_an_edit():
    G, saved = nx.Graph(EDGES), dict(enumerate(SAVED["pos"]))
    G.add_edge(5, "new")
    pos = monotone_layout(G, "stress", pos=saved)
    assert is_monotone(G, pos)
    assert movement(saved, pos) < 0.05


def test_positions_with_no_edge_between_them_have_no_marks():
    network = Network(3, np.array([0, 1]), np.array([1, 2]), np.ones(2), 0)
    assert marked_edges(network, np.array([0, np.nan, 1j])) is None
