"""Assemble the statements of a DOT file, and deliver it in one of its forms.

`as_document` makes the statements from a graph and its fit to the page. They become
text, a file, or an object of graphviz or pygraphviz. A file is always UTF-8, and is
replaced atomically. In the two objects, the defaults for the graph, its nodes and its
edges stay open to edits.
"""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import os
import re
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from nx_monotone._types import Floats
from nx_monotone.dot.attributes import RECORDS
from nx_monotone.dot.boxes import node_outline, shape_defaults, size_attributes
from nx_monotone.dot.colours import Theme
from nx_monotone.dot.fitting import PageFit
from nx_monotone.dot.graph import DotGraph
from nx_monotone.dot.syntax import (
    Attributes,
    Html,
    as_point,
    attribute,
    escaped,
    identifiers,
    is_label,
    is_plain_key,
    plain_text,
    quote_id,
)
from nx_monotone.inputs.values import short_repr

_PINNED_NODES = {
    "layout": "nop",
    "inputscale": "72",
    "notranslate": "true",
    "overlap": "true",
    "splines": "line",
    "outputorder": "edgesfirst",
}
"""With these graph attributes, every Graphviz engine leaves the nodes as they are."""
_PINNED_EDGES = {"layout": "nop2", "_background": "c 5 -black"}
"""With these, Graphviz also keeps the curves that some edges are given.

The background draws nothing, but makes Graphviz ignore a ``ratio`` that is set later.
Graphviz crashes if it applies one to a graph with labelled curves.
"""
_MAX_COORDINATE = 2**31 - 1
"""Graphviz holds the coordinates of the page in 32-bit integers."""

_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, mtime=0),
    ".gzip": partial(gzip.compress, mtime=0),
    ".bz2": bz2.compress,
}
"""networkx compresses a file whose name has one of these suffixes."""


class Document(NamedTuple):
    """A DOT file, with its defaults kept apart so that objects can expose them."""

    directed: bool
    name: str | None
    defaults: dict[str, Attributes]
    """The attributes of the "graph", and of every "node" and "edge"."""
    body: list[str]
    """One line for each node and each edge."""

    def __str__(self) -> str:
        keyword = "digraph" if self.directed else "graph"
        name = f" {quote_id(self.name)}" if self.name else ""
        lines = [_line(kind, data) for kind, data in self.defaults.items()]
        return f"{keyword}{name} {{\n{''.join(lines + self.body)}}}\n"


def as_document(graph: DotGraph, fit: PageFit) -> Document:
    theme = Theme(graph.defaults, fit.mode)
    node_defaults = fit.node_defaults | theme.defaults("node")
    edge_defaults = fit.edge_defaults | theme.defaults("edge")
    ids, xy = identifiers(graph.names), _page_positions(graph, fit)
    nodes = [_node_attributes(graph, fit, i, id_) for i, id_ in enumerate(ids)]

    # Graphviz does not clip a given curve, so the outlines at its ends must be known
    # exactly. Those nodes get our estimate of their size as their minimum size.
    outlines = {}
    for i in {i for pair in fit.edge_labels.bundles for i in pair}:
        label = graph.labels[i] if fit.mode == "inside" else ""
        node = node_defaults | nodes[i] | {"label": label}
        outlines[i] = node_outline(node, complex(*xy[i]), graph.records_sideways)
        nodes[i] |= size_attributes(*outlines[i].inner_size)
    routes: dict[int, Attributes] = {}
    for bundle in fit.edge_labels.bundles.values():
        routes.update(bundle.routes(graph, outlines, edge_defaults))

    pinned = _PINNED_NODES | (_PINNED_EDGES if routes else {})
    graph_defaults = pinned | theme.defaults("graph")
    defaults = {"graph": graph_defaults, "node": node_defaults, "edge": edge_defaults}
    body = [
        *_node_statements(graph, ids, nodes, xy, theme),
        *_edge_statements(graph, ids, routes, theme),
    ]
    name = identifiers([graph.title])[0] if graph.title else None
    return Document(graph.directed, name, defaults, body)


def _line(subject: str, data: Attributes, *ready: str, record: bool = False) -> str:
    """Return one line of DOT. ``ready`` are attributes that are already spelt out."""
    items = [*ready, *(attribute(k, v, record=record) for k, v in data.items())]
    return f"\t{subject} [{', '.join(items)}]\n" if items else f"\t{subject}\n"


def _page_positions(graph: DotGraph, fit: PageFit) -> Floats:
    too_far = (np.abs(fit.xy) > _MAX_COORDINATE / fit.scale).any(axis=1)
    if too_far.any():
        node = short_repr(graph.nodes[too_far.argmax()])
        raise ValueError(
            f"unit={fit.scale!r} puts node {node} more than {_MAX_COORDINATE:,} points "
            "from the origin, where Graphviz cannot draw; use a smaller unit or None"
        )
    return fit.xy * fit.scale


def _node_statements(
    graph: DotGraph, ids: list[str], nodes: list[Attributes], xy: Floats, theme: Theme
) -> Iterator[str]:
    default_shape = graph.defaults["node"].get("shape")
    for id_, given, data, x, y in zip(ids, graph.node_data, nodes, *xy.T.tolist()):
        record = data.get("shape", default_shape) in RECORDS
        data |= theme.overrides("node", given)
        yield _line(quote_id(id_), data, f'pos="{x:.15g},{y:.15g}!"', record=record)


def _edge_statements(
    graph: DotGraph, ids: list[str], routes: dict[int, Attributes], theme: Theme
) -> Iterator[str]:
    link = " -> " if graph.directed else " -- "
    quoted = list(map(quote_id, ids))
    renamed = {i for i, id_ in enumerate(ids) if id_ != graph.names[i]}
    for e, edge in enumerate(graph.edges):
        u, v, data = edge
        if u in renamed or v in renamed:  # Graphviz would fill in \T and \H from IDs.
            keys = filter(is_label, graph.defaults["edge"] | data)
            data = data | {key: graph.edge_label(key, edge) for key in keys}
        data = data | theme.overrides("edge", data)
        if e in routes:
            data |= routes[e]
        yield _line(quoted[u] + link + quoted[v], data)


def _node_attributes(graph: DotGraph, fit: PageFit, i: int, id_: str) -> Attributes:
    """Return the data of node i, with its label inside it, beside it or hidden."""
    defaults, label, name = graph.defaults["node"], graph.labels[i], graph.names[i]
    data = graph.node_data[i].copy()
    shape = data.get("shape", defaults.get("shape"))
    if fit.mode == "inside":
        # By default, Graphviz shows the ID, and parses it if the node is a record.
        if "label" in data or id_ != name or shape in RECORDS:
            data["label"] = label
        ours = shape_defaults(shape)
        return {k: v for k, v in ours.items() if k not in defaults} | data

    data.pop("label", None)
    if shape == "plain":
        shape = data["shape"] = "point"  # Graphviz drops the edges of an empty node.
    if fit.mode == "beside":
        if "label" in defaults:
            data["label"] = ""
        if i in fit.beside:
            data["xlabel"], centre = fit.beside[i]
            data["xlp"] = as_point(centre)
    else:
        if label and label != id_ and shape in (None, "point"):
            data["label"] = label  # A point does not show it, but it reads back.
        if "tooltip" not in defaults:
            data.setdefault("tooltip", plain_text(label) or name)
    return data


def as_graphviz(document: Document) -> Any:
    """Return a ``graphviz.Graph`` or ``Digraph``, with the defaults in its dicts."""
    import graphviz

    cls = graphviz.Digraph if document.directed else graphviz.Graph
    graph = cls(document.name and graphviz.nohtml(document.name), engine="neato")
    for kind, defaults in document.defaults.items():
        editable = getattr(graph, f"{kind}_attr")
        for name, value in defaults.items():
            text, *more = escaped(name, value)
            if more or not is_plain_key(name):  # The package cannot quote these.
                graph.body.append(_line(kind, {name: value}))
            else:
                html = isinstance(value, Html)
                editable[name] = f"<{text}>" if html else graphviz.nohtml(text)
    graph.body += document.body
    return graph


def as_agraph(document: Document) -> Any:
    """Return a ``pygraphviz.AGraph`` that is marked as already laid out."""
    try:
        import pygraphviz
    except ImportError as error:
        raise ImportError(
            "to_agraph needs pygraphviz; install the extra nx-monotone[pygraphviz]"
        ) from error

    class Defaults(pygraphviz.agraph.Attribute):  # type: ignore[misc]
        """Applies a changed default to existing items, which Graphviz would not.

        ``type`` is 1 for the defaults of nodes and 2 for those of edges.
        """

        def __setitem__(self, name: str, value: Any) -> None:
            if name in self:
                graph, old = pygraphviz.AGraph(handle=self.handle), self[name]
                for item in graph.nodes() if self.type == 1 else graph.edges():
                    if item.attr[name] == old:
                        item.attr[name] = value
            super().__setitem__(name, value)

    # AGraph(string=...) would take any charset="..." in the data for the encoding.
    agraph = pygraphviz.AGraph().from_string(str(document))
    agraph.node_attr = Defaults(agraph.handle, 1)
    agraph.edge_attr = Defaults(agraph.handle, 2)
    agraph.has_layout = True
    return agraph


def write_text(destination: object, text: str) -> None:
    """Write to a path or an open file."""
    if isinstance(destination, str | os.PathLike):
        path = Path(destination)
        _write_path(path, _COMPRESSORS.get(path.suffix, bytes)(text.encode()))
    elif hasattr(destination, "write"):
        _write_stream(destination, text)
    else:
        kind = type(destination).__name__
        raise TypeError(f"path must be a str, a Path or an open file, not {kind}")


def _write_stream(stream: Any, text: str) -> None:
    """Write UTF-8 to a binary or a text stream, whatever its own encoding."""
    encoding = getattr(stream, "encoding", None)
    if (
        encoding
        and hasattr(stream, "buffer")
        and codecs.lookup(encoding).name != "utf-8"
    ):
        stream.flush()
        stream.buffer.write(text.encode())
    elif isinstance(stream, io.TextIOBase):
        stream.write(text)
    else:
        try:
            stream.write(text.encode())
        except TypeError:  # It is a wrapper around a text file.
            stream.write(text)


def _write_path(path: Path, content: bytes) -> None:
    descriptor = _descriptor_path(path) if path.exists() else None
    if descriptor and descriptor.parent.parent.name in ("dev", str(os.getpid())):
        # This process has the file open. Reopening it would lose the current offset.
        for stream in sys.stdout, sys.stderr:
            if stream is not None and not stream.closed:
                stream.flush()
        with open(int(descriptor.name), "wb", closefd=False) as file:
            file.write(content)
    elif descriptor or (path.exists() and not path.is_file()):
        # A pipe, a device or another process's open file cannot be replaced.
        with path.open("ab") as file:
            file.write(content)
    else:
        _replace_file(path, content)


def _descriptor_path(path: Path) -> Path | None:
    """Return the file descriptor's path that a link such as /dev/stdout leads to."""
    while True:
        path = path.parent.resolve() / path.name
        if re.fullmatch(r"(/dev|/proc/\d+(/task/\d+)?)/fd/\d+", str(path)):
            return path
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()


def _replace_file(path: Path, content: bytes) -> None:
    """Write a temporary file and rename it, so that a failure changes nothing."""
    target = path.resolve()
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        if target.exists():
            target.open("ab").close()  # Renaming would ignore a read-only file.
        with temporary.open("xb") as file:
            if target.exists():
                shutil.copymode(target, temporary)
            file.write(content)
        temporary.replace(target)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        if temporary.exists():
            temporary.unlink()
