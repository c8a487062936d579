"""The progress bar shows only where it should, and a layout leaves nothing behind."""

import io
import os
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from nx_monotone import monotone_layout
from nx_monotone.methods.engine import progress, search

G = nx.disjoint_union_all([nx.wheel_graph(n) for n in range(5, 12)])


class Terminal(io.StringIO):
    def isatty(self):
        return True


class NotebookCell(io.StringIO):
    __module__ = "ipykernel.iostream"


def written(monkeypatch, stream, delay, method="stress", **options):
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_DELAY", delay)
    monotone_layout(G, method, **options)
    return stream.getvalue()


def is_erased(text):
    return "\n" not in text and re.search(r"\r +\r$", text)


def blas_threads():
    return {i["num_threads"] for i in threadpool_info() if i["user_api"] == "blas"}


@pytest.mark.parametrize(
    ("stream", "delay", "argument", "is_shown"),
    [
        (Terminal, 0, None, True),
        (NotebookCell, 0, None, True),
        (Terminal, 3600, None, False),
        (io.StringIO, 0, None, False),
        (io.StringIO, 3600, True, True),
        (Terminal, 0, False, False),
    ],
)
def test_where_the_bar_shows(monkeypatch, stream, delay, argument, is_shown):
    text = written(monkeypatch, stream(), delay, progress=argument)
    assert ("monotone layout" in text and is_erased(text)) if is_shown else not text


@pytest.mark.parametrize(
    "options", [{}, {"method": "planar-stress"}, {"direction": "up"}]
)
def test_one_bar_advances_over_all_components(monkeypatch, options):
    bars, positions, new_bar = [], [], progress._new_bar

    def watched_bar(total):
        bars.append(bar := new_bar(total))
        bar.set_description_str = lambda *_, **__: positions.append(bar.n / total)
        return bar

    monkeypatch.setattr(progress, "_new_bar", watched_bar)
    written(monkeypatch, Terminal(), 0, **options)
    assert len(bars) == 1
    assert np.diff(positions).min() > -1e-9
    assert 0.8 < positions[-1] < 1


@pytest.mark.parametrize("argument", [None, True])
def test_a_missing_stderr_is_no_error(monkeypatch, argument):
    monkeypatch.setattr(sys, "stderr", None)
    assert len(monotone_layout(G, "stress", progress=argument)) == len(G)


HOST_PROGRAM = """
import multiprocessing, os, signal, threading
import networkx as nx
from threadpoolctl import threadpool_info
from nx_monotone import monotone_layout
from nx_monotone.methods.engine import search

G = nx.petersen_graph()
monotone_layout(G, "stress", progress=True)
multiprocessing.set_start_method("spawn")

def waiting(start):
    has_started.set()
    has_forked.wait()
    return draw_from(start)

has_started, has_forked = threading.Event(), threading.Event()
before = threadpool_info()
draw_from, search.draw_from = search.draw_from, waiting
threading.Thread(target=monotone_layout, args=(G, "stress")).start()
has_started.wait()
if not (child := os.fork()):
    signal.alarm(60)
    search.draw_from = draw_from
    monotone_layout(G, "stress")
    os._exit(threadpool_info() != before)
has_forked.set()
assert os.waitpid(child, 0)[1] == 0
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_the_host_can_choose_its_start_method_and_fork_during_a_layout():
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", HOST_PROGRAM], env=environment, check=True)


def test_an_interrupt_leaves_no_bar_and_no_changed_state(monkeypatch):
    def interrupt(start):
        raise KeyboardInterrupt

    graph, stream, threads = G.copy(), Terminal(), threading.active_count()
    with threadpool_limits(2, "blas"), monkeypatch.context() as patch:
        before = blas_threads()
        patch.setattr(search, "draw_from", interrupt)
        patch.setattr(sys, "stderr", stream)
        with pytest.raises(KeyboardInterrupt):
            monotone_layout(graph, "stress", progress=True, store_pos_as="xy")
        assert blas_threads() == before
    assert is_erased(stream.getvalue())
    assert threading.active_count() == threads
    assert not nx.get_node_attributes(graph, "xy")
    with ThreadPoolExecutor(1) as pool:  # The lock has been released.
        assert pool.submit(monotone_layout, G, "stress").result(timeout=60)


OVERLAPPING_CALLS = """
import threading
from concurrent.futures import ThreadPoolExecutor
import networkx as nx, numpy as np
from threadpoolctl import threadpool_info
from nx_monotone import monotone_layout
from nx_monotone.methods.engine import search

def blas_threads():
    return {i["num_threads"] for i in threadpool_info() if i["user_api"] == "blas"}

def watched(start, draw_from=search.draw_from):
    has_started.set()
    z = draw_from(start)
    during.update(blas_threads())
    return z

before, during, has_started = blas_threads(), set(), threading.Event()
graphs = nx.les_miserables_graph(), nx.barabasi_albert_graph(120, 2, seed=1)
alone = [monotone_layout(G, "stress") for G in graphs]
search.draw_from = watched
with ThreadPoolExecutor(2) as pool:
    first = pool.submit(monotone_layout, graphs[0], "stress")
    assert has_started.wait(60)
    second = pool.submit(monotone_layout, graphs[1], "stress")
    np.testing.assert_equal([first.result(), second.result()], alone)
assert (during, blas_threads()) == ({1}, before)
"""


def test_overlapping_calls_draw_as_alone_and_restore_the_blas_threads():
    """The second call starts during the first, and outlasts it."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    subprocess.run(
        [sys.executable, "-c", OVERLAPPING_CALLS], env=environment, check=True
    )
