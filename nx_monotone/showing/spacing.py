"""How much room a drawing leaves for its nodes and their labels."""

from __future__ import annotations

import math
from unicodedata import east_asian_width

import numpy as np

from .._types import Floats

_SAMPLE = 101


def typical_gap(xy: Floats) -> float:
    """The distance within which a quarter of the nodes have another, from a sample.

    Nodes on the same point do not count. It is infinite if there are no others.
    """
    points = xy[:, 0] + 1j * xy[:, 1]
    # Steps of the golden ratio spread the sample without following any period.
    picks = np.unique((np.arange(_SAMPLE) * 0.6180339887 % 1 * len(xy)).astype(int))
    gaps = []
    for point in points[picks] if len(xy) > _SAMPLE else points:
        distance = np.abs(points - point)
        gaps.append(float(distance.min(where=distance > 0, initial=math.inf)))
    return sorted(gaps)[len(gaps) // 4] if gaps else math.inf


def separating_scale(xy: Floats, boxes: Floats, limit: float) -> float:
    """The least factor for ``xy`` that keeps boxes centred on the points apart.

    The search stops early, with a value above ``limit``, if that is exceeded.
    Boxes on the same point cannot be parted and do not count.
    """
    if len(xy) < 2:
        return 0
    axis = int(np.ptp(xy, axis=0).argmax())
    order = np.argsort(xy[:, axis])
    xy, boxes = xy[order], boxes[order]
    widest = boxes[:, axis].max()
    scale = 0.0
    for step in range(1, len(xy)):
        apart = np.abs(xy[step:] - xy[:-step])
        if scale > limit or apart[:, axis].min() * scale >= widest:
            break
        with np.errstate(divide="ignore", over="ignore"):
            needed = ((boxes[step:] + boxes[:-step]) / 2 / apart).min(axis=1)
        scale = float(needed.max(where=apart.any(axis=1), initial=scale))
    return scale


def text_size(text: str) -> tuple[float, float]:
    """A generous width and height of text, in units of the font size."""
    lines = text.split("\n")
    return max(sum(map(_width, line)) for line in lines), 1.25 * len(lines)


def _width(character: str) -> float:
    if character in " ,.:;'!|()[]fijlrt":
        return 0.42
    if character in "MWmw@%\t" or east_asian_width(character) in "WFA":
        return 1.05
    return 0.66 if character.islower() or character.isdigit() else 0.85
