"""A drawing keeps the rcParams of its call, as matplotlib's own artists do."""

import io

import matplotlib.pyplot as plt
import networkx as nx
import pytest
from matplotlib.colors import same_color
from matplotlib.patheffects import withStroke
from matplotlib.texmanager import TexManager

from nx_monotone import MonotoneWarning, draw_monotone
from tests.helpers.figures import assert_readable, network

pytestmark = pytest.mark.filterwarnings("error")
G, POS = network()


def test_labels_of_a_dark_style_stay_white_on_a_transparent_figure():
    with plt.style.context("dark_background"):
        draw_monotone(G, POS, with_labels=True)
    plt.savefig(io.BytesIO(), transparent=True)
    assert all(same_color(text.get_color(), "white") for text in plt.gca().texts)


def test_labels_that_appear_later_have_the_settings_of_the_call():
    names = {v: rf"$\{v}$" for v in G}  # These are errors in mathtext.
    effects = [withStroke(linewidth=2)]
    rc = {"text.parse_math": False, "font.family": "monospace", "path.effects": effects}
    ax = plt.subplot(xlim=(-2, 2), ylim=(-2, 2))
    with plt.rc_context(rc), pytest.warns(MonotoneWarning, match="fixed limits"):
        draw_monotone(G, POS, labels=names)
    ax.autoscale()
    ax.figure.canvas.draw()
    assert_readable(ax, len(G))
    for text in ax.texts:
        assert not text.get_parse_math()
        assert (text.get_family(), text.get_path_effects()) == (["monospace"], effects)


def test_later_settings_do_not_reach_a_drawing():
    figure = plt.figure(figsize=(3, 3))
    draw_monotone(nx.path_graph(3), labels={0: "first", 1: "second"})
    figure.set_size_inches(4, 4)
    with plt.rc_context({"text.color": "white"}):
        figure.savefig(io.BytesIO(), transparent=True)
    assert all(same_color(text.get_color(), "black") for text in plt.gca().texts)


def test_measurements_are_not_reused_for_another_font():
    for font in "STIXGeneral", "DejaVu Sans Mono":
        with plt.rc_context({"font.sans-serif": [font]}):
            ax = plt.figure(figsize=(3, 3)).add_subplot()
            draw_monotone(G, POS, with_labels=True)
            assert_readable(ax, len(G))


def test_latex_measures_each_label_once(monkeypatch):
    runs = set()

    def measure(tex, fontsize, renderer=None):
        """Stand in for LaTeX, whose small fonts are wider for their size."""
        runs.add((tex, fontsize))
        em = renderer.points_to_pixels(fontsize)
        return 0.5 * len(tex) * em * (12 / fontsize) ** 0.4, 0.9 * em, 0.2 * em

    monkeypatch.setattr(
        TexManager, "get_text_width_height_descent", staticmethod(measure)
    )
    ax = plt.figure(figsize=(2.5, 2.5)).add_subplot()
    with plt.rc_context({"text.usetex": True, "text.latex.preamble": "% a stand-in"}):
        draw_monotone(G, POS, with_labels=True)
    assert sorted(tex for tex, _ in runs if tex in G) == sorted(G)
    assert max(text.get_fontsize() for text in ax.texts) < 12
    assert_readable(ax, len(G))
