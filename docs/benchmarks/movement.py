"""How far the stress methods move a picture after an edit, or from a map.

Usage: movement.py edits|fifty|maps graphs.json [method] | large

A file maps each name to {"edges": [[u, v], ...]}, with nodes from 0; a map also has
"pos", a list of points. Graphs of 500 nodes or more in it are left out.
"""

import json
import random
import sys
import time
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
from common import header, row

from nx_monotone import monotone_layout

sys.path.append(str(Path(__file__).parents[2]))
from tests.helpers import quality
from tests.helpers.planar_graphs import delaunay

METHOD = sys.argv[3] if len(sys.argv) > 3 else "stress"
KINDS = "a new leaf", "a leaf removed", "a new edge", "an edge removed"
COLUMNS = "runs", "movement", "90th percentile", "stress", "worst", "room", "time"


def can_draw(G):
    return nx.is_connected(G) and (METHOD == "stress" or nx.is_planar(G))


def read(path):
    for name, found in json.loads(Path(path).read_text("utf-8")).items():
        G = nx.Graph(map(tuple, found["edges"]), name=name, pos=found.get("pos"))
        if len(G) < 500 and can_draw(G):
            yield G


def movement(old, new):
    shared = [v for v in old if v in new]
    a, b = (np.array([complex(*pos[v]) for v in shared]) for pos in (old, new))
    return (a / a.std() - b / b.std()).std()


def timed(G, pos=None):
    start = time.process_time()
    return monotone_layout(G, METHOD, pos=pos), time.process_time() - start


fresh = cache(timed)


def edited(G, kind, rng):
    """A random edit of that kind which the method can draw, or None."""
    new = max(G) + 1
    change, choices = {
        "a new leaf": (nx.Graph.add_edge, [(v, new) for v in G]),
        "a leaf removed": (nx.Graph.remove_node, [[v] for v in G if len(G[v]) == 1]),
        "a new edge": (nx.Graph.add_edge, sorted(nx.non_edges(G))),
        "an edge removed": (nx.Graph.remove_edge, list(G.edges)),
    }[kind]
    for choice in rng.sample(choices, len(choices)):
        H = G.copy()
        change(H, *choice)
        if can_draw(H):
            return H
    return None


def over_fresh(G, pos, seconds):
    other, its_seconds = fresh(G)
    ratios = [f(G, pos) / f(G, other) for f in (quality.stress, quality.room)]
    return *ratios, seconds / its_seconds


def summary(name, runs):
    if not runs:
        return
    moved, stress, *rest = np.array(runs).T
    figures = np.median(moved), np.percentile(moved, 90), np.median(stress), max(stress)
    figures += tuple(np.median(rest, axis=1))
    row(name, len(runs), *(f"{x:.2f}" for x in figures))


def one_edit(graphs):
    header("After one edit, over a fresh layout", "edit", *COLUMNS)
    pooled, unaided = [], []
    for kind in KINDS:
        runs = []
        for G in graphs:
            if H := edited(G, kind, random.Random(G.name)):
                old = fresh(G)[0]
                new, seconds = timed(H, old)
                runs.append([movement(old, new), *over_fresh(H, new, seconds)])
                if kind == KINDS[0]:
                    unaided.append([movement(old, fresh(H)[0]), 1, 1, 1])
        summary(kind, runs)
        pooled += runs
    summary("all four", pooled)
    summary("a new leaf, without `pos`", unaided)


def fifty_edits(graphs):
    header("The last of 50 edits, over a fresh layout", "edits", *COLUMNS)
    for name, kinds in ("new leaves", KINDS[:1]), ("all four kinds", KINDS):
        runs = []
        for G in graphs[::5]:
            rng, new = random.Random(G.name), fresh(G)[0]
            for _ in range(50):
                G, old = edited(G, rng.choice(kinds), rng) or G, new
                new, seconds = timed(G, old)
            runs.append([movement(old, new), *over_fresh(G, new, seconds)])
        summary(name, runs)


def from_maps(maps):
    header("From a map, over `kamada_kawai_layout`", "", *COLUMNS[:-1])
    runs = []
    for G in maps:
        given, peer = dict(enumerate(G.graph["pos"])), nx.kamada_kawai_layout(G)
        pos = timed(G, given)[0]
        ratios = [f(G, pos) / f(G, peer) for f in (quality.stress, quality.room)]
        runs.append([movement(given, pos), *ratios])
    summary("maps", runs)


def large():
    graphs = [
        nx.random_labeled_tree(2500, seed=0),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(50, 50)),
        delaunay(2500, random.Random(0)),
        nx.barabasi_albert_graph(2500, 2, seed=0),
    ]
    one_edit(graphs)


if __name__ == "__main__":
    timed(nx.wheel_graph(12))  # Imports are not a layout's cost.
    if sys.argv[1] == "large":
        large()
    else:
        parts = {"edits": one_edit, "fifty": fifty_edits, "maps": from_maps}
        parts[sys.argv[1]](list(read(sys.argv[2])))
