"""Turn one value of the user's into an attribute that Graphviz understands."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from typing import Any

from nx_monotone.dot.read.colours import colour, is_scheme
from nx_monotone.dot.read.markup import unquoted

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
"""Sizes that carry over when they are numbers within these limits."""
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
_ARROW = """(?x)((o|e|l|r|half)*(normal|crow|tee|box|diamond|dot|none|inv|vee|i?curve)
    |(half)?open|(inv)?empty){1,4}"""
_WORDS = {
    "shape": "|".join(_SHAPES.split()),
    "arrowhead": _ARROW,
    "arrowtail": _ARROW,
    "rankdir": "TB|BT|LR|RL",  # With pinned nodes, it only turns records.
    "pagedir": "[BT][LR]|[LR][BT]",
}
_LINES = r"solid|dashed|dotted|bold|invis(ible)?|filled|setlinewidth\(1?\d(\.\d*)?\)"
_STYLES = {
    "graph": _LINES + "|radial",
    "node": _LINES + "|radial|rounded|diagonals|striped|wedged",
    "edge": _LINES + "|tapered",
}
_COLOURS = "(|fill|font|bg|pen|labelfont)color"
_OTHER_SETTINGS = """(?x) style|colorscheme|len|dir|regular|orientation|gradientangle
    |(label)?fontname|label(angle|loc|just|float)|decorate|nojustify|(head|tail)clip
    |(head|tail|edge|label)?(URL|href|target)|id|class|outputorder|forcelabels"""


def is_colour(name: str) -> bool:
    return bool(re.fullmatch(_COLOURS, name))


@lru_cache(maxsize=1024)
def is_setting(name: str) -> bool:
    """Whether Graphviz reads it as a number, a colour or a word, and not as text."""
    listed = name in RANGES or name in _WORDS
    return listed or any(re.fullmatch(p, name) for p in (_COLOURS, _OTHER_SETTINGS))


def setting(kind: str, name: str, value: Any, scheme: str) -> str | None:
    """The text of a setting; None if Graphviz would only warn, or blow up."""
    if isinstance(value, str):
        value = unquoted(value)
    if is_colour(name):
        return colour(value, scheme)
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
        valid = name not in _WORDS or bool(re.fullmatch(_WORDS[name], text))
    return text if valid else None


@lru_cache(maxsize=1024)
def number(text: str | None, default: float) -> float:
    """Like Graphviz, ignore whatever follows it, as in "0.5in"."""
    found = re.match(NUMBER, text or "")
    value = float(found[0]) if found else default
    return value if math.isfinite(value) else default
