"""Recognise values that are written in Graphviz's syntax, as DOT readers leave them.

pydot gives a value as the file spells it, with its quotes or angle brackets.
pygraphviz strips both, so there an HTML label is known only by its tags.
"""

from __future__ import annotations

import html
import re
from collections.abc import Mapping
from xml.etree import ElementTree

ENTITY = r"&#?\w+;"
_TOOLTIPS = "tooltip", "headtooltip", "tailtooltip", "edgetooltip", "labeltooltip"
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"', re.DOTALL)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_HTML_TAGS = "table|tr|td|hr|vr|img|br|font|sub|sup|b|i|u|o|s"


class Markup(str):
    """A value whose escapes, entities and record fields are meant for Graphviz."""


class Html(Markup):
    """A well-formed HTML label, without the angle brackets around it."""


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


def as_markup(name: str, value: str, *, stripped: bool = False) -> Markup:
    """Interpret the value of the named attribute as Graphviz's syntax.

    ``stripped`` says that the reader has removed the outer quotes or brackets, so that
    any that remain are part of the text.
    """
    if not stripped and _QUOTED.fullmatch(value):
        return Markup(unquoted(value))
    if is_label(name) and "<" in value:
        bracketed = value.startswith("<") and value.endswith(">")
        if bracketed and not stripped and parse_html(value[1:-1]) is not None:
            return Html(value[1:-1])
        if (tree := parse_html(value)) is not None and len(tree):
            return Html(value)
    return Markup(value)


def looks_like_markup(name: str, value: str, *, from_reader: bool) -> bool:
    """Guess whether a value was meant as markup.

    pydot's quotes and double brackets are a sure sign. Tags, escapes and entities also
    occur in ordinary text, so they count only in a graph from a DOT reader.
    """
    if _QUOTED.fullmatch(value):
        return True
    if isinstance(as_markup(name, value), Html) and "<" in value[1:]:
        return from_reader or value.startswith("<<")
    return from_reader and bool(re.search(rf"\\[nlrNGETH\\]|{ENTITY}", value))


def parse_html(text: str) -> ElementTree.Element | None:
    """Parse an HTML label into a tree with lower-case tags, or return None."""
    if re.search("[<>]", re.sub("<[^<>]*>", "", text)):
        return None  # A stray bracket would end the label early.
    spelt = re.sub(ENTITY, lambda m: html.escape(html.unescape(m[0])), text)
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
