"""Ten times the size should cost about ten times as much."""

import cmath
import warnings
from functools import partial

import matplotlib.pyplot as plt
import networkx as nx
from common import TREES, best_times, header, row

from nx_monotone import draw_monotone, is_monotone, monotone_layout, to_dot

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


def radial_with_chords(n):
    G = TREES["random"](n)
    pos = monotone_layout(G, "radial")
    G.add_edges_from([(0, n // 2), (1, n // 3)])
    return partial(is_monotone, G, pos)


def polygon(n):
    corners = (cmath.rect(1, cmath.tau * v / n) for v in range(n))
    pos = {v: (z.real, z.imag) for v, z in enumerate(corners)}
    return partial(is_monotone, nx.cycle_graph(n), pos)


ALL_PAIRS = {
    "`is_monotone`, a tree's radial drawing with two more edges": radial_with_chords,
    "`is_monotone`, a regular polygon": polygon,
}

title = "Growth over all pairs, of which there are 4, 9 and 16 times as many"
header(title, "call", "seconds at 2,000 nodes", "4,000 over that", "6,000", "8,000")
for name, prepare in ALL_PAIRS.items():
    small, *larger = best_times(*map(prepare, (2000, 4000, 6000, 8000)), repeat=2)
    row(name, f"{small:.2f}", *(f"{large / small:.1f}" for large in larger))
