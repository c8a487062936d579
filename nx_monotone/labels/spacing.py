"""How much room a drawing leaves for its nodes, and how much a text takes."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from unicodedata import combining, east_asian_width, normalize

import numpy as np

from nx_monotone._types import Floats
from nx_monotone.geometry.points import as_complex

_SAMPLE = 101
_WIDTHS = {
    character: width
    for width, characters in {
        0.30: "'ijlIJ",
        0.35: " ,./:;\\|f",
        0.41: "-()[]t!r",
        0.55: '"*_`sz?cL',
        0.62: "FkvxyPTYaoe",
        0.65: "ESbdghnpqu$0123456789{}",
        0.70: "KAVBRXZC",
        0.79: "UHNDG&OQ",
        0.86: "w#+<=>^~M",
    }.items()
    for character in characters
}
"""Of DejaVu Sans, the widest font that commonly stands in for Helvetica."""


def typical_gap(xy: Floats) -> float:
    """The distance within which a quarter of the nodes have another, from a sample.

    Nodes so close that no picture would part them count as one. It is infinite if
    there are no others.
    """
    points = np.unique(as_complex(xy))  # Sorted, so the nodes' order cannot matter.
    if len(points) < 2:
        return math.inf
    merged = np.ptp(xy, axis=0).max() / (20 * math.sqrt(len(points)))
    # Steps of the golden ratio spread the sample without following any period.
    picks = (np.arange(_SAMPLE) * 0.6180339887 % 1 * len(points)).astype(int)
    gaps = []
    for point in points[picks] if len(points) > _SAMPLE else points:
        distance = np.abs(points - point)
        gaps.append(float(distance.min(where=distance > merged, initial=math.inf)))
    return sorted(gaps)[len(gaps) // 4]


def text_size(text: str, face: str = "") -> tuple[float, float]:
    """A width and height that text rarely exceeds, in units of the font size."""
    lines = text.split("\n")
    least, factor = _face(face)
    width = max(sum(max(_width(c), least) for c in line) for line in lines)
    return factor * width, 1.25 * len(lines)


@lru_cache
def _face(face: str) -> tuple[float, float]:
    """The least width of a character, and a factor that also allows for hinting."""
    fixed = re.search("mono|courier|consol", face, re.IGNORECASE)
    return 0.62 if fixed else 0, 1.2 if "bold" in face.lower() else 1.05


@lru_cache(maxsize=4096)
def _width(character: str) -> float:
    base = normalize("NFD", character)[0]
    if base in _WIDTHS or combining(base):
        return _WIDTHS.get(base, 0)
    if east_asian_width(base) in "WF":
        return 1.15
    return 0.72 if base.islower() and not base.isascii() else 1
