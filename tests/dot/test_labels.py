"""Labels in DOT, judged by the extents that Graphviz itself reports."""

import json
import random
import subprocess
from itertools import combinations

import networkx as nx
import numpy as np
import pygraphviz
import pytest

from nx_monotone import monotone_layout, to_dot
from tests.helpers import geometry
from tests.helpers.render import meet, needs_neato


def by_wheel(dot):
    return Page(pygraphviz.AGraph().from_string(dot).draw(format="json", prog="nop"))


def by_command(dot):
    return Page(subprocess.check_output(["neato", "-n", "-Tjson"], input=dot.encode()))


both_versions = pytest.mark.parametrize(
    "render", [by_wheel, pytest.param(by_command, marks=needs_neato)]
)


class Page:
    def __init__(self, output):
        page = json.loads(output, strict=False)
        corners = np.array(page["bb"].split(","), dtype=float).reshape(2, 2)
        self.side = np.ptp(corners, axis=0).max() + 8
        nodes = page["objects"]
        self.pos = {
            i: tuple(map(float, n["pos"].split(","))) for i, n in enumerate(nodes)
        }
        self.sizes = {
            i: (72 * float(n["width"]), 72 * float(n["height"]))
            for i, n in enumerate(nodes)
        }
        self.graph = nx.Graph((e["tail"], e["head"]) for e in page.get("edges", []))
        self.texts, self.words = [], []
        for owner, item in [
            *enumerate(nodes),
            *((None, e) for e in page.get("edges", [])),
        ]:
            steps = (
                step
                for key in ("_ldraw_", "_hldraw_", "_tldraw_")
                for step in item.get(key, [])
            )
            for step in steps:
                if step["op"] == "F":
                    font = step["size"]
                elif step["op"] == "T":
                    low = np.array(step["pt"]) - (step["width"] / 2, 0.2 * font)
                    self.texts.append(
                        (owner, (low, low + np.array([step["width"], font])))
                    )
                    self.words.append(step["text"])

    def assert_clear(self):
        """No node on a node, no text on a text, and no text on a foreign node."""
        assert not geometry.overlapping_boxes(self.pos, self.sizes)
        assert not any(meet(a, b) for (_, a), (_, b) in combinations(self.texts, 2))
        for v, point in self.pos.items():
            half = np.array(self.sizes[v]) / 2
            box = point - half, point + half
            assert not any(meet(box, text) for owner, text in self.texts if owner != v)

    def edges_under_nodes(self):
        return geometry.edges_through_boxes(self.graph, self.pos, self.sizes)


def named(G):
    rng = random.Random(0)
    return nx.relabel_nodes(
        G,
        {
            v: f"{''.join(rng.choices('Waeijlmnop', k=rng.randint(3, 14)))}{v}"
            for v in G
        },
    )


@both_versions
@pytest.mark.parametrize(
    ("G", "method", "side"),
    [
        (nx.balanced_tree(2, 5), "radial", 750),
        (named(nx.balanced_tree(6, 2)), "radial", 1100),
        (named(nx.random_labeled_tree(50, seed=1)), "radial", 1700),
        (nx.florentine_families_graph(), "stress", 600),
        (nx.florentine_families_graph(), "planar-stress", 600),
    ],
)
def test_a_layout_off_the_grid_makes_room_for_the_names(render, G, method, side):
    page = render(to_dot(G, method=method))
    assert page.words == list(map(str, G))
    assert min(min(size) for size in page.sizes.values()) > 20  # They are inside.
    assert page.side <= side
    page.assert_clear()
    assert not page.edges_under_nodes()


@both_versions
@pytest.mark.parametrize("fixed_by", ["grid", "weight", "pos"])
def test_names_go_beside_small_nodes_where_positions_are_fixed(render, fixed_by):
    G = named(nx.balanced_tree(3, 3))
    rng = random.Random(0)
    nx.set_edge_attributes(G, {e: 0.1 + rng.random() ** 3 for e in G.edges}, "w")
    options = {
        "grid": {},
        "weight": {"method": "radial", "weight": "w"},
        "pos": {"pos": monotone_layout(G, "2q")},
    }[fixed_by]
    page = render(to_dot(G, **options))
    assert page.words == list(G)
    assert page.side < 2000
    assert max(max(size) for size in page.sizes.values()) < 8
    assert not any(meet(a, b) for (_, a), (_, b) in combinations(page.texts, 2))
    for v, (low, high) in page.texts:
        assert np.hypot(*(np.clip(page.pos[v], low, high) - page.pos[v])) < 20


@both_versions
def test_a_pair_of_zero_lengths_keeps_its_names_on_a_small_page(render):
    G = nx.Graph([(0, 1), (0, 2), (0, 3), (3, 4, {"w": 0}), (3, 5, {"w": 0})])
    page = render(to_dot(G, method="radial", weight="w"))
    assert page.words == list("012345")
    assert page.side < 400
    assert not any(meet(a, b) for (_, a), (_, b) in combinations(page.texts, 2))


@both_versions
@pytest.mark.parametrize("method", ["4q", "1q", "radial", "stress"])
@pytest.mark.parametrize("key", ["label", "xlabel", "headlabel"])
@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph])
def test_edge_labels_count(render, method, key, cls):
    G = nx.balanced_tree(2, 2, cls)
    nx.set_edge_attributes(G, "approved by" if key != "headlabel" else "1", key)
    page = render(to_dot(G, method=method))
    assert len(page.words) == 13
    if key == "headlabel":  # Graphviz puts these against the node, whatever the scale.
        assert not any(meet(a, b) for (_, a), (_, b) in combinations(page.texts, 2))
    else:
        page.assert_clear()


@both_versions
def test_labels_of_parallel_edges_and_loops(render):
    G = nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (1, 2), (2, 2), (2, 3)])
    render(to_dot(G, edge_attr={"label": "approved by"})).assert_clear()


@both_versions
@pytest.mark.parametrize(
    "node_attr",
    [
        *(
            {"shape": shape}
            for shape in (
                "star",
                "triangle",
                "diamond",
                "doubleoctagon",
                "egg",
                "cylinder",
                "house",
                "Msquare",
            )
        ),
        {"regular": True},
        {"shape": "hexagon", "regular": "true"},
        {"shape": "box", "orientation": 45},
        {"shape": "triangle", "orientation": 20},
        {"shape": "polygon", "sides": 7},
        {"shape": "polygon", "sides": 4, "skew": 0.8, "distortion": 0.6},
        {"fontname": "Courier-Bold", "peripheries": 3},
        {"shape": "box", "regular": 2},
        {"shape": "box", "margin": "0.5in"},
        {"shape": "box", "margin": "0.5in,0"},
        {"shape": "box", "width": "2in", "fontsize": "30pt"},
    ],
    ids=str,
)
def test_every_kind_of_node_gets_its_room(render, node_attr):
    G = nx.relabel_nodes(
        nx.balanced_tree(2, 2), lambda v: "node name\n" * (1 + v % 2) + str(v)
    )
    for method in "4q", "radial":
        page = render(to_dot(G, method=method, node_attr=node_attr))
        assert len(page.words) == 17
        page.assert_clear()


@both_versions
@pytest.mark.parametrize(
    ("label", "shape"), [("a\tb\t\t\tc", "box"), ("a|<p>| ||b", "record")]
)
@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_tabs_and_empty_fields_take_room(render, label, shape, rankdir):
    G = nx.balanced_tree(3, 2)
    G.graph.update(rankdir=rankdir, node={"shape": shape, "label": label})
    page = render(to_dot(G, method="radial", markup=True))
    assert min(max(size) for size in page.sizes.values()) > 60
    assert not geometry.overlapping_boxes(page.pos, page.sizes)


def test_nodes_without_a_label_become_dots():
    page = by_wheel(to_dot(nx.path_graph(3), labels={0: "start"}))
    assert page.words == ["start"]
    assert [max(size) < 8 for size in page.sizes.values()] == [False, True, True]
