"""The printed size of text, and the sizes and places that Graphviz ends up with."""

import random
from itertools import combinations
from statistics import geometric_mean

import networkx as nx
import numpy as np
import pytest

from nx_monotone import is_monotone, monotone_layout, to_agraph, to_dot
from tests.helpers import corpus, geometry
from tests.helpers.corpus import named
from tests.helpers.render import measure_by_wheel, measured_by_both, meet

pytestmark = pytest.mark.filterwarnings("ignore:.* back, against")


def pages(graphs, **options):
    found = []
    for G in map(named, graphs):
        A = to_agraph(G, method="stress", **options)
        assert is_monotone(G, {v: A.get_node(v).attr["pos"] for v in G})
        found.append(measure_by_wheel(A.string()))
        assert sorted(found[-1].words) == sorted(G)
        assert not found[-1].texts_overlap()
    return found


def test_networks_print_large():
    graphs = [corpus.backbone(n, random.Random(n)) for n in (15, 30, 45, 60)]
    sizes = [page.printed_size for page in pages(graphs)]
    assert geometric_mean(sizes) > 9
    assert min(sizes) > 6


def test_charts_in_boxes_print_large_with_few_edges_under_them():
    graphs = corpus.dags().values()
    found = pages(graphs, direction="down", node_attr={"shape": "box"})
    assert geometric_mean(page.printed_size for page in found) > 8
    under = sum(len(page.edges_under_nodes()) for page in found)
    assert under <= sum(G.size() for G in graphs) / 20


def test_labels_leave_their_nodes_only_for_a_clear_gain_and_without_a_shape():
    small, large = named(nx.balanced_tree(2, 2)), named(nx.balanced_tree(3, 3))
    assert "xlabel" not in to_dot(small)
    beside, boxes = to_dot(large), to_dot(large, node_attr={"shape": "box"})
    assert "xlabel" in beside
    assert "xlabel" not in boxes
    sizes = [measure_by_wheel(dot).printed_size for dot in (beside, boxes)]
    assert sizes[0] > 1.15 * sizes[1]


@pytest.mark.parametrize("option", [{"unit": 150}, {"weight": "weight"}])
def test_a_unit_or_true_lengths_are_never_stretched(option):
    G = named(nx.petersen_graph())
    drawn = np.array(
        list(measure_by_wheel(to_dot(G, method="stress", **option)).pos.values())
    )
    plain = np.array(list(monotone_layout(G, "stress").values()))
    assert np.allclose(nx.rescale_layout(drawn), plain, atol=1e-3)


@measured_by_both
@pytest.mark.parametrize("key", ["width", "height"])
@pytest.mark.parametrize(
    ("with_labels", "node_attr"),
    [
        (False, {}),
        (True, {"shape": "point"}),
        (True, {"shape": "circle", "fixedsize": True}),
        (True, {"shape": "square", "fixedsize": "true"}),
    ],
)
def test_one_dimension_sizes_a_round_node(measure, key, with_labels, node_attr):
    G = nx.balanced_tree(3, 4)
    page = measure(
        to_dot(G, with_labels=with_labels, node_attr=node_attr | {key: 0.25})
    )
    assert np.allclose(list(page.sizes.values()), 18, atol=0.6)
    assert not geometry.overlapping_boxes(page.pos, page.sizes)


@measured_by_both
@pytest.mark.parametrize("unit", [None, 25])
@pytest.mark.parametrize(
    "graph_attr",
    [{"scale": 2}, {"ratio": 1.5}, {"normalize": True}, {"overlap": False}],
    ids=str,
)
def test_labels_follow_nodes_that_graphviz_moves(measure, graph_attr, unit):
    G = named(nx.balanced_tree(3, 3))
    page = measure(to_dot(G, unit=unit, with_labels=True, graph_attr=graph_attr))
    assert page.words == list(G)
    for v, (low, high) in page.texts:
        assert np.hypot(*(np.clip(page.pos[v], low, high) - page.pos[v])) < 20


@measured_by_both
def test_the_font_of_head_labels_is_measured(measure):
    edge_attr = {"headlabel": "many", "labelfontsize": 40}
    page = measure(to_dot(nx.balanced_tree(3, 2, nx.DiGraph), edge_attr=edge_attr))
    heads = [box for owner, box in page.texts if owner is None]
    assert len(heads) == 12
    assert not any(meet(*pair) for pair in combinations(heads, 2))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("options", [{"labels": {}}, {"node_attr": {"fontsize": 0}}])
def test_no_text_or_no_font_on_a_crowded_page(options):
    dot = to_dot(nx.balanced_tree(3, 3), unit=2, with_labels=True, **options)
    assert len(measure_by_wheel(dot).pos) == 40
