"""Read and write strings in Graphviz's syntax.

*Reading* recognises the values that networkx's DOT readers leave in that syntax, and
marks them as `Markup`. pydot gives a value as the file spells it, with its quotes or
angle brackets. pygraphviz strips both, so there an HTML label is known by its tags.

*Writing* quotes and escapes IDs and attributes, so that Graphviz shows any other string
literally. Graphviz unescapes labels, record labels, tooltips and other data in
different ways, so each has its own escaping. A `Markup` value keeps its meaning, and is
only kept from ending its string early. A *record* is a node whose label is divided
into fields, as in ``a|{b|c}``, and an *ID* is the name of a node in the file.
"""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from itertools import count
from typing import TypeAlias
from xml.etree import ElementTree

Attributes: TypeAlias = dict[str, str]
"""These are the attributes of a graph, a node or an edge, before they are escaped."""

_ENTITY = r"&#?\w+;"
_TOOLTIPS = "tooltip", "headtooltip", "tailtooltip", "edgetooltip", "labeltooltip"
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"', re.DOTALL)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_HTML_TAGS = "table|tr|td|hr|vr|img|br|font|sub|sup|b|i|u|o|s"

_UNPRINTABLE = "\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff"
"""XML cannot hold these characters, or Graphviz cannot show them."""
_REPLACE = re.compile(f"[{_UNPRINTABLE}]")
_NOT_AN_ID = re.compile(rf"^$|^%|[\\&\t\n{_UNPRINTABLE}]")
"""Graphviz would alter a name that matches this, so the name cannot serve as an ID."""
_MAX_RUN = 2000
"""At most this many characters go between two quotes, so that they stay within
Graphviz's limit of 16,381 bytes once they are escaped. A longer value is split into
such *runs*, which are joined with ``+``. A run of markup has half as many units, of
which an escape or an entity is one.
"""

_LITERAL = {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\n": r"\n", "\\": "\\\\"}
_LABEL_TABLE = str.maketrans(_LITERAL)
_RECORD_TABLE = str.maketrans(_LITERAL | {c: "\\" + c for c in "{|}"} | {">": "&gt;"})
_TOOLTIP_TABLE = str.maketrans(_LITERAL | {"\\": "\\" * 4})  # It is unescaped twice.

_UNESCAPED = re.compile(
    "(head|tail|edge|label|x)?(label|URL|href|target|fontname)|id|class|comment"
)
"""Graphviz unescapes the values of these attributes, or copies them into SVG."""
_KEYWORDS = {"node", "edge", "graph", "digraph", "subgraph", "strict"}
"""DOT reserves these words, so they need quotes as the name of an attribute."""


class Markup(str):
    """The escapes, entities and record fields of this value are meant for Graphviz."""


class Html(Markup):
    """This value is a well-formed HTML label, without the angle brackets around it."""


def is_label(name: str) -> bool:
    return name in ("label", "xlabel", "headlabel", "taillabel")


def is_tooltip(name: str) -> bool:
    return name in _TOOLTIPS


def unquoted(value: str) -> str:
    """Remove the quotes that pydot leaves on, and the escapes that they needed."""
    quoted = _QUOTED.fullmatch(value)
    if not quoted:
        return value
    return _ESCAPE.sub(lambda m: {'"': '"', "\n": ""}.get(m[1], m[0]), quoted[1])


def as_markup(name: str, value: str) -> Markup:
    """Interpret the value of the named attribute as Graphviz's syntax.

    Nothing in a graph reliably tells which reader it came from, so the value alone
    decides. It is HTML if it has a tag, or an entity between angle brackets. Brackets
    round other text, as in ``<init>``, are part of that text.
    """
    if _QUOTED.fullmatch(value):
        return Markup(unquoted(value))
    if is_label(name) and "<" in value:
        inner = value[1:-1] if value.startswith("<") and value.endswith(">") else ""
        if re.search(f"<|{_ENTITY}", inner) and parse_html(inner) is not None:
            return Html(inner)
        if (tree := parse_html(value)) is not None and len(tree):
            return Html(value)
    return Markup(value)


def looks_like_markup(name: str, value: str, from_reader: bool) -> bool:
    """Guess whether a value was meant as markup.

    pydot's quotes and double brackets are a sure sign. Tags, escapes and entities also
    occur in ordinary text, so they count only in a graph from a DOT reader.
    """
    if _QUOTED.fullmatch(value):
        return True
    if isinstance(as_markup(name, value), Html):
        return from_reader or value.startswith("<<")
    return from_reader and bool(re.search(rf"\\[nlrNGETH\\]|{_ENTITY}", value))


def parse_html(text: str) -> ElementTree.Element | None:
    """Parse an HTML label into a tree with lower-case tags, or return None."""
    if re.search("[<>]", re.sub("<[^<>]*>", "", text)):
        return None  # A stray bracket would end the label early.
    spelt = re.sub(_ENTITY, lambda m: html.escape(html.unescape(m[0])), text)
    try:
        tree = ElementTree.fromstring(f"<font>{spelt}</font>")
    except (ElementTree.ParseError, UnicodeError):
        return None
    for element in tree.iter():
        element.tag = element.tag.lower()
        element.attrib = {key.lower(): value for key, value in element.items()}
    known = all(re.fullmatch(_HTML_TAGS, element.tag) for element in tree.iter())
    return tree if known else None


def without_images(value: Markup) -> Markup:
    """Remove the images from an HTML label, since they open local files."""
    if not isinstance(value, Html):
        return value
    return Html(re.sub("</?img[^>]*>", "", value, flags=re.IGNORECASE) or " ")


def with_names(label: str, names: Mapping[str, str]) -> str:
    r"""Fill in ``\N`` and similar escapes, which Graphviz would take from the IDs."""
    if not isinstance(label, Markup) or "\\" not in label:
        return label

    def name(escape: re.Match[str]) -> str:
        text = names.get(escape[1])
        if text is None or isinstance(text, Markup):
            return escape[0] if text is None else text
        return html.escape(text).replace("\\", "\\\\").replace("&#x27;", "'")

    return type(label)(_ESCAPE.sub(name, label))


def plain_text(label: str) -> str:
    """Return the text that a label shows, without its styling."""
    if isinstance(label, Html):
        broken = re.sub("<br[^>]*>|</tr>", "\n", label, flags=re.IGNORECASE)
        spaced = re.sub("</td>", " ", broken, flags=re.IGNORECASE)
        return html.unescape(re.sub("<[^>]*>", "", spaced)).strip()
    if isinstance(label, Markup):
        lines = _ESCAPE.sub(lambda m: "\n" if m[1] in "nlr" else m[1], label)
        return html.unescape(lines).removesuffix("\n")
    return label


def identifiers(names: Iterable[str]) -> list[str]:
    """Return distinct IDs: each name itself, unless Graphviz would alter it."""
    names = list(names)
    unclaimed = set(names)
    all_are_plain = all(name.isalnum() and len(name) <= _MAX_RUN for name in names)
    if all_are_plain and len(unclaimed) == len(names):
        return names
    taken = frozenset(unclaimed)
    generated = (name for i in count() if (name := f"_{i}") not in taken)
    result = []
    for name in names:
        if name in unclaimed and len(name) <= _MAX_RUN and not _NOT_AN_ID.search(name):
            unclaimed.remove(name)
            result.append(name)
        else:
            result.append(next(generated))
    return result


def quote_id(name: str) -> str:
    """Quote an ID that `identifiers` returned."""
    return '"' + name.replace('"', r"\"") + '"'


def as_point(z: complex) -> str:
    """Spell a point of the page as Graphviz does."""
    return f"{z.real:.2f},{z.imag:.2f}"


@lru_cache(maxsize=256, typed=True)
def attribute(name: str, value: str, *, record: bool = False) -> str:
    """Return ``name="value"``. ``record`` says that the node has a record shape."""
    if type(value) is str and value.isalnum() and len(value) <= _MAX_RUN:
        return f'{_key(name)}="{value}"'  # Most values need no escaping.
    pieces = escaped(name, value, record=record)
    if isinstance(value, Html):
        return f"{_key(name)}=<{pieces[0]}>"
    return _key(name) + '="' + '" + "'.join(pieces) + '"'


def escaped(name: str, value: str, *, record: bool = False) -> list[str]:
    """Return what goes between the quotes, in runs short enough for Graphviz."""
    if isinstance(value, Html):
        # Graphviz limits the length of a line. In HTML it ignores line breaks, so one
        # is inserted after a tag every 2,000 characters or so.
        return [re.sub("(.{2000}[^<\n]*<[^>]*>)", "\\1\n", _printable(value))]
    escape = _escape_record if record and name == "label" else _escape_for(name)
    text = _printable(value)
    if escape is not _escape_data and value.startswith(("\n", r"\n", r"\l", r"\r")):
        # An empty first line can crash Graphviz, so it gets a space. In plain text, a
        # backslash and a letter are shown as they are, and do not end that line.
        text = " " * (isinstance(value, Markup) or value[0] == "\n") + text
    if isinstance(value, Markup) and escape is not _escape_data:
        runs = re.findall(rf"(?s)(?:\\.|{_ENTITY}|.){{1,{_MAX_RUN // 2}}}", text)
        return [_escape_markup(run, ports=is_label(name)) for run in runs] or [""]
    if len(text) <= _MAX_RUN:
        return [escape(text)]
    return [escape(text[i : i + _MAX_RUN]) for i in range(0, len(text), _MAX_RUN)]


def is_plain_key(name: str) -> bool:
    """Return whether the name of an attribute needs no quotes."""
    plain = name.isascii() and name.isidentifier() and name.lower() not in _KEYWORDS
    return plain and len(name) <= _MAX_RUN


@lru_cache(maxsize=1024)
def _key(name: str) -> str:
    return name if is_plain_key(name) else '"' + '" + "'.join(escaped("", name)) + '"'


@lru_cache(maxsize=1024)
def _escape_for(name: str) -> Callable[[str], str]:
    if is_tooltip(name):
        return _escape_tooltip
    return _escape_label if _UNESCAPED.fullmatch(name) else _escape_data


def _printable(text: str) -> str:
    return text if text.isprintable() else _REPLACE.sub("\ufffd", text)


def _escape_markup(text: str, ports: bool) -> str:
    """Escape only what would end the string or spoil an SVG file.

    With ``ports``, "<" is kept, since it opens the name of a field in a record.
    """
    text = re.sub(r"&(?!#?\w+;)", "&amp;", text).replace('"', "&quot;")
    return _escape_data(text if ports else text.replace("<", "&lt;"))


def _escape_label(text: str) -> str:
    return text.translate(_LABEL_TABLE)


def _escape_record(text: str) -> str:
    return text.translate(_RECORD_TABLE)


def _escape_tooltip(text: str) -> str:
    return text.translate(_TOOLTIP_TABLE)


def _escape_data(text: str) -> str:
    """Change as little as DOT allows, so that the value reads back.

    DOT cannot spell an odd run of backslashes before a quote, a newline or the
    end of a string. Such a run gains one.
    """
    if "\\" in text:
        text = re.sub(r'(?<!\\)((?:\\\\)*\\)(?=["\n]|\Z)', r"\1\\", text)
    return text.replace('"', r"\"")
