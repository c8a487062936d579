"""The budget of work ends a search that cannot win, and keeps every guarantee."""

import networkx as nx
import numpy as np
import pytest

from nx_monotone import MonotoneWarning, is_crossing_free, is_monotone, monotone_layout
from nx_monotone.methods.engine import work
from nx_monotone.methods.planar_stress import strategies
from tests.helpers import corpus


@pytest.fixture
def counts(monkeypatch):
    """Collect the count of work of each network."""
    made, init = [], work.Work.__init__
    monkeypatch.setattr(work.Work, "__init__", lambda *a: made.append(a[0]) or init(*a))
    return made


def test_a_stagnating_repair_gives_way_long_before_the_budget_is_spent(
    counts, monkeypatch
):
    monkeypatch.setattr(work, "_BUDGET", 3e9)
    G = nx.wheel_graph(250)
    assert is_monotone(G, monotone_layout(G, "stress"))
    assert not counts[0].is_spent()


@pytest.mark.parametrize(
    "G", [nx.barbell_graph(30, 80), nx.connected_caveman_graph(14, 10)]
)
def test_a_spent_budget_ends_the_repair_reproducibly(counts, monkeypatch, G):
    monkeypatch.setattr(work, "_BUDGET", 1e8)
    pos = monotone_layout(G, "stress")
    assert counts[0].is_spent()
    assert is_monotone(G, pos)
    np.testing.assert_equal(monotone_layout(G, "stress"), pos)


def test_without_any_budget_a_planar_graph_ends_in_a_valid_wedge(monkeypatch):
    monkeypatch.setattr(work, "_BUDGET", 1)
    G = nx.complete_bipartite_graph(2, 9)
    with pytest.warns(MonotoneWarning, match="wedge"):
        pos = monotone_layout(G, "planar-stress")
    assert is_monotone(G, pos)
    assert is_crossing_free(G, pos)


def test_the_reserve_must_be_released_and_large_networks_get_more():
    small, large = work.Work(500), work.Work(2000)
    for count in small, large:
        count.add(work._BUDGET / 2)
    assert (small.is_spent(), large.is_spent()) == (True, False)
    small.release_reserve()
    assert not small.is_spent()


def test_planar_stress_repairs_no_drawing_twice(monkeypatch):
    starts = []
    monkeypatch.setattr(
        strategies,
        "plane_repair",
        lambda _, z, resume=False: starts.append(z.tobytes()) or iter(()),
    )
    G = corpus.numbered(nx.grid_2d_graph(4, 5))
    monotone_layout(G, "planar-stress", pos={v: divmod(v, 5) for v in G})
    assert len(starts) == len(set(starts)) > 1
