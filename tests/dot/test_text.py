"""Any hashable is a node, and any string shows literally."""

import re

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nx_monotone import monotone_layout, to_dot
from tests.helpers.render import SVG, XLINK, both_versions, text

AWKWARD = [
    *["a:b", "x::y z", 1, "1", "Edge", "node", "", "%a", "<lambda>", '"q"', "_0"],
    *["end\\", r"\N", r"\l", r"\"", r"a\\b", "&amp;", "&#65;", "\x01", "\ud800"],
    *[(1, 2), ("a", ("b",)), frozenset([1]), 2.5, "<b>x</b>", "a|{b}", "-->", "]]>"],
    *["two\nlines", "\nlate", "a  b", "Åland 日本語 🌳", "\uffff", "a\rb", "\x85"],
]
TEXT = st.text(st.sampled_from('\\\\"&<>;#%:|{}NGlnamp -\n\t\x00é') | st.characters())


def shown(node):
    """Return the text that should appear, with unprintable characters replaced."""
    unprintable = "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"
    return re.sub(unprintable, "\ufffd", str(node))


def lines(string):
    """SVG has no element for an empty line, and spells some spaces as no-break."""
    return [s for s in string.replace("\xa0", " ").split("\n") if s.strip(" ")]


def assert_shown(texts, nodes):
    assert [lines(t) for t in texts] == [lines(shown(v)) for v in nodes]


@both_versions
def test_awkward_names_are_one_node_each_showing_its_text(render):
    G = nx.path_graph(AWKWARD)
    picture = render(to_dot(G, with_labels=True))
    assert_shown(picture.texts, G)
    assert picture.shows(monotone_layout(G))
    assert len(picture.edges) == len(G) - 1


@both_versions
def test_awkward_names_as_tooltips(render):
    G = nx.path_graph([v for v in AWKWARD if v != ""])
    assert_shown(render(to_dot(G, with_labels=False)).tooltips, G)


@both_versions
def test_record_shapes_do_not_parse_the_text(render):
    G = nx.path_graph(["a|b", "{c}", "<d>", "e\\", "}"])
    assert render(to_dot(G, node_attr={"shape": "record"})).texts == list(G)


@both_versions
@pytest.mark.parametrize("piece", ["x", '"', "\\", "🌳"])
def test_text_longer_than_one_quoted_run(render, piece):
    name = (piece * 99 + "\n") * 170
    G = nx.Graph()
    G.add_node(name, note=piece * 20_000)
    assert_shown(render(to_dot(G)).texts, [name])


@both_versions
def test_attributes_cannot_inject_markup(render):
    attack = '"><script>&x</script>'
    G = nx.Graph(name=attack)
    keys = ["fontname", "target", "comment", "tooltip", "color", attack]
    G.add_node(0, URL="page?a=1&b=2", **dict.fromkeys(keys, attack))
    root = render(to_dot(G)).root
    assert not list(root.iter(SVG + "script"))
    assert next(root.iter(SVG + "a")).get(XLINK + "href") == "page?a=1&b=2"


@both_versions
@settings(max_examples=60)
@given(names=st.lists(TEXT, min_size=2, max_size=6, unique=True), note=TEXT)
def test_any_text_survives_graphviz(render, names, note):
    G = nx.path_graph(names)
    G.name = note
    nx.set_node_attributes(G, note, "data " + note)
    nx.set_edge_attributes(G, note, "label")
    picture = render(to_dot(G, with_labels=True, markup=False))
    assert_shown(picture.texts, names)
    assert_shown(map(text, picture.edges), [note] * len(G.edges))
    assert picture.shows(monotone_layout(G))


@pytest.mark.parametrize(("kind", "link"), [(nx.Graph, "--"), (nx.DiGraph, "-&gt;")])
def test_the_name_of_an_edge_is_filled_in_as_graphviz_would(kind, link):
    G = kind([("%a", "b", {"label": r"\E"})])  # "%a" cannot be an ID.
    assert f'label="%a{link}b"' in to_dot(G, markup=True)
