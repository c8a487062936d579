"""Values from pandas, numpy and matplotlib, and values that Graphviz cannot use."""

import json
import sys
from decimal import Decimal

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pygraphviz
import pytest

from nx_monotone import to_dot
from nx_monotone.dot.settings import NAMED, as_rgba
from tests.helpers.render import COMMANDS, SVG, both_versions


def everywhere(**data):
    G = nx.DiGraph([(0, 1, data)], **data)
    G.add_node(0, **data)
    return G


@pytest.mark.parametrize(
    "missing", [np.nan, np.float32("nan"), pd.NA, pd.NaT, Decimal("nan"), np.ma.masked]
)
def test_missing_values_are_none(missing):
    data = dict.fromkeys(["label", "color", "fillcolor", "note", "name"], missing)
    plain = to_dot(everywhere())
    assert to_dot(everywhere(**data), node_attr=data) == plain


@both_versions
@pytest.mark.parametrize(
    ("value", "painted"),
    [
        ((1, 0.8, 0.6), "#ffcc99"),
        ([0, 0, 1, 1], "#0000ff"),
        (np.array([[1.0, 0, 0]]), "#ff0000"),
        (matplotlib.colormaps["viridis"](0.0), "#440154"),
        (("red", 0.5), "#ff0000"),
        ("r", "#ff0000"),
        ("tab:blue", "#1f77b4"),
        ("C1", "#ff7f0e"),
        ("xkcd:sky blue", "#75bbfd"),
        ("0.2", "#333333"),
        ("#f80", "#ff8800"),
        ("green", "green"),
        ("Gold3", "#cdad00"),
        ("gray50", "#7f7f7f"),
        ("0.0 1.0 1.0", "#ff0000"),
        ("/blues9/3", "#c6dbef"),
    ],
)
def test_colours(render, value, painted):
    for dot in (
        to_dot(everywhere(fillcolor=value)),
        to_dot(everywhere(), node_attr={"fillcolor": value}),
    ):
        assert render(dot).nodes[0].find(SVG + "ellipse").get("fill") == painted


def test_our_table_of_colours_agrees_with_graphviz():
    names = [n for n in NAMED if NAMED[n][3]] + ["0.6 0.9 0.4", "#12ab9f", "/svg/navy"]
    nodes = "".join(f'{i} [color="{name}"];' for i, name in enumerate(names))
    A = pygraphviz.AGraph().from_string(f'graph {{node [pos="0,0"]; {nodes}}}')
    drawn = json.loads(A.draw(format="json", prog="nop"))["objects"]
    painted = [matplotlib.colors.to_rgba(n["_draw_"][0]["color"]) for n in drawn]
    np.testing.assert_allclose(list(map(as_rgba, names)), painted, atol=0.1)


def test_the_common_names_need_no_matplotlib(monkeypatch):
    colors = matplotlib.colors
    expected = {
        n: colors.to_hex(n) for n in [*colors.BASE_COLORS, *colors.TABLEAU_COLORS]
    }
    monkeypatch.setitem(sys.modules, "matplotlib.colors", None)
    for name, code in expected.items():
        assert f'color="{code}"' in to_dot(everywhere(color=name))


@both_versions
def test_numbers_are_colours_only_in_a_scheme_and_lists_survive(render):
    G = nx.Graph([(0, 1, {"color": "red;0.3:blue"})])
    G.add_node(0, fillcolor=3.0, color="red")
    picture = render(to_dot(G, node_attr={"colorscheme": "blues9"}))
    outline = picture.nodes[0].find(SVG + "ellipse")
    assert (outline.get("fill"), outline.get("stroke")) == ("#c6dbef", "#ff0000")
    strokes = [path.get("stroke") for path in picture.edges[0].iter(SVG + "path")]
    assert strokes == ["red", "blue"]


@pytest.mark.parametrize(
    "data",
    [
        *[{"color": value} for value in (3, "3", 0.5, "sales", (255, 0, 0), {1: 2})],
        *[{"len": value} for value in ("far", -1, 0)],
        {"shape": "o", "style": "--", "arrowhead": "->", "arrowtail": "big"},
        {"colorscheme": "dark", "pagedir": "up", "fontcolor": "/blues9/10"},
        {"colorscheme": "blues12", "color": 11},
        {"colorscheme": "dark29", "color": "red;0.8:blue;0.8"},
        {"sides": 10**6, "skew": 50, "distortion": "much", "rankdir": "sideways"},
    ],
    ids=str,
)
def test_what_graphviz_would_warn_about_is_left_out(data):
    assert to_dot(everywhere(**data)) == to_dot(everywhere())


@pytest.mark.parametrize("render", COMMANDS[:1])
@pytest.mark.parametrize("style", ["rounded, dashed, fancy", "bold dashed"])
def test_the_usable_part_of_a_style_is_kept_and_graphviz_is_silent(render, style):
    G = everywhere(style=style, arrowhead="olboxdot", len="2")
    picture = render(to_dot(G))
    assert not picture.warnings
    assert picture.edges[0].find(SVG + "path").get("stroke-dasharray")
    assert picture.edges[0].find(SVG + "ellipse") is not None
