"""Colours as Graphviz spells them, from its own names and from matplotlib's."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import numpy as np

_WITH_SHADES = """
    antiquewhite aquamarine azure bisque blue brown burlywood cadetblue chartreuse
    chocolate coral cornsilk cyan darkgoldenrod darkolivegreen darkorange darkorchid
    darkseagreen darkslategray deeppink deepskyblue dodgerblue firebrick gold goldenrod
    green honeydew hotpink indianred ivory khaki lavenderblush lemonchiffon lightblue
    lightcyan lightgoldenrod lightpink lightsalmon lightskyblue lightsteelblue
    lightyellow magenta maroon mediumorchid mediumpurple mistyrose navajowhite olivedrab
    orange orangered orchid palegreen paleturquoise palevioletred peachpuff pink plum
    purple red rosybrown royalblue salmon seagreen seashell sienna skyblue slateblue
    slategray snow springgreen steelblue tan thistle tomato turquoise violetred wheat
    yellow
"""
_WITHOUT_SHADES = """
    aliceblue aqua beige black blanchedalmond blueviolet cornflowerblue crimson darkblue
    darkcyan darkgr[ae]y darkgreen darkkhaki darkmagenta darkred darksalmon
    darkslateblue darkslategrey darkturquoise darkviolet dimgr[ae]y floralwhite
    forestgreen fuchsia gainsboro ghostwhite greenyellow indigo invis lavender lawngreen
    lightcoral lightgoldenrodyellow lightgr[ae]y lightgreen lightseagreen lightslateblue
    lightslategr[ae]y lime limegreen linen mediumaquamarine mediumblue mediumseagreen
    mediumslateblue mediumspringgreen mediumturquoise mediumvioletred midnightblue
    mintcream moccasin navy navyblue none oldlace olive palegoldenrod papayawhip peru
    powderblue rebeccapurple saddlebrown sandybrown silver slategrey teal transparent
    violet white whitesmoke yellowgreen (web|x11)(gr[ae]y|green|maroon|purple)
    gr[ae]y(100|[1-9]?[0-9])?
"""
_NAME = f"({'|'.join(_WITH_SHADES.split())})[1-4]?|{'|'.join(_WITHOUT_SHADES.split())}"
_BREWER = """(?x: accent|blues|brbg|bugn|bupu|dark2|gnbu|greens|greys|oranges|orrd
    |paired|pastel[12]|piyg|prgn|pubugn|pubu|puor|purd|purples|rdbu|rdgy|rdpu|rdylbu
    |rdylgn|reds|set[123]|spectral|ylgnbu|ylgn|ylorbr|ylorrd)([3-9]|1[0-2])"""
_FRACTION = r"(\d+\.?\d*|\.\d+)"
_NUMERIC = rf"#( ?[0-9a-f]{{2}}){{3,4}}|{_FRACTION}([, ]+{_FRACTION}){{2,3}}"
_COMMON_PAIRS = """
    b=0000ff g=008000 r=ff0000 c=00bfbf m=bf00bf y=bfbf00 k=000000 w=ffffff
    tab:blue=1f77b4 tab:orange=ff7f0e tab:green=2ca02c tab:red=d62728 tab:purple=9467bd
    tab:brown=8c564b tab:pink=e377c2 tab:gray=7f7f7f tab:olive=bcbd22 tab:cyan=17becf
"""
_COMMON = dict(pair.split("=") for pair in _COMMON_PAIRS.split())
"""matplotlib's commonest names, which work even where it is not installed."""


def is_scheme(text: str) -> bool:
    return bool(re.fullmatch(f"x11|svg|{_BREWER}", text.lower()))


def colour(value: Any, scheme: str) -> str | None:
    """Graphviz's text for a colour under this ``colorscheme``; None if it is none."""
    if isinstance(value, str):
        return _from_text(value, scheme)
    if not np.iterable(value):  # At best an index into the scheme.
        index = str(value).removesuffix(".0")
        return _known(index, scheme) if index.isdecimal() else None
    try:
        if len(tuple(value)) == 2:  # matplotlib's (colour, alpha)
            return _from_matplotlib(tuple(value))
        channels = np.array(value, dtype=np.float64).ravel()
    except (TypeError, ValueError, OverflowError):
        return None
    valid = len(channels) in (3, 4) and ((channels >= 0) & (channels <= 1)).all()
    return _hexadecimal(channels) if valid else None


@lru_cache(maxsize=1024)
def _from_text(text: str, scheme: str) -> str | None:
    """One colour, or a list such as "red;0.3:blue"."""
    parts = []
    for part in text.split(":"):
        name, semicolon, share = part.partition(";")
        known = _known(name.strip(), scheme) if name else ""
        if known is None or not re.fullmatch(r"|0?\.\d+|[01]\.?0*", share):
            return _from_matplotlib(text)
        parts.append(known + semicolon + share)
    return ":".join(parts)


def _known(text: str, scheme: str) -> str | None:
    name = text.lower()
    if re.fullmatch(_NUMERIC, name):
        return text
    if re.fullmatch("#[0-9a-f]{3,4}", name):  # Too new for Graphviz 2.43.
        return "#" + "".join(digit * 2 for digit in name[1:])
    if own := re.fullmatch(r"/(?:(\w*)/)?(\w+)", name):
        return text if _known(own[2], own[1] or "") == own[2] else None
    brewer = re.fullmatch(_BREWER, scheme.lower())
    if re.fullmatch(_NAME, name):
        return "/x11/" + text if brewer else text
    listed = brewer and re.fullmatch("[1-9][0-9]?", name)
    return text if brewer and listed and int(name) <= int(brewer[1]) else None


def _from_matplotlib(value: Any) -> str | None:
    if isinstance(value, str) and value.isdecimal():
        return None  # A cluster's number, far more often than black or white.
    if isinstance(value, str) and value in _COMMON:
        return "#" + _COMMON[value]
    try:
        from matplotlib.colors import to_rgba

        return _hexadecimal(to_rgba(value))
    except (ImportError, TypeError, ValueError):
        return None


def _hexadecimal(channels: Any) -> str:
    digits = "".join(f"{round(255 * channel):02x}" for channel in channels)
    return "#" + (digits[:6] if digits[6:] == "ff" else digits)
