"""Deliver a DOT document as a file, a graphviz object or a pygraphviz object.

A file is always UTF-8, and is replaced atomically. In the two objects, the defaults
for the graph, its nodes and its edges stay open to edits.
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
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from nx_monotone.dot.document import Document, statement
from nx_monotone.dot.escaping import escaped, is_plain_key
from nx_monotone.dot.markup import Html

_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, mtime=0),
    ".gzip": partial(gzip.compress, mtime=0),
    ".bz2": bz2.compress,
}
"""networkx compresses a file whose name has one of these suffixes."""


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
                graph.body.append(statement(kind, {name: value}))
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
