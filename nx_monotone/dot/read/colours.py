"""Colours as Graphviz spells them, from its own names and from matplotlib's."""

from __future__ import annotations

import colorsys
import re
from functools import lru_cache
from typing import Any

import numpy as np

from nx_monotone.dot.read.colour_names import NAMED, Rgba, from_hexadecimal

_BREWER = r"""(?x) (?:accent|dark2|pastel2|set2) [3-8]
    | (?:blues|bugn|bupu|gnbu|greens|greys|oranges|orrd|pastel1|pubugn|pubu|purd
        |purples|rdpu|reds|set1|ylgnbu|ylgn|ylorbr|ylorrd) [3-9]
    | (?:brbg|piyg|prgn|puor|rdbu|rdgy|rdylbu|rdylgn|spectral) (?:[3-9]|10|11)
    | (?:paired|set3) (?:[3-9]|1[0-2])"""
"""Each scheme ends in the number of its colours."""
_SHARES_SLACK = 1e-5
"""By how much Graphviz lets the shares in a list of colours exceed 1."""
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
    return text.lower() in ("x11", "svg") or _scheme_size(text) > 0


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
    return as_hexadecimal(channels) if valid else None


@lru_cache(maxsize=1024)
def as_rgba(text: str) -> Rgba | None:
    """Of Graphviz's text; of a list, the mean. None for a Brewer scheme's colours."""
    found = []
    for part in filter(None, text.lower().split(":")):
        name = part.partition(";")[0].rpartition("/")[2].strip()
        if name in NAMED:
            found.append(NAMED[name])
        elif not re.fullmatch(_NUMERIC, name):
            return None
        elif name.startswith("#"):
            found.append(from_hexadecimal(name[1:]))
        else:
            h, s, v, *alpha = (min(float(x), 1) for x in re.split("[, ]+", name))
            found.append((*colorsys.hsv_to_rgb(h, s, v), *(alpha or [1])))
    return tuple(sum(channel) / len(found) for channel in zip(*found)) or None


@lru_cache(maxsize=1024)
def _from_text(text: str, scheme: str) -> str | None:
    """One colour, or a list such as "red;0.3:blue"."""
    parts, total = [], 0.0
    for part in text.split(":"):
        name, semicolon, share = part.partition(";")
        known = _known(name.strip(), scheme) if name else ""
        if known is None or not re.fullmatch(r"|0?\.\d+|[01]\.?0*", share):
            return _from_matplotlib(text)
        parts.append(known + semicolon + share)
        total += float(share or 0)
    return ":".join(parts) if total <= 1 + _SHARES_SLACK else None


def _known(text: str, scheme: str) -> str | None:
    name = text.lower()
    if re.fullmatch(_NUMERIC, name):
        return text
    if re.fullmatch("#[0-9a-f]{3,4}", name):  # Too new for Graphviz 2.43.
        return "#" + "".join(digit * 2 for digit in name[1:])
    if own := re.fullmatch(r"/(?:(\w*)/)?(\w+)", name):
        return text if _known(own[2], own[1] or "") == own[2] else None
    size = _scheme_size(scheme)
    if name in NAMED:
        return "/x11/" + text if size else text
    return text if re.fullmatch("[1-9][0-9]?", name) and int(name) <= size else None


def _scheme_size(scheme: str) -> int:
    """How many numbered colours it has."""
    if not re.fullmatch(_BREWER, scheme.lower()):
        return 0
    return int(re.findall("1[0-2]$|[3-9]$", scheme)[0])


def _from_matplotlib(value: Any) -> str | None:
    if isinstance(value, str) and value.isdecimal():
        return None  # A cluster's number, far more often than black or white.
    if isinstance(value, str) and value in _COMMON:
        return "#" + _COMMON[value]
    try:
        from matplotlib.colors import to_rgba

        return as_hexadecimal(to_rgba(value))
    except (ImportError, TypeError, ValueError):
        return None


def as_hexadecimal(channels: Any) -> str:
    digits = "".join(f"{round(255 * channel):02x}" for channel in channels)
    return "#" + (digits[:6] if digits[6:] == "ff" else digits)
