"""The arguments of draw_monotone, and the artists that it puts on the axes."""

import sys

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from nx_monotone import draw_monotone, monotone_layout
from tests.helpers.figures import pixels

pytestmark = pytest.mark.filterwarnings("error")


def drawn(G, *args, **kwds):
    _, ax = plt.subplots()
    draw_monotone(G, *args, ax=ax, **kwds)
    ax.figure.canvas.draw()
    return ax


def test_the_layout_is_drawn_with_true_angles():
    T = nx.balanced_tree(2, 3)
    ax = drawn(T, "2q", root=1)
    expected = list(monotone_layout(T, "2q", root=1).values())
    assert np.allclose(ax.collections[0].get_offsets(), expected)
    dx, dy = ax.transData.transform((1, 1)) - ax.transData.transform((0, 0))
    assert dx == pytest.approx(dy)


def test_axes_with_shared_limits():
    figure, axes = plt.subplots(1, 2, sharex=True, sharey=True)
    for ax in axes:
        draw_monotone(nx.star_graph(5), ax=ax)
    figure.canvas.draw()
    assert [ax.get_aspect() for ax in axes] == [1, 1]


def test_sizes_shrink_as_the_graph_grows_unless_given():
    axes = [drawn(nx.random_labeled_tree(n, seed=1)) for n in (30, 250, 6000)]
    nodes = [ax.collections[0].get_sizes()[0] for ax in axes]
    lines = [ax.collections[1].get_linewidths()[0] for ax in axes]
    assert nodes[0] > nodes[1] > nodes[2]
    assert lines[0] > lines[1] > lines[2]
    ax = drawn(nx.path_graph(500), node_size=99, width=3, labels={0: "a"}, font_size=20)
    assert ax.collections[0].get_sizes()[0] == 99
    assert ax.collections[1].get_linewidths()[0] == 3
    assert ax.texts[0].get_fontsize() == 20


def test_labels_of_a_small_graph_do_not_overlap():
    ax = drawn(nx.random_labeled_tree(30, seed=1), with_labels=True)
    boxes = [text.get_window_extent() for text in ax.texts]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 30


def test_arrows_are_dropped_only_on_large_graphs():
    assert len(drawn(nx.path_graph(5, nx.DiGraph)).patches) == 4
    assert len(drawn(nx.path_graph(1100, nx.DiGraph)).patches) == 0


def test_keywords_that_need_arrows_keep_them():
    G = nx.path_graph(1201, nx.DiGraph)
    ax = drawn(G, edgelist=[(0, 1), (5, 6)], connectionstyle="arc3,rad=0.3")
    assert [patch.get_connectionstyle().rad for patch in ax.patches] == [0.3, 0.3]
    assert len(drawn(G, edgelist=[(0, 1)]).patches) == 1


@pytest.mark.parametrize("edgelist", [None, [(0, 1, 0), (1, 1, 0)]])
def test_a_multigraph_gets_plain_lines_and_keeps_its_loops(edgelist):
    G = nx.MultiGraph([(0, 1), (0, 1), (1, 1), (1, 2)])
    ax = drawn(G, edgelist=edgelist)
    assert len(ax.collections[1].get_segments()) == len(edgelist or G.edges)
    assert len(ax.patches) == 1
    assert len(drawn(G, connectionstyle=["arc3", "arc3,rad=0.2"]).patches) == 4


@pytest.mark.parametrize("shape", ["x", "+", "1", ["o", "x", "|"]])
def test_markers_made_of_lines_are_visible(shape):
    ax = drawn(nx.empty_graph(3), node_shape=shape)
    red = pixels(ax.figure)[..., 0]
    for x, y in ax.transData.transform(ax.collections[0].get_offsets()).astype(int):
        assert red[y - 2 : y + 3, x - 2 : x + 3].min() < 0.5


def test_labels_from_a_series_with_gaps():
    ax = drawn(nx.path_graph(4), labels=pd.Series(["a", np.nan, "c"]))
    assert [text.get_text() for text in ax.texts] == ["a", "c"]
    assert not drawn(nx.path_graph(4), labels={}).texts


@pytest.mark.parametrize("twins", [["twinx"], ["twiny"], ["twinx", "twiny"]])
def test_axes_with_twins_keep_true_angles(twins):
    figure, ax = plt.subplots()
    for twin in twins:
        getattr(ax, twin)()
    draw_monotone(nx.star_graph(5), ax=ax)
    figure.canvas.draw()
    dx, dy = ax.transData.transform((1, 1)) - ax.transData.transform((0, 0))
    assert dx == pytest.approx(dy, rel=0.01)


def test_a_pair_of_zero_lengths_does_not_thin_the_whole_drawing():
    G = nx.Graph([(0, 1), (0, 2), (0, 3), (3, 4, {"w": 0}), (3, 5, {"w": 0})])
    nodes, lines = drawn(G, "radial", weight="w").collections
    assert lines.get_linewidths()[0] == 1
    assert nodes.get_sizes()[0] > 100


def test_a_function_gives_the_lengths():
    ax = drawn(nx.star_graph(2), "radial", root=0, weight=lambda u, v, data: u + v)
    hub, near, far = ax.collections[0].get_offsets()
    assert np.hypot(*(far - hub)) == pytest.approx(2 * np.hypot(*(near - hub)))


@pytest.mark.parametrize("shape", ["o", "D"])
@pytest.mark.parametrize("with_labels", [False, True])
def test_large_nodes_are_not_cut_off(shape, with_labels):
    style = {"node_size": 3000, "node_shape": shape, "with_labels": with_labels}
    draw_monotone(nx.star_graph(5), **style)
    image = pixels(plt.gcf())
    assert image.min() < 0.7
    assert image[[0, -1]].min() == image[:, [0, -1]].min() == 1


@pytest.mark.parametrize("n", [0, 1, 2])
def test_tiny_graphs_on_the_current_figure(n):
    draw_monotone(nx.path_graph(n), with_labels=True)
    (ax,) = plt.gcf().axes
    assert len(ax.texts) == n


def test_the_error_without_matplotlib_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match=r"nx-monotone\[matplotlib\]"):
        draw_monotone(nx.path_graph(2))


def test_positions_can_be_the_second_argument():
    G = nx.cycle_graph(300)
    pos = nx.circular_layout(G)
    assert np.array_equal(drawn(G, pos).collections[0].get_offsets(), [*pos.values()])
    default = drawn(G, None).collections[0].get_offsets()
    assert np.array_equal(default, [*monotone_layout(G).values()])
    with pytest.raises(TypeError, match=r"^draw_monotone got positions twice.{,60}$"):
        draw_monotone(G, pos, pos=pos)
    with pytest.raises(TypeError, match=r"pos must be a dict of positions, not list$"):
        draw_monotone(G, [*pos.values()])
    with pytest.raises(ValueError, match=r"root=0 .* with pos"):
        draw_monotone(G, pos, root=0)
    with pytest.raises(ValueError, match="method must be one of"):
        draw_monotone(G, "pos")
