"""Check and translate *settings*: the attributes whose values Graphviz parses.

A setting is a number, a keyword, a colour, or a name such as that of a font or a link.
It is never shown, whereas any other attribute is free text. `spelt_setting` spells a
value for Graphviz, or rejects it if Graphviz would warn about it or if it is so large
that it would spoil the drawing.

A colour is read as Graphviz's if it can be: an X11 name, hexadecimal RGB, HSV, an index
into a Brewer *scheme* (the palette that ``colorscheme`` names), or a list of these.
Otherwise it is read as matplotlib's.
"""

from __future__ import annotations

import colorsys
import math
import re
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from nx_monotone.dot.syntax import unquoted

Rgba: TypeAlias = tuple[float, ...]
"""A colour has red, green, blue and opacity, each from 0 to 1."""

RANGES = {
    "fontsize": (0, 72),
    "labelfontsize": (0, 72),
    "penwidth": (0, 20),
    "arrowsize": (0, 5),
    "peripheries": (0, 5),
    "labeldistance": (0, 10),
    "len": (math.ulp(0), math.inf),  # It can be any positive number.
    "sides": (0, 100),
    "skew": (-2, 2),
    "distortion": (-2, 2),
}
"""A numeric setting is kept only within these limits."""
NUMBER = r"\s*[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
"""Graphviz reads this much of a value as a number, and ignores the rest."""
RECORDS = "record", "Mrecord"
"""These shapes of node divide their label into fields."""

_SHAPES = """
    assembly box box3d cds circle component cylinder diamond doublecircle doubleoctagon
    egg ellipse fivepoverhang folder hexagon house insulator invhouse invtrapezium
    invtriangle larrow lpromoter Mcircle Mdiamond Mrecord Msquare none note noverhang
    octagon oval parallelogram pentagon plain plaintext point polygon primersite
    promoter proteasesite proteinstab rarrow record rect rectangle restrictionsite
    ribosite rnastab rpromoter septagon signature square star tab terminator
    threepoverhang trapezium triangle tripleoctagon underline utr
"""
"""Graphviz has these shapes of node. Those that open local files are left out."""
_ARROWS = """(?x)((o|e|l|r|half)*(normal|crow|tee|box|diamond|dot|none|inv|vee|i?curve)
    |(half)?open|(inv)?empty){1,4}"""
"""The name of an arrow joins up to four shapes, each with optional modifiers."""
_BREWER_SCHEMES = r"""(?:accent|dark2|pastel2|set2) [3-8]
    | (?:blues|bugn|bupu|gnbu|greens|greys|oranges|orrd|pastel1|pubugn|pubu|purd
        |purples|rdpu|reds|set1|ylgnbu|ylgn|ylorbr|ylorrd) [3-9]
    | (?:brbg|piyg|prgn|puor|rdbu|rdgy|rdylbu|rdylgn|spectral) (?:[3-9]|10|11)
    | (?:paired|set3) (?:[3-9]|1[0-2])"""
"""The name of each scheme ends in the number of its colours. Spaces are ignored."""
_KEYWORD_PATTERNS = {
    "shape": "|".join(_SHAPES.split()),
    "arrowhead": _ARROWS,
    "arrowtail": _ARROWS,
    "colorscheme": f"(?ix) x11 | svg | {_BREWER_SCHEMES}",
    "rankdir": "TB|BT|LR|RL",  # With pinned nodes, it only transposes records.
    "pagedir": "[BT][LR]|[LR][BT]",
}
"""The value of each of these settings must match its regular expression."""
_LINE_STYLES = (
    r"solid|dashed|dotted|bold|invis(ible)?|filled|setlinewidth\(1?\d(\.\d*)?\)"
)
_STYLES = {
    "graph": _LINE_STYLES + "|radial",
    "node": _LINE_STYLES + "|radial|rounded|diagonals|striped|wedged",
    "edge": _LINE_STYLES + "|tapered",
}
"""Each kind of item accepts these words in its ``style``."""
_COLOUR_SETTINGS = "(|fill|font|bg|pen|labelfont)color"
_OTHER_SETTINGS = """(?x) style|dir|regular|orientation|gradientangle
    |(label)?fontname|label(angle|loc|just|float)|decorate|nojustify|(head|tail)clip
    |(head|tail|edge|label)?(URL|href|target)|id|class|outputorder|forcelabels"""
"""This matches the names of the other settings. Only ``style`` is checked."""

# These are Graphviz's colours. The first ones also have shades, such as gold1 to gold4.
_WITH_SHADES = """
    antiquewhite=faebd7 aquamarine=7fffd4 azure=f0ffff bisque=ffe4c4 blue=0000ff
    brown=a52a2a burlywood=deb887 cadetblue=5f9ea0 chartreuse=7fff00 chocolate=d2691e
    coral=ff7f50 cornsilk=fff8dc cyan=00ffff darkgoldenrod=b8860b darkolivegreen=556b2f
    darkorange=ff8c00 darkorchid=9932cc darkseagreen=8fbc8f darkslategray=2f4f4f
    deeppink=ff1493 deepskyblue=00bfff dodgerblue=1e90ff firebrick=b22222 gold=ffd700
    goldenrod=daa520 green=00ff00 honeydew=f0fff0 hotpink=ff69b4 indianred=cd5c5c
    ivory=fffff0 khaki=f0e68c lavenderblush=fff0f5 lemonchiffon=fffacd lightblue=add8e6
    lightcyan=e0ffff lightgoldenrod=eedd82 lightpink=ffb6c1 lightsalmon=ffa07a
    lightskyblue=87cefa lightsteelblue=b0c4de lightyellow=ffffe0 magenta=ff00ff
    maroon=b03060 mediumorchid=ba55d3 mediumpurple=9370db mistyrose=ffe4e1
    navajowhite=ffdead olivedrab=6b8e23 orange=ffa500 orangered=ff4500 orchid=da70d6
    palegreen=98fb98 paleturquoise=afeeee palevioletred=db7093 peachpuff=ffdab9
    pink=ffc0cb plum=dda0dd purple=a020f0 red=ff0000 rosybrown=bc8f8f royalblue=4169e1
    salmon=fa8072 seagreen=2e8b57 seashell=fff5ee sienna=a0522d skyblue=87ceeb
    slateblue=6a5acd slategray=708090 snow=fffafa springgreen=00ff7f steelblue=4682b4
    tan=d2b48c thistle=d8bfd8 tomato=ff6347 turquoise=40e0d0 violetred=d02090
    wheat=f5deb3 yellow=ffff00
"""
_WITHOUT_SHADES = """
    aliceblue=f0f8ff aqua=00ffff beige=f5f5dc black=000000 blanchedalmond=ffebcd
    blueviolet=8a2be2 cornflowerblue=6495ed crimson=dc143c darkblue=00008b
    darkcyan=008b8b darkgray=a9a9a9 darkgreen=006400 darkkhaki=bdb76b darkmagenta=8b008b
    darkred=8b0000 darksalmon=e9967a darkslateblue=483d8b darkturquoise=00ced1
    darkviolet=9400d3 dimgray=696969 floralwhite=fffaf0 forestgreen=228b22
    fuchsia=ff00ff gainsboro=dcdcdc ghostwhite=f8f8ff gray=c0c0c0 greenyellow=adff2f
    indigo=4b0082 lavender=e6e6fa lawngreen=7cfc00 lightcoral=f08080
    lightgoldenrodyellow=fafad2 lightgray=d3d3d3 lightgreen=90ee90 lightseagreen=20b2aa
    lightslateblue=8470ff lightslategray=778899 lime=00ff00 limegreen=32cd32
    linen=faf0e6 mediumaquamarine=66cdaa mediumblue=0000cd mediumseagreen=3cb371
    mediumslateblue=7b68ee mediumspringgreen=00fa9a mediumturquoise=48d1cc
    mediumvioletred=c71585 midnightblue=191970 mintcream=f5fffa moccasin=ffe4b5
    navy=000080 navyblue=000080 oldlace=fdf5e6 olive=808000 palegoldenrod=eee8aa
    papayawhip=ffefd5 peru=cd853f powderblue=b0e0e6 rebeccapurple=663399
    saddlebrown=8b4513 sandybrown=f4a460 silver=c0c0c0 teal=008080 violet=ee82ee
    webgray=808080 webgreen=008000 webmaroon=800000 webpurple=800080 white=ffffff
    whitesmoke=f5f5f5 x11gray=bebebe x11green=00ff00 x11maroon=b03060 x11purple=a020f0
    yellowgreen=9acd32
    invis=ffffff00 none=ffffff00 transparent=ffffff00
"""
_SHADE_BRIGHTNESS = {"1": 1, "2": 0.932, "3": 0.804, "4": 0.548}
"""A shade has roughly the hue of its name, at the brightness of its digit."""
_SHADE_HUES = """
    lightskyblue=b0e2ff maroon=ff34b3 tan=ffa54f turquoise=00f5ff violetred=ff3e96
"""
"""The shades of these names have another hue than the name itself."""
_MATPLOTLIB_PAIRS = """
    b=0000ff g=008000 r=ff0000 c=00bfbf m=bf00bf y=bfbf00 k=000000 w=ffffff
    tab:blue=1f77b4 tab:orange=ff7f0e tab:green=2ca02c tab:red=d62728 tab:purple=9467bd
    tab:brown=8c564b tab:pink=e377c2 tab:gray=7f7f7f tab:olive=bcbd22 tab:cyan=17becf
"""
"""These common names of matplotlib's work even where it is not installed."""
_HEXADECIMAL = "#( ?[0-9a-f]{2}){3,4}"
_FRACTION = r"(\d+\.?\d*|\.\d+)"
_HSV = rf"{_FRACTION}([, ]+{_FRACTION}){{2,3}}"
_SHARES_TOLERANCE = 1e-5
"""Graphviz lets the shares in a list of colours exceed 1 by this much."""


def _from_hexadecimal(digits: str) -> Rgba:
    return tuple(byte / 255 for byte in bytes.fromhex(digits + "ff")[:4])


def _table(pairs: str) -> dict[str, Rgba]:
    """Parse a table of entries of the form name=rrggbb."""
    split = (pair.split("=") for pair in pairs.split())
    return {name: _from_hexadecimal(digits) for name, digits in split}


def _all_names() -> dict[str, Rgba]:
    """Complete the tables with the greys from gray0 to gray100, and with the shades."""
    shaded = _table(_WITH_SHADES)
    names = shaded | _table(_WITHOUT_SHADES)
    names |= {f"gray{i}": (i / 100, i / 100, i / 100, 1) for i in range(101)}
    names |= {name.replace("gray", "grey"): rgba for name, rgba in names.items()}
    for name, (*rgb, _) in (shaded | _table(_SHADE_HUES)).items():
        for digit, brightness in _SHADE_BRIGHTNESS.items():
            names[name + digit] = (*(brightness * c / max(rgb) for c in rgb), 1)
    return names


NAMED = _all_names()
"""This has every colour that Graphviz knows by name."""
_MATPLOTLIB_NAMES = _table(_MATPLOTLIB_PAIRS)


@lru_cache(maxsize=1024)
def is_setting(name: str) -> bool:
    listed = name in RANGES or name in _KEYWORD_PATTERNS
    return listed or takes_colour(name) or bool(re.fullmatch(_OTHER_SETTINGS, name))


def takes_colour(name: str) -> bool:
    """Return whether the attribute of this name holds a colour."""
    return bool(re.fullmatch(_COLOUR_SETTINGS, name))


def spelt_setting(kind: str, name: str, value: Any, scheme: str) -> str | None:
    """Return a setting's text, or None if a check here rejects it.

    ``kind`` says whether it belongs to a "graph", a "node" or an "edge", and ``scheme``
    is the ``colorscheme`` in force there. Of a ``style``, the words that Graphviz knows
    are kept.
    """
    if isinstance(value, str):
        value = unquoted(value)
    if takes_colour(name):
        return graphviz_colour(value, scheme)
    text = str(value)
    if name == "style":
        words = re.findall(r"[^,\s]+", text)
        known = [word for word in words if re.fullmatch(_STYLES[kind], word)]
        return ",".join(known) or None
    if name in RANGES:
        least, most = RANGES[name]
        return text if least <= number(text, math.nan) <= most else None
    pattern = _KEYWORD_PATTERNS.get(name)
    return text if pattern is None or re.fullmatch(pattern, text) else None


@lru_cache(maxsize=1024)
def number(text: str | None, default: float) -> float:
    """Read a number as Graphviz does, ignoring what follows it, as in "0.5in"."""
    found = re.match(NUMBER, text or "")
    value = float(found[0]) if found else default
    return value if math.isfinite(value) else default


def graphviz_colour(value: Any, scheme: str) -> str | None:
    """Spell a colour for Graphviz under a ``colorscheme``, or return None."""
    if isinstance(value, str):
        return _from_text(value, scheme)
    if not np.iterable(value):  # A number can only be an index into the scheme.
        index = str(value).removesuffix(".0")
        return _single_colour(index, scheme) if index.isdecimal() else None
    try:
        if len(tuple(value)) == 2:  # This is matplotlib's (colour, alpha).
            return _from_matplotlib(tuple(value))
        channels = np.array(value, dtype=np.float64).ravel()
    except (TypeError, ValueError, OverflowError):
        return None
    valid = len(channels) in (3, 4) and ((channels >= 0) & (channels <= 1)).all()
    return as_hexadecimal(channels) if valid else None


@lru_cache(maxsize=1024)
def as_rgba(text: str) -> Rgba | None:
    """Return the channels of a Graphviz colour, or the plain mean of a list of them.

    Return None for the numbered colours of a Brewer scheme, which are not tabulated.
    """
    # Each part may have a scheme and a share, as in "/svg/navy;0.3".
    parts = [part.partition(";")[0] for part in text.lower().split(":") if part]
    colours = [_channels(part.rpartition("/")[2].strip()) for part in parts]
    return tuple(np.mean(colours, axis=0)) if colours and all(colours) else None


def as_hexadecimal(channels: Any) -> str:
    """Spell RGB or RGBA channels as "#rrggbb", with the opacity unless it is 1."""
    digits = "".join(f"{round(255 * channel):02x}" for channel in channels)
    return "#" + (digits[:6] if digits[6:] == "ff" else digits)


def _channels(colour: str) -> Rgba:
    """Parse a name, hexadecimal RGB or HSV in lower case. Anything else gives ()."""
    if re.fullmatch(_HEXADECIMAL, colour):
        return _from_hexadecimal(colour[1:])
    if re.fullmatch(_HSV, colour):
        h, s, v, *alpha = (min(float(x), 1) for x in re.split("[, ]+", colour))
        return *colorsys.hsv_to_rgb(h, s, v), *(alpha or [1])
    return NAMED.get(colour, ())


@lru_cache(maxsize=1024)
def _from_text(text: str, scheme: str) -> str | None:
    """Translate one colour, or a list with shares such as "red;0.3:blue".

    A *share* is the fraction of the line or the area that a colour fills.
    """
    parts, total = [], 0.0
    for part in text.split(":"):
        name, semicolon, share = part.partition(";")
        known = _single_colour(name.strip(), scheme) if name else ""
        if known is None or not re.fullmatch(r"|0?\.\d+|[01]\.?0*", share):
            return _from_matplotlib(text)
        parts.append(known + semicolon + share)
        total += float(share or 0)
    return ":".join(parts) if total <= 1 + _SHARES_TOLERANCE else None


def _single_colour(text: str, scheme: str) -> str | None:
    """Return one colour as Graphviz needs it, or None if Graphviz does not know it."""
    name = text.lower()
    if re.fullmatch("#[0-9a-f]{3,4}", name):  # Graphviz 2.43 lacks this short form.
        return "#" + "".join(digit * 2 for digit in name[1:])
    if qualified := re.fullmatch(r"/(?:(\w*)/)?(\w+)", name):  # Such as /blues9/3.
        scheme, name = qualified[1] or "", qualified[2]
        # The scheme has the colour only if the name needs no other prefix under it.
        return text if _single_colour(name, scheme) == name else None
    size = _scheme_size(scheme)
    if size and name in NAMED:
        return "/x11/" + text  # Under a Brewer scheme, Graphviz needs this prefix.
    is_index = re.fullmatch("[1-9][0-9]?", name) and int(name) <= size
    return text if is_index or _channels(name) else None


def _scheme_size(scheme: str) -> int:
    """Return how many numbered colours a scheme has."""
    if not re.fullmatch(_BREWER_SCHEMES, scheme.lower(), re.VERBOSE):
        return 0
    return int(re.findall("1[0-2]$|[3-9]$", scheme)[0])


def _from_matplotlib(value: Any) -> str | None:
    """Spell one of matplotlib's colours for Graphviz, or return None."""
    if isinstance(value, str) and value.isdecimal():
        return None  # "0" and "1" are far more often cluster numbers than greys.
    if isinstance(value, str) and value in _MATPLOTLIB_NAMES:
        return as_hexadecimal(_MATPLOTLIB_NAMES[value])
    try:
        from matplotlib.colors import to_rgba

        return as_hexadecimal(to_rgba(value))
    except (ImportError, TypeError, ValueError):
        return None
