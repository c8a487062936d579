"""Ten times the size should cost about ten times as much, and no shape far more."""

import cmath
import signal
import warnings
from functools import partial

import matplotlib.pyplot as plt
import networkx as nx
from common import TREES, best_times, header, peak_bytes, row

from nx_monotone import draw_monotone, is_monotone, monotone_layout, to_dot

plt.switch_backend("agg")
warnings.filterwarnings("ignore", ".* labels do not fit")
warnings.filterwarnings("ignore", ".* cramped wedge")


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


def seconds_and_megabytes(G, method, **kwds):
    call = partial(monotone_layout, G, method, **kwds)
    return best_times(call, repeat=1)[0], peak_bytes(call) >> 20


def over_kamada_kawai(G, seconds):
    """It takes minutes on these graphs, so it is stopped once it has taken as long."""

    def stop(*_):
        raise TimeoutError

    signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        (theirs,) = best_times(partial(nx.kamada_kawai_layout, G), repeat=1)
    except TimeoutError:
        return "under 1"
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    return f"{seconds / theirs:.1f}"


HUBS_AND_DENSE = [
    ("stress", nx.gnp_random_graph, (1000, 0.3, 1)),
    ("stress", nx.gnp_random_graph, (2000, 0.075, 1)),
    ("stress", nx.complete_graph, (1000,)),
    ("stress", nx.wheel_graph, (2000,)),
    ("planar-stress", nx.wheel_graph, (2000,)),
    ("planar-stress", nx.complete_bipartite_graph, (2, 1998)),
]

header("Hubs and dense graphs", "graph", "method", "seconds", "MB", "over Kamada-Kawai")
for method, make, arguments in HUBS_AND_DENSE:
    G, name = make(*arguments), f"`{make.__name__}({', '.join(map(str, arguments))})`"
    seconds, megabytes = seconds_and_megabytes(G, method)
    row(name, method, f"{seconds:.1f}", megabytes, over_kamada_kawai(G, seconds))

header("`star_graph(20000)` by stress", "`sizes`", "seconds", "MB")
for sizes in None, (60, 20):
    G = nx.star_graph(20_000)
    seconds, megabytes = seconds_and_megabytes(G, "stress", sizes=sizes)
    row(sizes, f"{seconds:.1f}", megabytes)
