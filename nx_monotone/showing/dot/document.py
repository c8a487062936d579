"""A finished DOT file, with its defaults kept apart from its nodes and edges."""

from __future__ import annotations

from typing import NamedTuple

from .attributes import Attributes
from .text import attribute, quote_id


class Document(NamedTuple):
    directed: bool
    name: str | None
    defaults: dict[str, Attributes]
    body: list[str]

    def __str__(self) -> str:
        keyword = "digraph" if self.directed else "graph"
        name = f" {quote_id(self.name)}" if self.name else ""
        lines = [statement(kind, data) for kind, data in self.defaults.items()]
        return f"{keyword}{name} {{\n{''.join(lines + self.body)}}}\n"


def statement(subject: str, data: Attributes, *ready: str, record: bool = False) -> str:
    items = [*ready, *(attribute(k, v, record=record) for k, v in data.items())]
    return f"\t{subject} [{', '.join(items)}]\n" if items else f"\t{subject}\n"
