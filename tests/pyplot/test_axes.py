"""A drawing adapts to axes that change after the call, under every backend."""

import io
import pickle

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.backend_bases import get_registered_canvas_class
from matplotlib.figure import Figure
from mpl_toolkits.axes_grid1 import make_axes_locatable

from nx_monotone import MonotoneWarning, draw_monotone, monotone_layout
from tests.helpers.corpus import named
from tests.helpers.figures import (
    assert_readable,
    network,
    pixels,
)

pytestmark = pytest.mark.filterwarnings("error")
G, POS = network()


def draw(ax=None, **kwds):
    draw_monotone(G, pos=POS, ax=ax, with_labels=True, **kwds)
    return ax or plt.gca()


def labels(ax):
    return np.array([[*t.get_position(), t.get_fontsize()] for t in ax.texts])


@pytest.mark.parametrize("backend", ["pdf", "svg", "ps"])
def test_the_picture_does_not_depend_on_the_backend(backend):
    expected = labels(draw())
    figure = Figure()
    get_registered_canvas_class(backend)(figure)
    ax = draw(figure.add_axes((0, 0, 1, 1)))
    figure.savefig(io.BytesIO(), format=backend)
    assert figure.dpi == 100
    assert labels(ax) == pytest.approx(expected)

    figure = Figure(layout="constrained")
    get_registered_canvas_class(backend)(figure)
    draw(figure.add_subplot(title="has to be measured"))
    assert figure.dpi == 100


def test_svg_keeps_the_labels_as_text():
    draw(font_color="white")
    with plt.rc_context({"svg.fonttype": "none"}):
        plt.savefig(svg := io.StringIO(), format="svg")
    assert all(f">{name}</text>" in svg.getvalue() for name in G)


@pytest.mark.parametrize("before, after", [((9, 7), (3, 3)), ((3, 4), (7, 5))])
def test_a_resized_figure_looks_as_if_it_had_always_had_that_size(before, after):
    direct, resized = plt.figure(figsize=after), plt.figure(figsize=before)
    for figure in direct, resized:
        ax = draw(figure.add_subplot())
        figure.set_size_inches(after)
    assert np.abs(pixels(resized) - pixels(direct)).max() < 0.05
    assert_readable(ax, len(G))


CHANGES = {
    "plt.colorbar": lambda ax: plt.colorbar(fraction=0.4),
    "figure.colorbar": lambda ax: ax.figure.colorbar(ax.collections[0], location="top"),
    "divider": lambda ax: make_axes_locatable(ax).append_axes("right", "60%"),
    "tight": lambda ax: (ax.set_title("a\nb\nc\nd\ne"), ax.figure.tight_layout()),
    "constrained": lambda ax: (
        ax.set_title("a\nb\nc\nd\ne"),
        ax.figure.set_layout_engine("constrained"),
    ),
    "more data": lambda ax: ax.plot([0, 8], [0, 8]),
    "margins": lambda ax: ax.margins(0.5),
    "inverted": lambda ax: (ax.invert_xaxis(), ax.figure.set_size_inches(5, 3)),
}


@pytest.mark.parametrize("change", CHANGES)
def test_labels_follow_a_later_change(change):
    _, ax = plt.subplots(figsize=(4, 3.5))
    before = labels(draw(ax, node_color=range(len(G))))
    CHANGES[change](ax)
    ax.figure.canvas.draw()
    assert_readable(ax, len(G))
    assert not np.allclose(labels(ax), before)
    assert ax.get_autoscale_on()
    assert ax.viewLim.contains(8, 8) or change != "more data"
    assert ax.xaxis_inverted() == (change == "inverted")


@pytest.mark.parametrize("layout", [None, "constrained", "tight"])
def test_saving_and_drawing_again_do_not_move_the_labels(layout):
    figure, ax = plt.subplots(layout=layout)
    before = labels(draw(ax))
    figure.savefig(io.BytesIO(), dpi=50, bbox_inches="tight")
    figure.savefig(io.BytesIO(), format="pdf", bbox_inches="tight")
    figure.canvas.draw()
    assert np.array_equal(labels(ax), before)


def test_a_tight_box_is_saved_with_the_labels_of_the_new_size():
    ax = draw(plt.figure(figsize=(9, 9)).add_subplot())
    ax.figure.set_size_inches(3.5, 3.5)
    ax.figure.savefig(saved := io.BytesIO(), bbox_inches="tight", pad_inches=0)
    assert_readable(ax, len(G))
    size = plt.imread(io.BytesIO(saved.getvalue())).shape[1::-1]
    assert size == pytest.approx(ax.bbox.size, abs=1.5)


def test_labels_are_left_out_of_a_small_figure_and_return_in_a_large_one():
    ax = draw()
    whole = pixels(ax.figure)
    ax.figure.set_size_inches(0.8, 0.8)
    with pytest.warns(MonotoneWarning, match="of 24 labels do not fit"):
        ax.figure.canvas.draw()
    assert 0 < len(ax.texts) < len(G)
    assert_readable(ax, len(ax.texts))
    ax.figure.set_size_inches(6.4, 4.8)
    assert np.abs(pixels(ax.figure) - whole).max() < 0.05  # One redraw suffices.


def test_the_users_later_changes_are_kept():
    ax = draw()
    moved, large, red, removed, hidden = ax.texts[:5]
    moved.set_position((1, 2))
    large.set_fontsize(17)
    red.set(color="red", bbox={"facecolor": "gold"})
    removed.remove()
    hidden.set_visible(False)
    nodes, lines = ax.collections[:2]
    nodes.set(sizes=[33], facecolor="lime")
    lines.set(linewidth=2, color="lime")
    ax.figure.set(size_inches=(5, 4), facecolor="0.9")
    ax.figure.canvas.draw()
    assert (moved.get_position(), large.get_fontsize()) == ((1, 2), 17)
    assert red.get_color() == "red"
    assert red.get_bbox_patch().get_facecolor()[:3] == (1, 215 / 255, 0)
    assert removed not in ax.texts
    assert not hidden.get_visible()
    assert (*nodes.get_sizes(), *lines.get_linewidth()) == (33, 2)
    assert [*nodes.get_facecolor()[0]] == [*lines.get_edgecolor()[0]] == [0, 1, 0, 1]


def test_fixed_limits_stay_and_the_warning_names_them():
    ax = plt.subplot(xlim=(-2, 2), ylim=(-2, 2))
    inside = [v for v in G if np.abs(POS[v]).max() <= 2]
    match = f"{len(G) - len(inside)} of 24 labels .* fixed limits"
    with pytest.warns(MonotoneWarning, match=match) as caught:
        draw(ax)
    assert [(w.filename, "figsize" in str(w.message)) for w in caught] == [
        (__file__, False)
    ]
    ax.figure.canvas.draw()
    assert ax.axis() == (-2, 2, -2, 2)
    assert [text.get_text() for text in ax.texts] == inside
    assert_readable(ax, len(inside))


@pytest.mark.parametrize("setter", ["lim", "bound"])
def test_zooming_in_shows_the_labels_of_that_part(setter):
    ax = draw(plt.figure(figsize=(4, 4)).add_axes((0, 0, 1, 1)))
    ax.set(**{f"x{setter}": (0, 4), f"y{setter}": (0, 4)})
    ax.figure.canvas.draw()
    assert ax.axis() == (0, 4, 0, 4)
    inside = {v for v in G if 0 <= min(POS[v]) <= max(POS[v]) <= 4}
    assert {text.get_text() for text in ax.texts} == inside
    assert_readable(ax, len(inside))


def test_polar_axes_keep_a_layouts_shape_and_take_positions_as_they_are():
    T = named(nx.balanced_tree(2, 2))
    _, (own, given) = plt.subplots(2, figsize=(4, 8), subplot_kw={"polar": True})
    draw_monotone(T, ax=own, with_labels=True)
    polar = {v: (i, 1 + i) for i, v in enumerate(T)}
    draw_monotone(T, pos=polar, ax=given, with_labels=True)
    own.figure.canvas.draw()
    assert_readable(own, 7)
    assert_readable(given, 7)
    shown = own.transData.transform(own.collections[0].get_offsets())
    layout = np.array(list(monotone_layout(T).values()))
    assert nx.rescale_layout(np.array(shown)) == pytest.approx(layout)
    assert np.array_equal(given.collections[0].get_offsets(), list(polar.values()))


def test_a_second_drawing_on_the_same_axes():
    ax = draw()
    draw_monotone(G.subgraph(list(G)[:3]), pos=POS, node_color="red", ax=ax)
    first = pixels(ax.figure)
    assert_readable(ax, len(G))
    assert np.array_equal(pixels(ax.figure), first)


def test_a_figure_can_be_pickled_and_still_adapts():
    looped = nx.DiGraph([*G.edges, (next(iter(G)),) * 2])
    ax = plt.subplot()
    draw_monotone(looped, pos=POS, with_labels=True)
    copy = pickle.loads(pickle.dumps(ax.figure))
    copy.set_size_inches(4, 4)
    copy.canvas.draw()
    assert_readable(copy.axes[0], len(G))


@pytest.mark.parametrize("draw_between", [False, True])
def test_axes_that_begin_to_share_their_limits_after_the_call(draw_between):
    tree = named(nx.balanced_tree(2, 3))
    first = plt.subplot(121)
    draw_monotone(tree, ax=first, with_labels=True, node_size=300)
    if draw_between:
        first.figure.canvas.draw()
    second = plt.subplot(122, sharex=first, sharey=first)
    draw_monotone(named(nx.path_graph(5)), ax=second, with_labels=True)
    image = pixels(first.figure)
    assert first.axis() == second.axis()
    assert first.get_aspect() == second.get_aspect() == 1
    assert_readable(first, 15)
    assert_readable(second, 5)
    assert np.array_equal(pixels(first.figure), image)


def test_limits_that_are_set_after_the_call_are_kept_exactly(caplog):
    ax = draw()
    ax.axis((0, 4, -1, 1))
    ax.figure.canvas.draw()
    assert ax.axis() == (0, 4, -1, 1)
    assert ax.bbox.width == pytest.approx(2 * ax.bbox.height)
    assert not caplog.records


def test_a_drawing_in_an_inset_fills_it_at_every_size():
    figure, parent = plt.subplots()
    inset = draw(parent.inset_axes((0, 0.5, 1, 0.5)))
    for size in (6, 4), (4, 9):
        figure.set_size_inches(size)
        figure.canvas.draw()
        assert inset.bbox.size == pytest.approx(parent.bbox.size * (1, 0.5))
        assert_readable(inset, len(G))


@pytest.mark.parametrize("share", [False, True])
def test_a_grid_of_panels_does_not_run_the_layout_engine(share, monkeypatch):
    tree = named(nx.balanced_tree(2, 2))
    figure, axes = plt.subplots(2, 2, layout="constrained", sharex=share, sharey=share)
    with monkeypatch.context() as patch:
        patch.setattr(figure.get_layout_engine(), "execute", pytest.fail)
        for ax in axes.flat:
            draw_monotone(tree, ax=ax, with_labels=True)
            ax.texts[0].set_color("red")
    figure.canvas.draw()
    for ax in axes.flat:
        assert_readable(ax, 7, smallest_font=7)
        assert ax.texts[0].get_color() == "red"


def test_a_panel_warns_of_crowding_only_once_it_has_its_size():
    figure, axes = plt.subplots(1, 2, figsize=(1.5, 0.8), layout="constrained")
    draw(axes[0])
    axes[1].set_axis_off()
    with pytest.warns(MonotoneWarning, match="labels do not fit"):
        figure.canvas.draw()
    assert_readable(axes[0], len(axes[0].texts))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("way", ["remove", "hide"])
def test_labels_do_not_return_once_the_drawing_is_gone(kind, way):
    draw_monotone(kind(G), POS, with_labels=True)
    ax = plt.gca()
    whole = ax.axis()
    ax.axis((0, 3, 0, 3))
    ax.figure.canvas.draw()
    for artist in [*ax.collections, *ax.texts]:
        artist.remove() if way == "remove" else artist.set_visible(False)
    ax.axis(whole)
    ax.figure.canvas.draw()
    assert not any(text.get_visible() for text in ax.texts)
    assert len(ax.figure.artists) == (way == "hide")


def test_the_frames_of_an_animation_do_not_accumulate():
    ax = draw()
    first = pixels(ax.figure)
    for _ in range(2):
        ax.clear()
        draw(ax)
    assert len(ax.figure.artists) == 1
    assert np.array_equal(pixels(ax.figure), first)
    ax.remove()
    plt.gcf().canvas.draw()
    assert not plt.gcf().artists
