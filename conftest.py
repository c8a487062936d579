"""Set-up for the examples in docstrings and docs, which run as tests."""

import os

import matplotlib
import networkx as nx
import pytest

matplotlib.use("agg")
# The workers that pytest starts already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _examples(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace["nx"] = nx
        folder = request.getfixturevalue("tmp_path")
        request.getfixturevalue("monkeypatch").chdir(folder)
