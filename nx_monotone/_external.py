"""Name the types of other libraries in annotations, without importing those libraries.

A type checker sees the classes below. At run time a name is looked up only when
something such as `typing.get_type_hints` asks for it, and is then the real class, or
`Any` if its library is not installed.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import graphviz
    import pygraphviz
    from matplotlib.axes import Axes as Axes

    # Neither package declares its types, so to mypy their own classes are just Any.
    class _Members:
        source: str
        body: list[str]
        graph_attr: dict[str, str]
        node_attr: dict[str, str]
        edge_attr: dict[str, str]

    class Graph(_Members, graphviz.Graph): ...  # type: ignore[misc]

    class Digraph(_Members, graphviz.Digraph): ...  # type: ignore[misc]

    class AGraph(pygraphviz.AGraph): ...  # type: ignore[misc]

else:
    _MODULES = {
        "Axes": "matplotlib.axes",
        "Graph": "graphviz",
        "Digraph": "graphviz",
        "AGraph": "pygraphviz",
    }

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        try:
            return getattr(import_module(_MODULES[name]), name)
        except ImportError:
            return Any
