"""A document as an object of the graphviz or pygraphviz package, open to edits."""

from __future__ import annotations

from typing import Any

from nx_monotone.dot.read.markup import Html
from nx_monotone.dot.write.document import Document, statement
from nx_monotone.dot.write.escaping import escaped, is_plain_key


def as_graphviz(document: Document) -> Any:
    """The defaults go into the object's own dicts, where the user can change them."""
    import graphviz

    cls = graphviz.Digraph if document.directed else graphviz.Graph
    drawing = cls(document.name and graphviz.nohtml(document.name), engine="neato")
    for kind, defaults in document.defaults.items():
        editable = getattr(drawing, f"{kind}_attr")
        for name, value in defaults.items():
            text, *more = escaped(name, value)
            if more or not is_plain_key(name):  # The package cannot quote these.
                drawing.body.append(statement(kind, {name: value}))
            else:
                html = isinstance(value, Html)
                editable[name] = f"<{text}>" if html else graphviz.nohtml(text)
    drawing.body += document.body
    return drawing


def as_agraph(document: Document) -> Any:
    try:
        import pygraphviz
    except ImportError as error:
        raise ImportError(
            "to_agraph needs pygraphviz; install the extra nx-monotone[pygraphviz]"
        ) from error

    class Defaults(pygraphviz.agraph.Attribute):  # type: ignore[misc]
        """Graphviz would apply a changed default only to items added later."""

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
