"""The four exporters. They import the writer when called, to keep start-up quick."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from nx_monotone._types import Graph
from nx_monotone.inputs.positions import Positions
from nx_monotone.inputs.weights import Weight
from nx_monotone.options import LayoutOptions

if TYPE_CHECKING:
    import graphviz
    import pygraphviz

Destination: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]


def to_dot(
    G: Graph,
    pos: Positions | None = None,
    *,
    method: str = "4q",
    root: Hashable | None = None,
    weight: Weight | None = None,
    direction: str | None = None,
    unit: float | None = None,
    with_labels: bool | None = None,
    labels: Mapping[Any, Any] | None = None,
    markup: bool | None = None,
    graph_attr: Mapping[str, Any] | None = None,
    node_attr: Mapping[str, Any] | None = None,
    edge_attr: Mapping[str, Any] | None = None,
) -> str:
    """Return DOT text that pins every node, for ``neato -n`` and any other engine.

    Parameters
    ----------
    G : networkx graph
        Its ``label``, ``color``, ``shape`` and similar attributes carry over.
        Other data is kept as text, unless it would disturb the drawing.
    pos : dict or str, optional
        Positions from any layout, or the node attribute that holds them.
    method, root, weight, direction : optional
        Passed to `monotone_layout` if there is no ``pos``.
    unit : float, optional
        Points per unit of ``pos``, or of the method's drawing before it is rescaled.
        By default, the least that is legible.
    with_labels : bool, optional
        Show labels, or draw points with tooltips. By default labels are shown if
        they fit in or beside their nodes on a reasonable canvas.
    labels : dict, optional
        The text of each node, as in ``nx.draw``. A node left out gets no label.
    markup : bool, optional
        True if values are in Graphviz's syntax, as DOT readers give them: quotes,
        escapes, entities, record fields and HTML labels then work. False if they
        are plain text. By default they are plain text, with a warning if they look
        as if they came from a DOT reader.
    graph_attr, node_attr, edge_attr : dict, optional
        Graphviz attributes. They override both the defaults and G's data.

    Raises
    ------
    networkx.NetworkXError
        If a node has no position.
    ValueError
        If a position is not two finite numbers, or for a bad argument.

    Examples
    --------
    >>> dot = to_dot(nx.path_graph("ab"), {"a": (0, 0), "b": (2, 1)}, unit=36)
    >>> [line.strip() for line in dot.splitlines()[-4:-1]]
    ['"a" [pos="0,0!"]', '"b" [pos="72,36!"]', '"a" -- "b"']
    """
    from nx_monotone.dot.pipeline import Style, make_document

    options = LayoutOptions.unless_given(
        pos, method, root=root, weight=weight, direction=direction
    )
    style = Style(with_labels, labels, markup, graph_attr, node_attr, edge_attr)
    document = make_document(G, pos, options, unit, style)
    return str(document)


def write_dot(
    G: Graph,
    path: Destination,
    pos: Positions | None = None,
    *,
    method: str = "4q",
    root: Hashable | None = None,
    weight: Weight | None = None,
    direction: str | None = None,
    unit: float | None = None,
    with_labels: bool | None = None,
    labels: Mapping[Any, Any] | None = None,
    markup: bool | None = None,
    graph_attr: Mapping[str, Any] | None = None,
    node_attr: Mapping[str, Any] | None = None,
    edge_attr: Mapping[str, Any] | None = None,
) -> None:
    """Write the text of `to_dot` as UTF-8, to a path or an open file.

    A path is replaced in one step, so a failure leaves an existing file whole. It is
    compressed if it ends in ``.gz``, ``.gzip`` or ``.bz2``.
    """
    from nx_monotone.dot.pipeline import Style, make_document
    from nx_monotone.dot.write.files import write_text

    options = LayoutOptions.unless_given(
        pos, method, root=root, weight=weight, direction=direction
    )
    style = Style(with_labels, labels, markup, graph_attr, node_attr, edge_attr)
    document = make_document(G, pos, options, unit, style)
    write_text(path, str(document))


def to_graphviz(
    G: Graph,
    pos: Positions | None = None,
    *,
    method: str = "4q",
    root: Hashable | None = None,
    weight: Weight | None = None,
    direction: str | None = None,
    unit: float | None = None,
    with_labels: bool | None = None,
    labels: Mapping[Any, Any] | None = None,
    markup: bool | None = None,
    graph_attr: Mapping[str, Any] | None = None,
    node_attr: Mapping[str, Any] | None = None,
    edge_attr: Mapping[str, Any] | None = None,
) -> graphviz.Graph | graphviz.Digraph:
    """Return the drawing of `to_dot` as a ``graphviz.Graph`` or ``Digraph``.

    It renders, and shows in Jupyter, wherever Graphviz itself is installed.
    """
    from nx_monotone.dot.pipeline import Style, make_document
    from nx_monotone.dot.write.objects import as_graphviz

    options = LayoutOptions.unless_given(
        pos, method, root=root, weight=weight, direction=direction
    )
    style = Style(with_labels, labels, markup, graph_attr, node_attr, edge_attr)
    document = make_document(G, pos, options, unit, style)
    return as_graphviz(document)


def to_agraph(
    G: Graph,
    pos: Positions | None = None,
    *,
    method: str = "4q",
    root: Hashable | None = None,
    weight: Weight | None = None,
    direction: str | None = None,
    unit: float | None = None,
    with_labels: bool | None = None,
    labels: Mapping[Any, Any] | None = None,
    markup: bool | None = None,
    graph_attr: Mapping[str, Any] | None = None,
    node_attr: Mapping[str, Any] | None = None,
    edge_attr: Mapping[str, Any] | None = None,
) -> pygraphviz.AGraph:
    """Return the drawing of `to_dot` as a ``pygraphviz.AGraph``, ready to draw.

    Needs the ``pygraphviz`` extra, whose wheel brings its own renderer.
    """
    from nx_monotone.dot.pipeline import Style, make_document
    from nx_monotone.dot.write.objects import as_agraph

    options = LayoutOptions.unless_given(
        pos, method, root=root, weight=weight, direction=direction
    )
    style = Style(with_labels, labels, markup, graph_attr, node_attr, edge_attr)
    document = make_document(G, pos, options, unit, style)
    return as_agraph(document)
