"""A call that fails, and axes that are deleted, leave nothing of ours behind."""

import io
import sys

import matplotlib.pyplot as plt
import networkx as nx
import pytest

from nx_monotone import draw_monotone

G = nx.DiGraph([(0, 1), (1, 2), (2, 2), (2, 0)])
CAUSES = "(?i)size|weight|no colour|nonsense|bogus"


def state(ax):
    view = ax.get_xlim(), ax.get_ylim(), ax.get_aspect(), ax.axison, plt.gci()
    return ax.get_children(), list(ax.figure.artists), view


@pytest.mark.parametrize(
    "bad",
    [
        {"font_size": "big"},
        {"font_weight": "fat"},
        {"font_color": "no colour"},
        {"bbox": {"boxstyle": "nonsense"}},
        {"edge_color": "no colour"},
        {"bogus": None},
    ],
    ids=str,
)
def test_a_bad_keyword_leaves_the_figure_as_it_was(bad):
    with pytest.raises(ValueError, match=CAUSES):
        draw_monotone(G, with_labels=True, **bad)
    assert (plt.gcf().axes, plt.gcf().artists) == ([], [])

    ax = plt.gca()
    ax.plot([3, 4], [5, 7])
    before = state(ax)
    with pytest.raises(ValueError, match=CAUSES):
        draw_monotone(G, with_labels=True, node_color=[1, 2, 3], **bad)
    assert state(ax) == before
    draw_monotone(G, with_labels=True)
    plt.savefig(io.BytesIO())
    assert len(ax.texts) == 3


def test_an_interrupt_at_any_point_leaves_the_figure_as_it_was():
    ax = plt.gca()
    before, interrupts = state(ax), 0
    for stop in range(0, 10_000, 15):
        calls = iter(range(stop))

        def interrupt(frame, *_, calls=calls):
            if "nx_monotone" in frame.f_code.co_filename and next(calls, None) is None:
                raise KeyboardInterrupt

        tracer = sys.gettrace()
        sys.settrace(interrupt)
        try:
            draw_monotone(G, nx.circular_layout(G), ax=ax, with_labels=True)
            break
        except KeyboardInterrupt:
            interrupts += 1
        finally:
            sys.settrace(tracer)
        assert state(ax) == before
    assert interrupts > 10


@pytest.mark.parametrize("delete", [lambda ax: ax.figure.delaxes(ax), plt.Axes.remove])
def test_deleted_axes_take_their_picture_along(delete):
    figure, (left, right) = plt.subplots(1, 2)
    for ax in left, right, right.inset_axes((0, 0, 0.5, 0.5)):
        draw_monotone(G, ax=ax)
    delete(left)
    assert len(figure.artists) == 2
    figure.canvas.draw()
    assert len(figure.artists) == 2
