"""Use an installed nx-monotone that has no extras and no Graphviz to lean on."""

import re
import shutil
import sys
import typing
import warnings
from importlib.metadata import metadata, version
from importlib.util import find_spec
from pathlib import Path

import networkx as nx

import nx_monotone
from nx_monotone.methods import METHODS

package = Path(nx_monotone.__file__).parent
assert package.is_relative_to(sys.prefix)
assert (package / "py.typed").exists()
assert nx_monotone.__version__ == version("nx-monotone")
description = metadata("nx-monotone")["Description"]
assert "monotone_layout(T)" in description
assert not re.search(r"\]\((?!https:)", description)  # An index could not follow it.
assert not any(map(find_spec, ["matplotlib", "pygraphviz"]))
assert "scipy" not in sys.modules
assert not shutil.which("neato")

for name in nx_monotone.__all__:
    typing.get_type_hints(getattr(nx_monotone, name))

warnings.filterwarnings("ignore", "the edge .* runs through node")
G = nx.wheel_graph(9)
for method in "auto", *METHODS:
    pos = nx_monotone.monotone_layout(G, method)
    assert nx_monotone.is_monotone(G, pos)
    nx_monotone.write_dot(G, "wheel.dot", pos)
    assert Path("wheel.dot").read_text().count('!"') == len(G)
print("the installed package lays out and exports")
