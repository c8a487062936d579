"""Set-up for the examples in docstrings and docs, which run as tests."""

import matplotlib
import networkx as nx
import pytest

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _examples(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace["nx"] = nx
        folder = request.getfixturevalue("tmp_path")
        request.getfixturevalue("monkeypatch").chdir(folder)
