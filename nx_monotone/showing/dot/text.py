"""All quoting and escaping: whatever a string holds, Graphviz takes it as text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import count

_UNPRINTABLE = "\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff"
_REPLACE = re.compile(f"[{_UNPRINTABLE}]")
_NOT_AN_ID = re.compile(rf"^$|^%|[\\&\t\n{_UNPRINTABLE}]")
_PIECE = 2000
"""Characters in one quoted run. Escaped, they stay under Graphviz's 16,381 bytes."""

_ENTITIES = {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\n": r"\n", "\\": "\\\\"}
_LABEL = str.maketrans(_ENTITIES)
_RECORD = str.maketrans(_ENTITIES | {c: "\\" + c for c in "{|}"} | {">": "&gt;"})
_TOOLTIP = str.maketrans(_ENTITIES | {"\\": "\\" * 4})  # It is unescaped twice.

_SHOWN = re.compile(
    "(head|tail|edge|label|x)?(label|URL|href|target|fontname)|id|class|comment"
)
"""Attributes whose values Graphviz unescapes, or copies into SVG as they are."""
_KEYWORDS = {"node", "edge", "graph", "digraph", "subgraph", "strict"}


def identifiers(names: Iterable[str]) -> list[str]:
    """A distinct ID for each name: the name itself unless Graphviz would alter it."""
    names = list(names)
    unclaimed = set(names)
    taken = frozenset(unclaimed)
    made_up = (name for i in count() if (name := f"_{i}") not in taken)
    result = []
    for name in names:
        if name in unclaimed and len(name) <= _PIECE and not _NOT_AN_ID.search(name):
            unclaimed.remove(name)
            result.append(name)
        else:
            result.append(next(made_up))
    return result


def quote_id(name: str) -> str:
    """Quote one of `identifiers`."""
    return '"' + name.replace('"', r"\"") + '"'


def attribute(name: str, value: str, *, record: bool = False) -> str:
    """``name="value"``, escaped in the way that this attribute is read."""
    key, escape = _style(name)
    if record and name == "label":
        escape = _record
    if escape is not _data and value.startswith("\n"):
        value = " " + value  # An empty first line can crash Graphviz.
    return f"{key}={_quote(value, escape)}"


@lru_cache(maxsize=1024)
def _style(name: str) -> tuple[str, Callable[[str], str]]:
    plain = name.isascii() and name.isidentifier() and name.lower() not in _KEYWORDS
    key = name if plain and len(name) <= _PIECE else _quote(name, _data)
    if re.fullmatch("(head|tail|edge|label)?tooltip", name):
        return key, _tooltip
    return key, _label if _SHOWN.fullmatch(name) else _data


def _quote(text: str, escape: Callable[[str], str]) -> str:
    if not text.isprintable():
        text = _REPLACE.sub("\ufffd", text)
    if len(text) <= _PIECE:
        return f'"{escape(text)}"'
    pieces = (text[i : i + _PIECE] for i in range(0, len(text), _PIECE))
    return " + ".join(f'"{escape(piece)}"' for piece in pieces)


def _label(text: str) -> str:
    return text.translate(_LABEL)


def _record(text: str) -> str:
    return text.translate(_RECORD)


def _tooltip(text: str) -> str:
    return text.translate(_TOOLTIP)


def _data(text: str) -> str:
    """Change as little as DOT allows, so that the value reads back.

    DOT cannot spell an odd run of backslashes before a quote, a newline or the
    end of a string. Such a run gains one.
    """
    if "\\" in text:
        text = re.sub(r'(?<!\\)((?:\\\\)*\\)(?=["\n]|\Z)', r"\1\\", text)
    return text.replace('"', r"\"")
