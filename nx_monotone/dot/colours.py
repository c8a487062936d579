"""Translate the user's colours for Graphviz, and choose those that are left unset.

A colour is read as Graphviz's if it can be: an X11 name, hexadecimal RGB, HSV, an index
into a Brewer scheme, or a list of these. Otherwise it is read as matplotlib's. `Theme`
then completes the colours, so that text and lines stand out from what is behind them.
"""

from __future__ import annotations

import colorsys
import re
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from nx_monotone.dot.syntax import Attributes, Html
from nx_monotone.labels.contrast import (
    BLACK,
    MIN_CONTRAST,
    WHITE,
    Colour,
    black_or_white,
    blend,
    contrast_ratio,
)

Rgba: TypeAlias = tuple[float, ...]
"""Red, green, blue and opacity, each from 0 to 1."""

# Graphviz's names. Those in the first table also have shades, such as gold1 to gold4.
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

_BREWER_SCHEMES = r"""(?x) (?:accent|dark2|pastel2|set2) [3-8]
    | (?:blues|bugn|bupu|gnbu|greens|greys|oranges|orrd|pastel1|pubugn|pubu|purd
        |purples|rdpu|reds|set1|ylgnbu|ylgn|ylorbr|ylorrd) [3-9]
    | (?:brbg|piyg|prgn|puor|rdbu|rdgy|rdylbu|rdylgn|spectral) (?:[3-9]|10|11)
    | (?:paired|set3) (?:[3-9]|1[0-2])"""
"""The name of each scheme ends in the number of its colours."""
_SHARES_TOLERANCE = 1e-5
"""By how much Graphviz lets the shares in a list of colours exceed 1."""
_FRACTION = r"(\d+\.?\d*|\.\d+)"
_NUMERIC = rf"#( ?[0-9a-f]{{2}}){{3,4}}|{_FRACTION}([, ]+{_FRACTION}){{2,3}}"
_MATPLOTLIB_PAIRS = """
    b=0000ff g=008000 r=ff0000 c=00bfbf m=bf00bf y=bfbf00 k=000000 w=ffffff
    tab:blue=1f77b4 tab:orange=ff7f0e tab:green=2ca02c tab:red=d62728 tab:purple=9467bd
    tab:brown=8c564b tab:pink=e377c2 tab:gray=7f7f7f tab:olive=bcbd22 tab:cyan=17becf
"""
_MATPLOTLIB_NAMES = dict(pair.split("=") for pair in _MATPLOTLIB_PAIRS.split())
"""These common names of matplotlib's work even where it is not installed."""

# The theme.
_GRAPHVIZ_DEFAULTS = {"color": "black", "fontcolor": "black", "fillcolor": ""}
"""These colours need not be written. Graphviz has no fixed fill, so ours always is."""
_DARK_FILL = "#333333"
_VISIBLE_CONTRAST = 1.3
"""Below this, text is all but invisible. On white, yellow has 1.07 and gold 1.4."""
_EDGE_STRENGTH = 2 / 3
"""An edge's colour lies this far from the page's colour towards black or white."""
_EDGE_STRENGTH_UNDER_LABELS = 0.4
"""Edges are fainter when labels are beside the nodes, since they may cross labels."""
_FILLED_STYLE = re.compile("filled|radial|striped|wedged")


def _from_hexadecimal(digits: str) -> Rgba:
    return tuple(byte / 255 for byte in bytes.fromhex(digits + "ff")[:4])


def _table(pairs: str) -> dict[str, Rgba]:
    split = (pair.split("=") for pair in pairs.split())
    return {name: _from_hexadecimal(digits) for name, digits in split}


def _all_names() -> dict[str, Rgba]:
    shaded = _table(_WITH_SHADES)
    names = shaded | _table(_WITHOUT_SHADES)
    names |= {f"gray{i}": (i / 100, i / 100, i / 100, 1) for i in range(101)}
    names |= {name.replace("gray", "grey"): rgba for name, rgba in names.items()}
    for name, (*rgb, _) in (shaded | _table(_SHADE_HUES)).items():
        for digit, brightness in _SHADE_BRIGHTNESS.items():
            names[name + digit] = (*(brightness * c / max(rgb) for c in rgb), 1)
    return names


NAMED = _all_names()
"""Every colour that Graphviz knows by name."""


def is_scheme(text: str) -> bool:
    """Return whether Graphviz knows this ``colorscheme``."""
    return text.lower() in ("x11", "svg") or _scheme_size(text) > 0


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
    return _as_hexadecimal(channels) if valid else None


@lru_cache(maxsize=1024)
def as_rgba(text: str) -> Rgba | None:
    """Return the channels of a Graphviz colour, or their means for a list of colours.

    Return None for the numbered colours of a Brewer scheme, which are not tabulated.
    """
    found = []
    for part in filter(None, text.lower().split(":")):
        # A part may have a scheme and a share, as in "/svg/navy;0.3".
        name = part.partition(";")[0].rpartition("/")[2].strip()
        if name in NAMED:
            found.append(NAMED[name])
        elif not re.fullmatch(_NUMERIC, name):
            return None
        elif name.startswith("#"):
            found.append(_from_hexadecimal(name[1:]))
        else:
            h, s, v, *alpha = (min(float(x), 1) for x in re.split("[, ]+", name))
            found.append((*colorsys.hsv_to_rgb(h, s, v), *(alpha or [1])))
    return tuple(sum(channel) / len(found) for channel in zip(*found)) or None


@lru_cache(maxsize=1024)
def _from_text(text: str, scheme: str) -> str | None:
    """Translate one colour, or a list with shares such as "red;0.3:blue"."""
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
    """Return one colour as Graphviz needs it, or None if Graphviz has no such."""
    name = text.lower()
    if re.fullmatch(_NUMERIC, name):
        return text
    if re.fullmatch("#[0-9a-f]{3,4}", name):  # Graphviz 2.43 lacks this short form.
        return "#" + "".join(digit * 2 for digit in name[1:])
    if qualified := re.fullmatch(r"/(?:(\w*)/)?(\w+)", name):  # Such as /blues9/3.
        scheme, name = qualified[1] or "", qualified[2]
        return text if _single_colour(name, scheme) == name else None
    size = _scheme_size(scheme)
    if name in NAMED:
        # Under a Brewer scheme, Graphviz finds a name only if it is qualified.
        return "/x11/" + text if size else text
    return text if re.fullmatch("[1-9][0-9]?", name) and int(name) <= size else None


def _scheme_size(scheme: str) -> int:
    """Return how many numbered colours a scheme has."""
    if not re.fullmatch(_BREWER_SCHEMES, scheme.lower()):
        return 0
    return int(re.findall("1[0-2]$|[3-9]$", scheme)[0])


def _from_matplotlib(value: Any) -> str | None:
    if isinstance(value, str) and value.isdecimal():
        return None  # "0" and "1" are far more often cluster numbers than greys.
    if isinstance(value, str) and value in _MATPLOTLIB_NAMES:
        return "#" + _MATPLOTLIB_NAMES[value]
    try:
        from matplotlib.colors import to_rgba

        return _as_hexadecimal(to_rgba(value))
    except (ImportError, TypeError, ValueError):
        return None


def _as_hexadecimal(channels: Any) -> str:
    digits = "".join(f"{round(255 * channel):02x}" for channel in channels)
    return "#" + (digits[:6] if digits[6:] == "ff" else digits)


class Theme:
    """The colours of one drawing, given the user's defaults and the label mode.

    A ``kind`` is "graph", "node" or "edge". The mode says whether the labels are
    "inside" the nodes, "beside" them or "hidden".
    """

    def __init__(self, user_defaults: dict[str, Attributes], mode: str) -> None:
        self._user_defaults, self._mode = user_defaults, mode
        self._bgcolor = user_defaults["graph"].get("bgcolor") or "white"
        self._page = _painted_over(self._bgcolor, WHITE)
        self._foreground = _black_or_white_on(self._page)
        strength = _EDGE_STRENGTH_UNDER_LABELS if mode == "beside" else _EDGE_STRENGTH
        edge = blend((*black_or_white(self._page), strength), self._page)
        self._edge_colour = _as_hexadecimal(edge)
        self._default_colours = {
            kind: self._colours(kind, data) for kind, data in user_defaults.items()
        }

    def defaults(self, kind: str) -> Attributes:
        """Return the user's defaults, completed with our colours.

        Nodes that hold labels are filled, to hide any edges that pass under them.
        """
        filled = kind == "node" and self._mode == "inside"
        data = ({"style": "filled"} if filled else {}) | self._user_defaults[kind]
        colours = self._default_colours[kind]
        return data | _differences(data, colours, _GRAPHVIZ_DEFAULTS)

    def overrides(self, kind: str, data: Attributes) -> Attributes:
        """Return the colours that a node or an edge with this data needs as well."""
        no_text_on_fill = kind == "edge" or self._mode == "hidden"
        if not data or (no_text_on_fill and self._foreground == "black"):
            return {}
        colours = self._colours(kind, self._user_defaults[kind] | data)
        return _differences(data, colours, self._default_colours[kind])

    def _colours(self, kind: str, data: Attributes) -> Attributes:
        """Return all the colours with which an item with this data is drawn."""
        fontcolor = _required_fontcolor(data)
        colours = {"fontcolor": fontcolor or self._foreground}
        if kind == "edge":
            colours["color"] = data.get("color") or self._edge_colour
        elif kind == "node":
            colours["color"] = data.get("color") or self._foreground
            if self._mode == "inside":
                colours |= self._fill_and_text(data, fontcolor)
            elif self._mode == "beside" and self._is_unreadable_on_page(data):
                colours["fontcolor"] = self._foreground
        return colours

    def _fill_and_text(self, node: Attributes, fontcolor: str) -> Attributes:
        """Choose whichever of a node's fill and text colour is unset, or both."""
        fill, style = node.get("fillcolor"), node.get("style")
        if node.get("shape") == "point":
            return {"fillcolor": fill or node.get("color") or self._foreground}
        if not fill and _FILLED_STYLE.search(style or ""):
            fill = node.get("color") or "lightgrey"  # This is Graphviz's own rule.
        fill = fill or self._fill_for_text(node, fontcolor or self._foreground)
        filled = style is None or _FILLED_STYLE.search(style)
        text_is_on_fill = filled and node.get("label") != ""
        behind = _painted_over(fill, self._page) if text_is_on_fill else self._page
        fontcolor = fontcolor or _black_or_white_on(behind)
        return {"fillcolor": fill, "fontcolor": fontcolor}

    def _fill_for_text(self, node: Attributes, fontcolor: str) -> str:
        """Return the fill for a node that has none, given the colour of its text.

        It is the page's colour if the text is clearer on that than on white, or if the
        page is dark and the text's colour is unknown. Nearly white text on a light page
        gets a dark fill, and any other text a white one.
        """
        on_white = _contrast(fontcolor, WHITE)
        on_page = _contrast(fontcolor, self._page)
        unknown = as_rgba(fontcolor) is None or _html_sets(node, "<font[^>]* color")
        dark_page = self._foreground == "white"
        if on_page > max(on_white, _VISIBLE_CONTRAST) or (unknown and dark_page):
            scheme = node.get("colorscheme", "")
            return graphviz_colour(self._bgcolor, scheme) or _DARK_FILL
        return _DARK_FILL if on_white < _VISIBLE_CONTRAST else "white"

    def _is_unreadable_on_page(self, node: Attributes) -> bool:
        """Return whether a label that moves out of its node must change its colour.

        A colour that was chosen for a fill must be readable on the page. One that was
        chosen for the page is respected unless it is invisible.
        """
        fontcolor = node.get("fontcolor")
        if not fontcolor or _html_sets(node, "bgcolor"):
            return False
        if node.get("fillcolor") or _FILLED_STYLE.search(node.get("style", "")):
            return _contrast(fontcolor, self._page) < MIN_CONTRAST
        page = as_rgba(self._bgcolor)
        opaque = page is not None and page[3] == 1
        return opaque and _contrast(fontcolor, self._page) < _VISIBLE_CONTRAST


def _differences(
    data: Attributes, wanted: Attributes, inherited: Attributes
) -> Attributes:
    """Return the wanted attributes that an item neither has nor inherits."""
    return {k: v for k, v in wanted.items() if v != data.get(k, inherited[k])}


def _required_fontcolor(data: Attributes) -> str:
    """Return the text colour that the user has decided, or "" if it is ours to choose.

    An HTML label with its own background was designed for Graphviz's black text.
    """
    return data.get("fontcolor") or ("black" if _html_sets(data, "bgcolor") else "")


def _html_sets(data: Attributes, pattern: str) -> bool:
    """Return whether an HTML label in the data sets an attribute that matches."""
    labels = [value for value in data.values() if type(value) is Html]
    return bool(labels and re.search(rf"(?i){pattern}\s*=", "".join(labels)))


def _black_or_white_on(background: Colour) -> str:
    return "black" if black_or_white(background) == BLACK else "white"


def _painted_over(colour: str, background: Colour) -> Colour:
    """Blend a colour with the background. An unknown colour counts as white."""
    rgba = as_rgba(colour)
    return blend(rgba, background) if rgba else WHITE


def _contrast(colour: str, background: Colour) -> float:
    """Return the contrast ratio. An unknown or transparent colour counts as legible."""
    rgba = as_rgba(colour)
    return contrast_ratio(rgba[:3], background) if rgba and rgba[3] else MIN_CONTRAST
