"""Choose colours that stand out from each other.

Colours are compared by the contrast ratio of the Web Content Accessibility Guidelines
(WCAG 2), which runs from 1 for equal colours to 21 for black on white.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

Colour: TypeAlias = tuple[float, float, float]
"""A colour is opaque, and is given by its sRGB red, green and blue from 0 to 1."""

BLACK, WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
MIN_CONTRAST = 3
"""This is WCAG's minimum for large text. Its 4.5 for ordinary text would put a box
behind many labels that can be read well.
"""


def blend(top: Sequence[float], below: Colour) -> Colour:
    """Return the result of painting an RGBA colour on an opaque one."""
    red, green, blue = (b + top[3] * (t - b) for t, b in zip(top, below))
    return red, green, blue


def black_or_white(colour: Colour) -> Colour:
    """Return whichever of black and white stands out more from the colour."""
    return most_contrasting(colour, BLACK, WHITE)


def most_contrasting(colour: Colour, *choices: Colour) -> Colour:
    """Return the choice that stands out most from the colour."""
    return max(choices, key=lambda choice: contrast_ratio(colour, choice))


@lru_cache(maxsize=1024)
def contrast_ratio(a: Colour, b: Colour) -> float:
    """Return the contrast ratio of two colours, in either order."""
    darker, lighter = sorted([_relative_luminance(a), _relative_luminance(b)])
    return (lighter + 0.05) / (darker + 0.05)


def _relative_luminance(colour: Colour) -> float:
    """Return the brightness of a colour from 0 to 1, by the formula of WCAG 2."""
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
