"""Whatever colours the user sets, text and lines stand out from what is behind them."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_rgb

from nx_monotone import to_dot
from tests.helpers.render import SVG, both_versions, wheel

POS = {"fetch": (0, 0), "parse": (1, 0), "a longer name": (1.6, 0.4)}
MODES = {"inside": {}, "beside": {"unit": 40}, "points": {"with_labels": False}}
THEMES = {
    "white on black": ("black", {"color": "white", "fontcolor": "white"}),
    "only a dark page": ("#1e1e2e", {}),
    "a dark shade": ("dodgerblue4", {"style": "dashed"}),
    "black text on a dark page": ("gray10", {"fontcolor": "black"}),
    "light nodes on a dark page": ("0.6 0.9 0.2", {"style": "filled"}),
    "only white text": ("white", {"fontcolor": "white"}),
    "white text on a pale page": ("ivory", {"fontcolor": "white"}),
    "white on navy nodes": ("white", {"fillcolor": "navy", "fontcolor": "white"}),
    "nodes of middling brightness": ("white", {"fillcolor": "gray40"}),
    "only dark nodes": ("white", {"style": "filled", "color": "indigo"}),
}


def contrast(first, second):
    rgb = np.array([to_rgb(first), to_rgb(second)])
    light = rgb**2.2 @ (0.2126, 0.7152, 0.0722) + 0.05
    return light.max() / light.min()


def text_colour(group):
    return next(group.iter(SVG + "text")).get("fill", "black")


def shape(node):
    return next(node.iter(SVG + "ellipse"))


def themed(bgcolor, node, shared=True):
    G = nx.path_graph(POS, nx.DiGraph)
    G.graph.update(bgcolor=bgcolor, label="title", node=node if shared else {})
    G.add_nodes_from(POS, **{} if shared else node)
    G.edges["fetch", "parse"]["label"] = "ok"
    return G


@both_versions
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("theme", THEMES)
def test_everything_stands_out(render, theme, mode):
    for shared in True, False:
        dot = to_dot(themed(*THEMES[theme], shared), POS, **MODES[mode])
        assert ("xlp=" in dot) == (mode == "beside")
        picture = render(dot)
        page = next(picture.root.iter(SVG + "polygon")).get("fill")
        assert contrast(text_colour(picture.root), page) > 4.5
        assert contrast(text_colour(picture.edges[0]), page) > 4.5
        assert contrast(picture.edges[0].find(SVG + "path").get("stroke"), page) > 2
        for node in picture.nodes:
            assert contrast(shape(node).get("stroke"), page) > 3
            fill = shape(node).get("fill")
            behind = fill if mode == "inside" and fill != "none" else page
            assert mode == "points" or contrast(text_colour(node), behind) > 4.5


def test_the_users_colours_stay_where_they_can_be_read():
    G = themed("white", {"fontcolor": "orange"})
    G.add_node("fetch", fontcolor="black", fillcolor="navy")
    for mode in "inside", "beside":
        nodes = wheel(to_dot(G, POS, **MODES[mode])).nodes
        assert list(map(text_colour, nodes)) == ["black", "orange", "orange"]
        assert shape(nodes[0]).get("fill") == "navy"


def test_a_numbered_text_colour_is_not_judged():
    G = themed("white", {"colorscheme": "blues9", "fontcolor": 2})
    for mode in "inside", "beside":
        node = wheel(to_dot(G, POS, **MODES[mode])).nodes[0]
        assert text_colour(node) == "#deebf7"


def test_white_text_on_a_transparent_page_stays_white():
    G = themed("transparent", {"fontcolor": "white"})
    for mode in "inside", "beside":
        assert set(map(text_colour, wheel(to_dot(G, POS, **MODES[mode])).nodes)) == {
            "white"
        }


def test_a_point_among_labelled_nodes_shows_on_a_dark_page():
    nodes = wheel(to_dot(themed("black", {}), POS, labels={"fetch": "go"})).nodes
    assert [shape(node).get("fill") for node in nodes] == ["black", "white", "white"]


def test_an_html_label_with_its_own_background_keeps_black_text():
    table = '<<table bgcolor="pink"><tr><td>text</td></tr></table>>'
    G = themed("black", {"label": table})
    G.edges["fetch", "parse"]["label"] = table
    picture = wheel(to_dot(G, POS, markup=True))
    assert {text_colour(picture.nodes[0]), text_colour(picture.edges[0])} == {"black"}


@both_versions
@pytest.mark.parametrize(("style", "form"), [("wedged", "oval"), ("striped", "box")])
def test_our_fill_does_not_hide_wedges_and_stripes(render, style, form):
    G = themed("white", {"style": style, "shape": form, "color": "red:gold"})
    fills = {part.get("fill") for part in render(to_dot(G, POS)).nodes[0]}
    assert {"red", "gold"} <= fills


@both_versions
@pytest.mark.parametrize("mode", ["beside", "points"])
def test_a_plain_node_without_its_label_keeps_its_edges(render, mode):
    G = themed("white", {"shape": "plain"})
    picture = render(to_dot(G, POS, **MODES[mode]))
    assert picture.shows(POS)
    assert all(len(edge.find(SVG + "path").get("d")) > 20 for edge in picture.edges)
