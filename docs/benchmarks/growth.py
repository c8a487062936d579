"""Ten times the size should cost about ten times as much."""

import warnings
from functools import partial

import matplotlib.pyplot as plt
import networkx as nx
from common import TREES, best_times, header, row

from nx_monotone import draw_monotone, monotone_layout, to_dot

plt.switch_backend("agg")
warnings.filterwarnings("ignore", ".* labels do not fit")


def draw(G, *args, **kwds):
    figure = plt.figure(figsize=(10, 10))
    draw_monotone(G, *args, **kwds)
    figure.canvas.draw()
    plt.close(figure)


def each_component(n):
    G = nx.Graph((str(v - v % 10), str(v)) for v in range(n) if v % 10)
    return lambda: [monotone_layout(G.subgraph(c)) for c in nx.connected_components(G)]


CASES = {
    "`to_dot(with_labels=True, unit=100)`, star": lambda n: partial(
        to_dot, TREES["star"](n), with_labels=True, unit=100
    ),
    "`to_dot(with_labels=True)`, star": lambda n: partial(
        to_dot, TREES["star"](n), with_labels=True
    ),
    "`draw_monotone`, Graph": lambda n: partial(draw, TREES["random"](n)),
    "`draw_monotone`, MultiGraph": lambda n: partial(
        draw, nx.MultiGraph(TREES["random"](n))
    ),
    "`draw_monotone(with_labels=True)`": lambda n: partial(
        draw, TREES["random"](n), "radial", with_labels=True
    ),
    "radial with `sizes`": lambda n: partial(
        monotone_layout, TREES["random"](n), "radial", sizes=(60, 20)
    ),
    "a layout of each `G.subgraph(component)`, string nodes": each_component,
}

header("Growth", "call", "seconds at 20,000 nodes", "over the time at 2,000")
for name, prepare in CASES.items():
    small, large = best_times(prepare(2000), prepare(20_000), repeat=2)
    row(name, f"{large:.2f}", f"{large / small:.1f}")
