"""Every label stands out from what is behind it, judged by the pixels."""

import io

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import same_color

from nx_monotone import draw_monotone
from tests.helpers.figures import (
    assert_readable,
    drawn,
    least_contrast,
    network,
    pixels,
)

pytestmark = pytest.mark.filterwarnings("error")
F = nx.florentine_families_graph()
POS = {v: (i % 4 * 1.4, i // 4) for i, v in enumerate(F)}
NUMBERS = {v: i for i, v in enumerate(F)}


def draw(**kwds):
    draw_monotone(F, pos=POS, with_labels=True, **kwds)
    return plt.gca()


STYLES = {
    "plain": {},
    "white": {"font_color": "white"},
    "black": {"font_color": "black"},
    "white numbers": {"font_color": "white", "labels": NUMBERS},
    "overflowing": {"node_color": "navy", "node_size": 1500, "font_size": 12},
    "colour map": {"node_color": range(15), "labels": NUMBERS},
    "dark boxes": {"bbox": {"facecolor": "navy"}},
    "aligned": {"verticalalignment": "bottom", "node_color": "navy"},
}


@pytest.mark.parametrize("theme", ["default", "dark_background"])
@pytest.mark.parametrize("style", STYLES)
def test_labels_stand_out(style, theme):
    with plt.style.context(theme):
        ax = draw(**STYLES[style])
    assert least_contrast(ax) >= 3
    assert same_color(ax.figure.get_facecolor(), "w" if theme == "default" else "k")
    if colour := STYLES[style].get("font_color"):
        assert all(same_color(text.get_color(), colour) for text in ax.texts)


def test_names_stay_in_large_nodes():
    ax = draw(node_color="navy", font_color="white", node_size=1500)
    assert least_contrast(ax) >= 3
    assert_readable(ax, 15, 5)
    assert np.allclose([text.get_position() for text in ax.texts], list(POS.values()))
    assert not any(text.get_bbox_patch() for text in ax.texts)


@pytest.mark.parametrize("font_color", [None, "white"])
def test_a_figure_that_is_darkened_later(font_color):
    G, pos = network()
    ax = drawn(G, pos=pos, font_color=font_color, size=(5, 5))
    ax.figure.set_facecolor("#102030")
    assert least_contrast(ax) >= 7
    boxes = filter(None, (text.get_bbox_patch() for text in ax.texts))
    assert {box.get_facecolor()[0] for box in boxes} == {16 / 255}


def test_the_colour_that_a_figure_is_saved_on():
    draw_monotone(nx.path_graph(2), node_size=0)
    for colour, extreme, line_colour in ("black", np.max, 1), ("white", np.min, 0):
        plt.savefig(saved := io.BytesIO(), facecolor=colour)
        image = plt.imread(io.BytesIO(saved.getvalue()))[..., :3]
        assert extreme(image) == pytest.approx(line_colour, abs=0.2)


def test_white_labels_on_a_transparent_figure_get_no_boxes():
    plt.figure(facecolor="none")
    draw_monotone(nx.path_graph(["first", "last"]), with_labels=True, font_color="w")
    assert [text.get_bbox_patch() for text in plt.gca().texts] == [None, None]


def test_labels_over_an_image():
    plt.imshow([[0]], cmap="gray", extent=(-1, 5, -1, 4))
    assert least_contrast(draw()) >= 3


def test_labels_follow_the_colour_map():
    ax = draw(node_color=range(15), labels=NUMBERS, cmap="gray")
    plt.clim(-100, 0)
    assert least_contrast(ax) > 20


@pytest.mark.parametrize("keyword, count", [("node_color", 15), ("edge_color", 20)])
def test_a_colour_bar_shows_the_values_and_all_its_numbers(keyword, count):
    draw(**{keyword: np.linspace(2, 8, count)})
    bar = plt.colorbar()
    assert bar.mappable.get_clim() == (2, 8)
    assert pixels(plt.gcf())[[0, -1]].min() == 1


@pytest.mark.parametrize("visible, colour", [(True, "white"), (False, "black")])
def test_labels_stand_out_from_a_subfigure(visible, colour):
    subfigure = plt.figure().subfigures(facecolor="navy", frameon=visible)
    draw(ax=subfigure.subplots())
    assert all(same_color(text.get_color(), colour) for text in plt.gca().texts)
