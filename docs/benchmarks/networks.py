"""The stress methods beside the free layouts, over nx.kamada_kawai_layout.

Usage: networks.py graphs.json [--large]

The file maps each name to {"edges": [[u, v], ...]}. With --large, generated graphs of
500 to 20,000 nodes follow.
"""

import json
import random
import sys
import time
from functools import cache, partial
from pathlib import Path

import networkx as nx
import numpy as np
from common import header, peak_bytes, row

from nx_monotone import is_crossing_free, is_monotone, monotone_layout

sys.path.append(str(Path(__file__).parents[2] / "tests"))
import quality
from planar_graphs import delaunay, thinned

LAYOUTS = {
    "`kamada_kawai_layout`": nx.kamada_kawai_layout,
    "`neato`": partial(nx.nx_agraph.graphviz_layout, prog="neato"),
    "`spring_layout`": partial(nx.spring_layout, seed=1),
    "`planar_layout`": nx.planar_layout,
} | {
    method: partial(monotone_layout, method=method)
    for method in ("4q", "radial", "stress", "planar", "planar-stress")
}
PEER = "`kamada_kawai_layout`"


def timed(name, G):
    start = time.perf_counter()
    pos = LAYOUTS[name](G)
    return pos, time.perf_counter() - start


@cache
def measured(name, G):
    """Stress, room, crossings, seconds, and whether it is monotone and plane."""
    pos, seconds = timed(name, G)
    if seconds < 0.1:
        seconds = min(seconds, timed(name, G)[1])
    measures = quality.stress, quality.room, quality.crossings
    checks = is_monotone(G, pos), is_crossing_free(G, pos)
    return *(measure(G, pos) for measure in measures), seconds, *checks


def compare(title, graphs, names):
    columns = "stress", "worst stress", "room", "crossings", "time", "monotone"
    header(f"{title}: {len(graphs)}", "layout", *columns, "crossing-free")
    for name in names:
        ours, peer = (
            np.array([measured(n, G) for G in graphs]).T for n in (name, PEER)
        )
        stress, room = ours[:2] / peer[:2]
        ratios = (
            np.exp(np.log(stress).mean()),
            stress.max(),
            np.exp(np.log(room).mean()),
        )
        ratios += ours[2].sum() / max(peer[2].sum(), 1), np.median(ours[3] / peer[3])
        row(name, *(f"{r:.2f}" for r in ratios), *ours[4:].sum(axis=1).astype(int))


def one_by_one(method, graphs):
    header(method, "graph", "nodes", "stress", "room", "time", "seconds")
    for name, G in graphs.items():
        ours, peer = measured(method, G), measured(PEER, G)
        if not ours[4] or not (ours[5] or method == "stress"):
            sys.exit(f"not a valid drawing: {name}")
        ratios = (f"{ours[k] / peer[k]:.2f}" for k in (0, 1, 3))
        row(name, f"{len(G):,}", *ratios, f"{ours[3]:.1f}")


def huge(graphs):
    header("stress", "graph", "nodes", "stress over radial's", "seconds", "peak MB")
    for name, G in graphs.items():
        pos, seconds = timed("stress", G)
        ratio = quality.stress(G, pos) / quality.stress(G, timed("radial", G)[0])
        memory = peak_bytes(partial(timed, "stress", G)) / 2**20
        row(name, f"{len(G):,}", f"{ratio:.2f}", f"{seconds:.0f}", f"{memory:.0f}")


def largest(G):
    return nx.Graph(G.subgraph(max(nx.connected_components(G), key=len)).edges)


def main(path, *options):
    read = json.loads(Path(path).read_text("utf-8"))
    graphs = {name: nx.Graph(map(tuple, g["edges"])) for name, g in read.items()}
    for name in LAYOUTS:  # Imports are not a layout's cost.
        timed(name, nx.wheel_graph(12))
    small = [G for G in graphs.values() if len(G) < 500]
    names = list(LAYOUTS)
    compare("Networks", small, [name for name in names if "planar" not in name])
    planar = [G for G in small if nx.is_planar(G) and not nx.is_tree(G)]
    compare("Planar, with cycles", planar, [PEER, *(n for n in names if "planar" in n)])
    less = sum(
        measured("planar-stress", G)[1] < measured("planar", G)[1] for G in planar
    )
    print(f"\nplanar-stress has less room than planar on {less}")

    large = {name: G for name, G in graphs.items() if len(G) >= 500}
    if "--large" not in options:
        return one_by_one("stress", large)
    meshes = {
        "grid": nx.grid_2d_graph(25, 40),
        "Delaunay": delaunay(1000, random.Random(11)),
        "thinned": nx.Graph(thinned(1000, random.Random(11)).edges),  # No weights.
    }
    large |= meshes | {
        "random tree": nx.random_labeled_tree(800, seed=11),
        "Barabási-Albert": nx.barabasi_albert_graph(800, 2, seed=11),
        "sparse random": largest(nx.gnm_random_graph(800, 1000, seed=11)),
        "small world": nx.connected_watts_strogatz_graph(700, 4, 0.05, seed=11),
        "geometric": largest(nx.random_geometric_graph(700, 0.06, seed=11)),
        "caveman": nx.connected_caveman_graph(70, 8),
    }
    one_by_one("stress", large)
    one_by_one("planar-stress", meshes)
    return huge(
        {
            "grid": nx.grid_2d_graph(125, 160),
            "Delaunay": delaunay(20_000, random.Random(11)),
            "random tree": nx.random_labeled_tree(20_000, seed=11),
        }
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
