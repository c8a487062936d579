"""Ordinary values of the keywords: collections, odd texts, long texts and boxes."""

import re
import warnings

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path

from nx_monotone import MonotoneWarning
from tests.helpers.figures import assert_readable, corners, drawn, pixels

pytestmark = pytest.mark.filterwarnings("error")

CYCLE = nx.DiGraph([(0, 1), (1, 2), (2, 0)])
LISTS = {
    "node_color": [0.2, 0.5, 0.9],
    "node_size": [100, 200, 400],
    "node_shape": ["o", "s", "^"],
    "linewidths": [1, 2, 3],
    "edgecolors": ["red", "blue", "green"],
    "alpha": [0.2, 0.5, 0.9],
    "width": [1, 2, 3],
    "edge_color": [(1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "style": ["solid", "dashed", "dotted"],
    "arrowsize": [10, 20, 30],
    "arrowstyle": ["->", "-|>", "-["],
    "min_target_margin": [5, 15, 25],
}
SCREENS = {
    ("start", "home"): "launch",
    ("home", "login"): "tap sign in",
    ("login", "feed"): "valid password",
    ("feed", "post"): "open an item",
    ("post", "share"): "tap share [signed in] / count++",
    ("feed", "share"): "long press",
    ("post", "profile"): "tap author",
    ("share", "profile"): "choose recipient",
    ("profile", "feed"): "go back",
}
DEFAULT = 6.4, 4.8


def image(G, **kwds):
    return pixels(drawn(G, nx.circular_layout(G), size=(2, 2), **kwds).figure)


@pytest.mark.parametrize(
    "kind", [lambda x: dict(enumerate(x)).values(), tuple, iter, pd.Series]
)
def test_any_ordered_collection_draws_like_a_list(kind):
    lists = LISTS | {"node_color": [2, 5, 9]}  # Three fractions would be one colour.
    others = {name: kind(values) for name, values in lists.items()}
    assert np.array_equal(image(CYCLE, **others), image(CYCLE, **lists))


def test_a_tuple_is_still_one_colour_or_one_dash_pattern():
    warnings.filterwarnings("ignore", ".c. argument looks like")  # As in nx.draw.
    ax = drawn(nx.path_graph(4, nx.DiGraph), node_color=(1, 0, 0), style=(0, (4, 1)))
    assert ax.collections[0].get_facecolor().tolist() == [[1, 0, 0, 1]]
    assert [arrow.get_linestyle() for arrow in ax.patches] == [(0, (4, 1))] * 3


def test_a_loop_among_lines_gets_its_own_entry_of_a_list():
    G = nx.DiGraph([(0, 1), (1, 1), (1, 2)])
    with pytest.warns(UserWarning, match="not applicable"):  # That is networkx's own.
        (loop,) = drawn(G, arrows=False, arrowsize=[5, 6, 7]).patches
    assert loop.get_mutation_scale() == 6


@pytest.mark.parametrize("style", [{}, {"verticalalignment": "top"}])
def test_text_that_matplotlib_cannot_parse_is_shown_literally(style):
    G = nx.path_graph(["a$_$b", "caf\udce9", "$x^2$"])
    ax = drawn(G, edge_labels={("a$_$b", "caf\udce9"): "$\\nonsense$"}, **style)
    assert {text.get_text(): text.get_parse_math() for text in ax.texts} == {
        "a$_$b": False,
        "caf\ufffd": True,
        "$x^2$": True,
        "$\\nonsense$": False,
    }


def test_mathtext_can_be_turned_off():
    with plt.rc_context({"text.parse_math": False}):
        ax = drawn(nx.path_graph(["$5 to $10", "b"]))
    assert not ax.texts[0].get_parse_math()
    assert_readable(ax, 2)


@pytest.mark.parametrize(("opacity", "has_box"), [(1, False), (0.4, True), (0, False)])
def test_a_translucent_font_colour_is_judged_as_it_is_seen(opacity, has_box):
    ax = drawn(nx.path_graph(2), node_color="#555555", font_color=(1, 1, 1, opacity))
    assert (ax.texts[0].get_bbox_patch() is not None) == has_box


class TestLongLabels:
    G = nx.karate_club_graph()

    def draw(self, label, **kwds):
        labels = {v: v for v in self.G} | {16: label}
        ax = drawn(self.G, "stress", labels=labels, size=DEFAULT, **kwds)
        return ax, {text.get_text(): text.get_fontsize() for text in ax.texts}

    @pytest.mark.parametrize("repeats", [4, 8, 22])
    def test_the_others_keep_their_size_and_it_is_wrapped_if_need_be(self, repeats):
        usual, label = self.draw("")[1], "lorem ipsum " * repeats
        ax, fonts = self.draw(label)
        assert_readable(ax, 34)
        (shown,) = fonts.keys() - usual.keys()
        assert shown.split() == label.split()
        assert ("\n" in shown) == (repeats > 8)
        assert all(fonts[text] == usual[text] for text in usual if text)

    def test_it_is_unwrapped_when_the_figure_grows(self):
        ax, _ = self.draw(label := "lorem ipsum " * 22)
        ax.figure.set_size_inches(40, 30)
        ax.figure.draw_without_rendering()
        assert label in [text.get_text() for text in ax.texts]

    @pytest.mark.parametrize("length", [300, 30_000])
    def test_one_that_cannot_fit_is_named_with_usable_advice(self, length):
        message = "1 of 34 labels .* 'xxx.* of node 16"
        with pytest.warns(MonotoneWarning, match=message) as caught:
            ax, _ = self.draw("x" * length)
        assert_readable(ax, 33, 10)
        size = re.search(r"figsize=\((\d+), ", str(caught[0].message))
        assert int(size[1]) <= 50 if length == 300 else size is None


def distance(points, box):
    low, high = (
        box.real.min() + 1j * box.imag.min(),
        box.real.max() + 1j * box.imag.max(),
    )
    x, y = points.real.clip(low.real, high.real), points.imag.clip(low.imag, high.imag)
    return np.abs(points - (x + 1j * y)).min() * 72 / 100


@pytest.mark.parametrize("size", [DEFAULT, (5, 5), (9, 7)])
@pytest.mark.parametrize("method", ["stress", "planar-stress"])
def test_an_edge_label_is_at_its_edge_alone_or_has_a_leader(method, size):
    G = nx.DiGraph(list(SCREENS))
    ax = drawn(G, method, edge_labels=SCREENS, size=size)
    assert_readable(ax, 16, 5)
    to_pixels = ax.transData.transform
    at = dict(zip(G, to_pixels(ax.collections[0].get_offsets()) @ [1, 1j]))
    lines = {label: np.linspace(at[u], at[v], 400) for (u, v), label in SCREENS.items()}
    leaders = [to_pixels(ends) @ [1, 1j] for ends in ax.collections[-1].get_segments()]
    for text in ax.texts[7:]:
        box, own = corners(text), lines[text.get_text()]
        others = [distance(line, box) for line in lines.values() if line is not own]
        is_led = any(
            np.abs(own - start).min() < 1 and distance(np.array([end]), box) < 5
            for start, end in leaders
        )
        assert is_led or distance(own, box) < min(6, *others)


def test_the_two_ways_of_a_short_street_stay_close_together():
    G = nx.MultiDiGraph(nx.grid_2d_graph(30, 2).to_directed())
    ax = drawn(G, {v: v for v in G}, with_labels=False, size=DEFAULT)
    rads = [abs(arrow.get_connectionstyle().rad) for arrow in ax.patches]
    assert 0.1 < min(rads) <= max(rads) < 0.3  # A pair is as wide as this share.


@pytest.mark.parametrize(
    "bbox",
    [
        {"boxstyle": style}
        for style in ("round,pad=1", "circle", "darrow", "square,pad=0")
    ]
    + [{"pad": 12}],
    ids=str,
)
def test_arrows_end_at_the_real_outline_of_a_box(bbox):
    G = nx.DiGraph((f"from {i}", "the middle") for i in range(7))
    ax = drawn(G, "radial", bbox=bbox, node_size=10)
    (box,) = (t.get_bbox_patch() for t in ax.texts if t.get_text() == "the middle")
    (outline,) = box.get_path().to_polygons(box.get_transform())
    border = np.concatenate(np.linspace(outline[:-1], outline[1:], 200))
    for arrow in ax.patches:
        points = ax.transData.transform(arrow.get_path().vertices[:-1])
        assert not Path(outline).contains_points(points).any()
        assert np.hypot(*(points[:, None] - border).T).min() * 72 / 100 < 6


def test_a_drawing_is_fitted_again_after_the_user_removes_a_box():
    ax = drawn(CYCLE, "stress", bbox={"boxstyle": "round"})
    ax.texts[0].set_bbox(None)
    ax.figure.set_size_inches(4, 4)
    ax.figure.canvas.draw()
    assert [t.get_bbox_patch() is None for t in ax.texts] == [True, False, False]
