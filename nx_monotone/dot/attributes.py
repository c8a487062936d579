"""Convert the data of a graph, a node or an edge into Graphviz attributes.

There are two kinds of attribute. A *setting* is one that Graphviz reads as a number, a
colour or a keyword, and it is kept only if Graphviz would accept its value. Any other
attribute is text. Attributes that would disturb the drawing are left out altogether;
docs/graphviz.md lists them with the reasons.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from nx_monotone.dot.colours import graphviz_colour, is_scheme
from nx_monotone.dot.syntax import (
    Attributes,
    Markup,
    as_markup,
    is_label,
    is_tooltip,
    looks_like_markup,
    unquoted,
    without_images,
)
from nx_monotone.inputs.values import is_missing, short_repr

_LEFT_OUT_EVERYWHERE = "pos _draw_ _ldraw_ showboxes"
_LEFT_OUT_BY_KIND = {
    "graph": """
        layout inputscale notranslate overlap splines ratio normalize scale
        pack packmode rotate rotation orientation landscape center
        concentrate nodesep dim dimen size page pad margin dpi resolution
        viewport quantum bb lp lwidth lheight _background layers layerselect
        charset linelength imagepath fontpath stylesheet
    """,
    "node": """
        width height fixedsize margin samplepoints
        xlp rects vertices z image shapefile
    """,
    "edge": """
        key headport tailport samehead sametail lp xlp head_lp tail_lp
        _hdraw_ _tdraw_ _hldraw_ _tldraw_
    """,
}
LEFT_OUT = {
    kind: frozenset(f"{_LEFT_OUT_EVERYWHERE} {names}".split())
    for kind, names in _LEFT_OUT_BY_KIND.items()
}
"""The attributes that are never taken from the data of a graph."""

RECORDS = "record", "Mrecord"
ROUND = "ellipse", "oval", "circle", "doublecircle", "Mcircle"
RANGES = {
    "fontsize": (0, 72),
    "labelfontsize": (0, 72),
    "penwidth": (0, 20),
    "arrowsize": (0, 5),
    "peripheries": (0, 5),
    "labeldistance": (0, 10),
    "sides": (0, 100),
    "skew": (-2, 2),
    "distortion": (-2, 2),
}
"""The numeric settings, each with the limits within which it is kept."""
NUMBER = r"\s*[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"

_SHAPES = """
    assembly box box3d cds circle component cylinder diamond doublecircle doubleoctagon
    egg ellipse fivepoverhang folder hexagon house insulator invhouse invtrapezium
    invtriangle larrow lpromoter Mcircle Mdiamond Mrecord Msquare none note noverhang
    octagon oval parallelogram pentagon plain plaintext point polygon primersite
    promoter proteasesite proteinstab rarrow record rect rectangle restrictionsite
    ribosite rnastab rpromoter septagon signature square star tab terminator
    threepoverhang trapezium triangle tripleoctagon underline utr
"""
_ARROWS = """(?x)((o|e|l|r|half)*(normal|crow|tee|box|diamond|dot|none|inv|vee|i?curve)
    |(half)?open|(inv)?empty){1,4}"""
_KEYWORD_PATTERNS = {
    "shape": "|".join(_SHAPES.split()),
    "arrowhead": _ARROWS,
    "arrowtail": _ARROWS,
    "rankdir": "TB|BT|LR|RL",  # With pinned nodes, it only turns records.
    "pagedir": "[BT][LR]|[LR][BT]",
}
_LINE_STYLES = (
    r"solid|dashed|dotted|bold|invis(ible)?|filled|setlinewidth\(1?\d(\.\d*)?\)"
)
_STYLES = {
    "graph": _LINE_STYLES + "|radial",
    "node": _LINE_STYLES + "|radial|rounded|diagonals|striped|wedged",
    "edge": _LINE_STYLES + "|tapered",
}
_COLOUR_SETTINGS = "(|fill|font|bg|pen|labelfont)color"
_OTHER_SETTINGS = """(?x) style|colorscheme|len|dir|regular|orientation|gradientangle
    |(label)?fontname|label(angle|loc|just|float)|decorate|nojustify|(head|tail)clip
    |(head|tail|edge|label)?(URL|href|target)|id|class|outputorder|forcelabels"""


class AttributeReader:
    """Converts the data of one graph. Each kind's defaults must be read first.

    A ``kind`` is "graph", "node" or "edge". ``markup`` says that text is in Graphviz's
    syntax, and the other two flags say whether a DOT reader produced the graph.
    """

    def __init__(self, markup: bool, from_reader: bool, from_pygraphviz: bool) -> None:
        self.suspected_markup: str | None = None
        """The first value that was taken as plain text but looks like markup."""
        self._markup = markup
        self._from_reader = from_reader
        self._from_pygraphviz = from_pygraphviz
        self._explicit: dict[str, Attributes] = {}
        self._defaults: dict[str, Attributes] = {}

    def read_defaults(
        self, kind: str, stored: Mapping[Any, Any], given: Mapping[str, Any] | None
    ) -> Attributes:
        """Merge the defaults stored on the graph with those that the caller gave.

        The caller's attributes win, and are never filtered.
        """
        if given is not None and not isinstance(given, Mapping):
            raise TypeError(
                f"{kind}_attr must be a dict or None, not {short_repr(given)}"
            )
        present = _without_missing(given or {})
        scheme = unquoted(
            str(present.get("colorscheme", stored.get("colorscheme", "")))
        )
        explicit = self._explicit[kind] = {}
        for name, value in present.items():
            if _is_setting(name):
                colour = _is_colour(name) and _setting(kind, name, value, scheme)
                explicit[name] = self._as_given(colour or unquoted(str(value)))
            else:
                text = str(value)
                explicit[name] = as_markup(name, text) if self._markup else text
        self._defaults[kind] = explicit  # `read_data` looks up the colour scheme here.
        self._defaults[kind] = self.read_data(kind, stored) | explicit
        return self._defaults[kind]

    def read_data(self, kind: str, data: Mapping[Any, Any]) -> Attributes:
        """Return the data that is safe to write and not overridden by the caller."""
        if not data:
            return {}
        explicit, defaults = self._explicit[kind], self._defaults[kind]
        present = _without_missing(data)
        scheme = str(present.get("colorscheme", defaults.get("colorscheme", "")))
        scheme = explicit.get("colorscheme", unquoted(scheme))
        attributes = {}
        for name, value in present.items():
            if name in LEFT_OUT[kind] or name in explicit:
                continue
            if not _is_setting(name):
                attributes[name] = self.read_text(name, str(value))
            elif isinstance(value, str) and not unquoted(value):
                # In the file, this item came before the default and so lacks it.
                if name in defaults:
                    attributes[name] = ""
            elif (text := _setting(kind, name, value, scheme)) is not None:
                attributes[name] = self._as_given(text)
        record = (defaults | attributes).get("shape") in RECORDS
        if record and self._from_reader and "|" in attributes.get("label", ""):
            self.suspected_markup = self.suspected_markup or attributes["label"]
        return attributes

    def read_text(self, name: str, value: str) -> str:
        """Return the value of a text attribute, as `Markup` if it is to be that."""
        if self._markup:
            markup = as_markup(name, value, stripped=self._from_pygraphviz)
            return without_images(markup)
        check = self.suspected_markup is None and (is_label(name) or is_tooltip(name))
        if check and looks_like_markup(name, value, from_reader=self._from_reader):
            self.suspected_markup = value
        return value

    def read_name(self, name: str) -> str:
        """Return the text of a node whose name came from a DOT reader."""
        if "\\" not in name and "&" not in name:
            return name
        if not self._markup:
            return self.read_text("label", name)
        # pydot strips an escaped quote from the end along with the closing one.
        return Markup(name + '"' * ((len(name) - len(name.rstrip("\\"))) % 2))

    def _as_given(self, setting: str) -> str:
        """Keep a setting from being escaped again if it is in Graphviz's syntax."""
        return Markup(setting) if self._markup else setting


def _without_missing(data: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(name): value for name, value in data.items() if not is_missing(value)}


def _is_colour(name: str) -> bool:
    return bool(re.fullmatch(_COLOUR_SETTINGS, name))


@lru_cache(maxsize=1024)
def _is_setting(name: str) -> bool:
    listed = name in RANGES or name in _KEYWORD_PATTERNS
    return listed or _is_colour(name) or bool(re.fullmatch(_OTHER_SETTINGS, name))


def _setting(kind: str, name: str, value: Any, scheme: str) -> str | None:
    """Return a setting's text, or None if it is unknown to Graphviz or too large."""
    if isinstance(value, str):
        value = unquoted(value)
    if _is_colour(name):
        return graphviz_colour(value, scheme)
    text = str(value)
    if name == "style":
        words = re.findall(r"[^,\s]+", text)
        known = [word for word in words if re.fullmatch(_STYLES[kind], word)]
        return (text if known == words else ",".join(known)) or None
    if name in RANGES:
        least, most = RANGES[name]
        valid = least <= number(text, math.nan) <= most
    elif name == "len":
        valid = number(text, 0) > 0
    elif name == "colorscheme":
        valid = is_scheme(text)
    else:
        pattern = _KEYWORD_PATTERNS.get(name)
        valid = pattern is None or bool(re.fullmatch(pattern, text))
    return text if valid else None


@lru_cache(maxsize=1024)
def number(text: str | None, default: float) -> float:
    """Read a number as Graphviz does, ignoring what follows it, as in "0.5in"."""
    found = re.match(NUMBER, text or "")
    value = float(found[0]) if found else default
    return value if math.isfinite(value) else default
