"""Labels in draw_monotone, judged by matplotlib's own extents."""

import random
import re
from itertools import combinations

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest

from nx_monotone import draw_monotone, monotone_layout
from nx_monotone.methods import METHODS

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def _close_figures():
    plt.close("all")


def named(G, longest=14):
    rng = random.Random(0)
    return nx.relabel_nodes(
        G,
        {
            v: f"{''.join(rng.choices('Waeijlmnop', k=rng.randint(3, longest)))}{v}"
            for v in G
        },
    )


def drawn(G, *args, size=(10, 10), **kwds):
    figure = plt.figure(figsize=size)
    draw_monotone(G, *args, **{"with_labels": True} | kwds)
    figure.canvas.draw()
    return figure.axes[0]


def corners(text):
    """Of the text's own rectangle, turned as it is drawn."""
    angle = text.get_rotation()
    text.set_rotation(0)
    level = text.get_window_extent().corners()[[0, 1, 3, 2]] @ [1, 1j]
    text.set_rotation(angle)
    anchor = complex(*text.get_transform().transform(text.get_position()))
    return anchor + (level - anchor) * np.exp(1j * np.radians(angle))


def overlap(a, b):
    sides = [a[1] - a[0], a[2] - a[1], b[1] - b[0], b[2] - b[1]]
    shadows = [((a / side).real, (b / side).real) for side in sides]
    return all(s.max() > t.min() and t.max() > s.min() for s, t in shadows)


def assert_readable(ax, count, least=4):
    boxes = list(map(corners, ax.texts))
    assert len(boxes) == count
    assert min(text.get_fontsize() for text in ax.texts) >= least
    for a, b in combinations(boxes, 2):
        assert abs(a[0] - b[0]) > abs(a[0] - a[2]) + abs(b[0] - b[2]) or not overlap(
            a, b
        )
    assert all(ax.bbox.contains(z.real, z.imag) for box in boxes for z in box)


def test_the_judge_sees_overlaps():
    square = np.array([0, 1j, 1 + 1j, 1])
    assert overlap(square, square * np.exp(0.5j) + 0.9)
    assert not overlap(square, square * np.exp(0.8j) + 1.8)


@pytest.mark.parametrize("method", METHODS)
def test_every_name_shows_by_every_method(method):
    assert_readable(drawn(named(nx.random_labeled_tree(40, seed=2)), method), 40, 6)


def test_a_network_and_a_hierarchy_at_their_sizes():
    assert_readable(drawn(nx.les_miserables_graph(), "stress"), 77, 8)
    ax = drawn(named(nx.balanced_tree(6, 3)), "radial")
    assert_readable(ax, 259, 5)
    angles = np.array([text.get_rotation() for text in ax.texts])
    assert np.count_nonzero(angles) > 180
    assert (np.cos(np.radians(angles)) > -1e-6).all()  # None is upside down.


@pytest.mark.parametrize("size", [(6, 6), (6.4, 4.8), (8, 2)])
def test_long_names_are_not_cut_off(size):
    G = nx.relabel_nodes(nx.star_graph(4), "a name of 20 letter{}".format)
    assert_readable(drawn(G, size=size), 5, 10)


def test_short_labels_sit_in_their_nodes_and_long_ones_beside_them():
    G = nx.balanced_tree(2, 3)
    pos = monotone_layout(G, "radial")
    ax = drawn(G, pos=pos, labels={v: v for v in G} | {14: "a long name"})
    offsets = [np.hypot(*(pos[v] - t.get_position())) for v, t in zip(G, ax.texts)]
    assert max(offsets[:14]) < 1e-9 < offsets[14] < 0.3


@pytest.mark.parametrize("name", [str, "station {}".format])
@pytest.mark.parametrize("crowd", [2, 25])
def test_crowding_in_one_place_does_not_shrink_every_label(name, crowd):
    G = nx.relabel_nodes(nx.empty_graph(25 + crowd), name)
    spread = [divmod(i, 5) for i in range(25)]
    pos = dict(zip(G, [*spread, *((2.5 + i / 200, 2.5) for i in range(crowd))]))
    ax = drawn(G, pos=pos)
    assert_readable(ax, len(G))
    assert np.median([text.get_fontsize() for text in ax.texts[:25]]) >= 9


def test_what_does_not_fit_is_left_out_with_one_warning_whose_advice_works():
    G = named(nx.balanced_tree(3, 4))
    with pytest.warns(UserWarning, match="of 121 labels do not fit at 4 pt") as caught:
        ax = drawn(G, "radial", size=(2, 2))
    assert [warning.filename for warning in caught] == [__file__]
    assert_readable(ax, len(ax.texts))
    assert set(list(G)[:4]) <= {text.get_text() for text in ax.texts}
    advised = re.search(r"figsize=\((\d+), (\d+)\)", str(caught[0].message))
    assert_readable(drawn(G, "radial", size=tuple(map(int, advised.groups()))), 121)


def test_thousands_of_labels():
    G = nx.balanced_tree(2, 10)
    with pytest.warns(UserWarning, match="of 2,047 labels"):
        ax = drawn(G, "radial", size=(3, 3))
    assert ax.texts[0].get_text() == "0"
    assert_readable(ax, len(ax.texts))


def test_with_a_font_size_all_are_drawn():
    ax = drawn(named(nx.balanced_tree(3, 4)), size=(2, 2), font_size=9)
    assert [text.get_fontsize() for text in ax.texts] == [9] * 121


def test_the_text_keywords_of_networkx():
    G = named(nx.path_graph(6))
    colours = dict(zip(G, "rgbrgb"))
    style = {"font_weight": "bold", "font_family": "monospace", "alpha": 0.5}
    ax = drawn(G, font_color=colours, font_size=dict.fromkeys(G, "large"), **style)
    assert_readable(ax, 6, 12)
    assert [text.get_color() for text in ax.texts] == list("rgbrgb")
    found = {(t.get_weight(), *t.get_family(), t.get_alpha()) for t in ax.texts}
    assert found == {("bold", "monospace", 0.5)}

    boxed = drawn(G, "radial", bbox={"boxstyle": "round", "facecolor": "gold"})
    frames = [text.get_bbox_patch().get_window_extent() for text in boxed.texts]
    assert [frame.count_overlaps(frames) for frame in frames] == [1] * 6

    pos = monotone_layout(G)
    aligned = drawn(G, pos=pos, verticalalignment="bottom")
    assert np.allclose([t.get_position() for t in aligned.texts], list(pos.values()))


@pytest.mark.parametrize("kind", ["shared", "constrained", "inverted", "used", "loops"])
def test_axes_whose_view_is_not_ours_alone(kind):
    G = named(nx.balanced_tree(3, 2))
    layout = "constrained" if kind == "constrained" else None
    figure, (ax, _) = plt.subplots(1, 2, sharey=kind == "shared", layout=layout)
    if kind == "inverted":
        ax.invert_yaxis()
    if kind == "used":
        ax.plot([-2, 2], [-2, 2])
    if kind == "loops":
        G.add_edges_from((v, v) for v in list(G))
    draw_monotone(G, "radial", ax=ax, with_labels=True)
    figure.canvas.draw()
    assert_readable(ax, 13)


def test_given_positions():
    G = nx.path_graph("abc")
    nx.set_node_attributes(G, {"a": "0,0", "b": ("1", "0"), "c": (1, 2)}, "xy")
    offsets = drawn(G, pos="xy").collections[0].get_offsets()
    assert offsets.tolist() == [[0, 0], [1, 0], [1, 2]]
    with pytest.raises(ValueError, match=r"root='a'.*with pos"):
        draw_monotone(G, pos="xy", root="a")
    with pytest.raises(nx.NetworkXError, match="node 'b' has no position"):
        draw_monotone(G, pos={"a": (0, 0)})
