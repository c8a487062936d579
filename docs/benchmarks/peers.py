"""Our methods beside other layouts: time, memory, growth and what they guarantee.

Every run is a forked process, so that it can be cut off and its memory measured
whatever language it is written in. Needs Linux.
"""

import multiprocessing
import resource
import signal
import time
from functools import partial

import igraph
import networkx as nx
from common import LINEAR_METHODS, TREES, header, row

from nx_monotone import is_crossing_free, is_monotone, monotone_layout

SIZES = 1_000, 30_000
SECONDS = 10


def reingold_tilford(T):
    peer = igraph.Graph(len(T), list(T.edges))
    return dict(enumerate(peer.layout_reingold_tilford(root=[0])))


LAYOUTS = {
    method: partial(monotone_layout, method=method) for method in LINEAR_METHODS
} | {
    "`nx.bfs_layout`": partial(nx.bfs_layout, start=0),
    "`nx.planar_layout`": nx.planar_layout,
    "`nx.spring_layout`": partial(nx.spring_layout, seed=1),
    "igraph Reingold-Tilford": reingold_tilford,
    "Graphviz twopi": partial(nx.nx_agraph.graphviz_layout, prog="twopi"),
    "Graphviz dot": partial(nx.nx_agraph.graphviz_layout, prog="dot"),
}


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure(layout, T, results):
    layout(nx.path_graph(3))  # Imports and libraries are not the layout's cost.
    for v in T:  # Nor is the fork's copying of each page that is touched.
        list(T[v])
    signal.setitimer(signal.ITIMER_PROF, SECONDS)  # Of CPU time; it ends the process.
    before, times = peak_megabytes(), []
    while len(times) < 5 and sum(times) < 1:
        start = time.thread_time()  # The timer makes process_time() coarse.
        layout(T)
        times.append(time.thread_time() - start)
        if len(times) == 1:
            memory = peak_megabytes() - before
    results.send((min(times), memory))


def run(layout, T):
    """Seconds and megabytes, or why there are none."""
    ours, theirs = multiprocessing.Pipe()
    context = multiprocessing.get_context("fork")
    child = context.Process(target=measure, args=(layout, T, theirs))
    child.start()
    theirs.close()
    try:
        return ours.recv()
    except EOFError:
        child.join()
        return "cut off" if child.exitcode == -signal.SIGPROF else "failed"
    finally:
        child.kill()
        child.join()


def costs():
    results = {name: [] for name in LAYOUTS}
    for T in map(TREES["random"], SIZES):
        for name, found in results.items():
            stopped = found and isinstance(found[-1], str)
            found.append("" if stopped else run(LAYOUTS[name], T))

    title = "Random trees: time over that of 4q; peak memory beyond the graph, MB"
    header(title, "layout", *(f"{n:,} nodes" for n in SIZES))
    for name, found in results.items():
        cells = [
            cost
            if isinstance(cost, str)
            else f"{cost[0] / base[0]:,.1f}; {cost[1]:.0f}"
            for cost, base in zip(found, results["4q"])
        ]
        row(name, *cells)
    row("4q, in seconds", *(f"{seconds:.2g}" for seconds, _ in results["4q"]))


def guarantees():
    trees = [make(300) for make in TREES.values()]
    title = f"Of {len(trees)} trees of 300 nodes ({', '.join(TREES)})"
    header(title, "layout", "monotone", "crossing-free")
    for name, layout in LAYOUTS.items():
        drawn = [(T, layout(T)) for T in trees]
        checks = is_monotone, is_crossing_free
        row(name, *(sum(check(*drawing) for drawing in drawn) for check in checks))


if __name__ == "__main__":
    costs()
    guarantees()
