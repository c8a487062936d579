"""What the checks cost."""

import contextlib
import random
import sys
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from common import TREES, best_times, header, row

from nx_monotone import is_crossing_free, is_monotone, monotone_layout, monotone_path

sys.path.append(str(Path(__file__).parents[2]))
from tests.helpers.planar_graphs import delaunay

n = 20_000
title = f"Time over the 4q layout, {n:,} nodes"
header(title, "tree", "is_monotone", "is_crossing_free")
for name, make in TREES.items():
    T = make(n)
    pos = monotone_layout(T)
    checks = (partial(check, T, pos) for check in (is_monotone, is_crossing_free))
    layout, *times = best_times(partial(monotone_layout, T), *checks, repeat=3)
    row(name, *(f"{t / layout:.1f}" for t in times))

G = delaunay(1000, random.Random(1))
rng = np.random.default_rng(1)
drawings = {
    '`"planar"`': monotone_layout(G, "planar"),
    "random points": dict(zip(G, rng.random((1000, 2)))),
}
pairs = rng.integers(0, 1000, (20, 2)).tolist()


def paths(pos):
    for source, target in pairs:
        with contextlib.suppress(nx.NetworkXNoPath):
            monotone_path(G, pos, source, target)


title = "Seconds, on a Delaunay graph of 1,000 nodes"
header(title, "drawing", "monotone", "is_monotone", "monotone_path, mean of 20")
for name, pos in drawings.items():
    whole, twenty = best_times(
        partial(is_monotone, G, pos), partial(paths, pos), repeat=2
    )
    row(name, is_monotone(G, pos), f"{whole:.2f}", f"{twenty / 20:.3f}")
