"""Estimate the distance between close nodes, and the size of a text.

Text is measured from a table of character widths, so that no font has to be loaded.
"""

from __future__ import annotations

import math
import re
from functools import lru_cache
from unicodedata import combining, east_asian_width, normalize

import numpy as np

from nx_monotone._types import Floats
from nx_monotone.geometry.points import as_complex

_SAMPLE_SIZE = 101
"""The number of nodes whose nearest neighbour is measured, each against all nodes."""
_COINCIDENT_FRACTION = 1 / 20
"""Nodes count as one if they are closer than this fraction of an even grid's spacing.
Otherwise a few pairs that no picture could separate would shrink every node."""
_GOLDEN_FRACTION = 0.6180339887
"""Multiples of this, modulo 1, spread evenly and follow no period of the drawing."""
_LINE_HEIGHT = 1.25
_FIXED_WIDTH = 0.62
"""The width of a character in a monospaced font. Like those below, it is in ems."""
_EAST_ASIAN_WIDTH = 1.15
_LOWER_CASE_WIDTH = 0.72
"""The width of lower-case letters of other alphabets. Other characters count 1 em."""
_REGULAR_FACTOR = 1.05
"""Widths are multiplied by this, since hinting can make text wider."""
_BOLD_FACTOR = 1.2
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
"""These are widths in DejaVu Sans, the widest common substitute for Helvetica."""


def typical_gap(xy: Floats) -> float:
    """Return the lower quartile of the distances from nodes to their nearest ones.

    ``xy`` has shape (n, 2). Large drawings are sampled. Nodes that all but coincide
    count as one, and the result is infinite if that leaves only one.
    """
    points = np.unique(as_complex(xy))  # Sorted, so the nodes' order cannot matter.
    if len(points) < 2:
        return math.inf
    grid_spacing = np.ptp(xy, axis=0).max() / math.sqrt(len(points))
    coincident = _COINCIDENT_FRACTION * grid_spacing
    picks = (np.arange(_SAMPLE_SIZE) * _GOLDEN_FRACTION % 1 * len(points)).astype(int)
    gaps = []
    for point in points[picks] if len(points) > _SAMPLE_SIZE else points:
        distance = np.abs(points - point)
        gaps.append(float(distance.min(where=distance > coincident, initial=math.inf)))
    return sorted(gaps)[len(gaps) // 4]


def text_size(text: str, face: str = "") -> tuple[float, float]:
    """Return a width and height, in ems, that the text in this font rarely exceeds."""
    lines = text.split("\n")
    min_width, factor = _face_metrics(face)
    width = max(sum(max(_width(c), min_width) for c in line) for line in lines)
    return factor * width, _LINE_HEIGHT * len(lines)


@lru_cache
def _face_metrics(face: str) -> tuple[float, float]:
    """Return the least width of a character in a font, and a factor for all widths."""
    fixed = re.search("mono|courier|consol", face, re.IGNORECASE)
    factor = _BOLD_FACTOR if "bold" in face.lower() else _REGULAR_FACTOR
    return _FIXED_WIDTH if fixed else 0, factor


@lru_cache(maxsize=4096)
def _width(character: str) -> float:
    base = normalize("NFD", character)[0]  # An accent adds no width.
    if base in _WIDTHS or combining(base):
        return _WIDTHS.get(base, 0)
    if east_asian_width(base) in "WF":
        return _EAST_ASIAN_WIDTH
    return _LOWER_CASE_WIDTH if base.islower() and not base.isascii() else 1
