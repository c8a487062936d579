"""Errors name their cause in a few lines, and warnings have their own category."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_monotone
from nx_monotone import (
    MonotoneWarning,
    is_monotone,
    monotone_grid_layout,
    monotone_layout,
    monotone_path,
)

G = nx.path_graph(3)
POS = {v: (v, 0) for v in G}
LARGE = {
    "list": [[1.5] * 500] * 500,
    "dict": {v: np.full(50, 1 / 3) for v in range(500)},
    "array": np.ones((30, 30)),
    "frame": pd.DataFrame(np.ones((30, 30))),
    "graph": nx.path_graph(500),
    "tuple": tuple(range(500)),
    "text": "word " * 500,
}
KEYWORDS = "method root direction scale center dim progress"
# The message must mention the first word of the key.
USES = {
    **{
        name: lambda x, name=name: monotone_layout(G, **{"method": "radial", name: x})
        for name in KEYWORDS.split()
    },
    "G": lambda x: monotone_layout([[x]]),
    "weight": lambda x: monotone_layout(G, weight=x),
    "weight with sizes": lambda x: monotone_layout(G, "radial", weight=x, sizes=1),
    "store_pos_as": lambda x: monotone_layout(G, store_pos_as=[x]),
    "length": lambda x: monotone_layout(G, "radial", weight=lambda *_: x),
    "size of all": lambda x: monotone_layout(G, "radial", sizes=x),
    "size of one": lambda x: monotone_layout(G, "radial", sizes={0: x}),
    "pos": lambda x: monotone_layout(G, "stress", pos={0: [x]}),
    "method on the grid": lambda x: monotone_grid_layout(G, x),
    "position": lambda x: is_monotone(G, POS | {2: x}),
    "source": lambda x: monotone_path(G, POS, x, 0),
}


@pytest.mark.parametrize("use", USES)
def test_no_error_prints_a_whole_container(use):
    for kind, value in LARGE.items():
        with pytest.raises((ValueError, TypeError, nx.NodeNotFound)) as error:
            USES[use](value)
        message = str(error.value)
        assert use.split()[0] in message, kind
        assert len(message) < 400, kind
        assert "\n" not in message, kind


def test_positions_in_place_of_the_method_point_to_pos():
    with pytest.raises(ValueError, match=r"method must be.*use pos=$"):
        monotone_layout(G, POS)


def test_what_is_no_graph_is_refused():
    for bad in 5, np.eye(3), [None]:
        with pytest.raises(TypeError, match="G must be a networkx graph or a list"):
            monotone_layout(bad)


def test_an_attribute_name_must_be_hashable():
    with pytest.raises(TypeError, match=r"weight.* name of an attribute, not \[1, 2\]"):
        monotone_layout(G, "radial", weight=[1, 2])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "radial", "direction": "north"}, "direction must be one of 'down'"),
        ({"method": "stress", "direction": "up", "pos": POS}, "combined with pos"),
        ({"method": "radial", "pos": POS}, "use method='stress' or 'planar-stress'"),
    ],
)
def test_options_that_do_not_go_together(options, message):
    with pytest.raises(ValueError, match=message):
        monotone_layout(G, **options)


def test_warnings_have_our_category_which_is_a_user_warning():
    with pytest.warns(MonotoneWarning, match="no edge has") as caught:
        monotone_layout(G, "radial", weight="km")
    assert issubclass(MonotoneWarning, UserWarning)
    assert [warning.category for warning in caught] == [MonotoneWarning]


def test_the_version_is_stated_in_the_package_and_read_by_the_build():
    assert re.fullmatch(r"\d+\.\d+\.\d+", nx_monotone.__version__)
    setup = Path(__file__).parents[1] / "setup.cfg"
    assert "version = attr: nx_monotone.__version__" in setup.read_text()


@pytest.mark.parametrize(
    "option", [{"direction": "down"}, {"weight": "w"}, {"sizes": 1}]
)
def test_an_option_that_the_default_does_not_take_points_to_auto(option):
    with pytest.raises(ValueError, match="'4q'; use method='auto'"):
        monotone_layout(G, **option)


@pytest.mark.parametrize("method", ["stress", "auto"])
def test_a_start_that_no_node_has_is_reported(method):
    with pytest.warns(MonotoneWarning, match="no node has the attribute pos='typo'"):
        pos = monotone_layout(G, method, pos="typo")
    np.testing.assert_equal(pos, monotone_layout(G, method))
