"""What the checks cost."""

import contextlib
from functools import partial

import networkx as nx
import numpy as np
from common import TREES, best_times, header, row

from nx_monotone import is_crossing_free, is_monotone, monotone_layout, monotone_path

n = 100_000
title = f"Time over the 4q layout, {n:,} nodes"
header(title, "tree", "is_monotone", "is_crossing_free")
for name, make in TREES.items():
    T = make(n)
    pos = monotone_layout(T)
    checks = (partial(check, T, pos) for check in (is_monotone, is_crossing_free))
    layout, *times = best_times(partial(monotone_layout, T), *checks, repeat=3)
    row(name, *(f"{t / layout:.1f}" for t in times))

G = nx.connected_watts_strogatz_graph(500, 6, 0.3, seed=1)
pos = dict(zip(G, np.random.default_rng(1).random((500, 2))))


def paths():
    for target in range(1, 21):
        with contextlib.suppress(nx.NetworkXNoPath):
            monotone_path(G, pos, 0, target)


header("500 nodes and 1,500 edges at random points", "check", "seconds")
whole, twenty = best_times(partial(is_monotone, G, pos), paths, repeat=2)
row(f"is_monotone ({is_monotone(G, pos)})", f"{whole:.2f}")
row("monotone_path, mean of 20", f"{twenty / 20:.2f}")
