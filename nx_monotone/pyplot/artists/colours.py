"""Colours that stand out from each other."""

from __future__ import annotations

from typing import Any, TypeAlias

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb, to_rgba

Colour: TypeAlias = tuple[float, float, float]
"""Red, green and blue."""

BLACK, WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
BLUE, PALE_BLUE = to_rgb("#1f78b4"), to_rgb("#a6cee3")
_LEGIBLE = 3
"""The least contrast that WCAG accepts for any text."""


def background(ax: Axes, font_colour: Colour | None) -> Colour:
    """What the drawing lies on. A transparent figure is taken to suit the text."""
    layers = [ax.patch] if ax.axison and ax.get_frame_on() else []
    figure: Any = ax.figure
    while figure is not figure.figure:
        layers.append(figure.patch)
        figure = figure._parent
    colour = ink_on(font_colour or to_rgb(mpl.rcParams["text.color"]))
    for layer in [figure.patch, *reversed(layers)]:
        colour = over(layer.get_facecolor(), colour) if layer.get_visible() else colour
    return colour


def over(top: Any, below: Colour, opacity: float = 1) -> Colour:
    """What shows of a matplotlib colour, which may be translucent, on another."""
    *rgb, alpha = to_rgba(top)
    red, green, blue = (b + alpha * opacity * (t - b) for t, b in zip(rgb, below))
    return red, green, blue


def ink_on(colour: Colour) -> Colour:
    return most_unlike(colour, BLACK, WHITE)


def most_unlike(colour: Colour, *choices: Colour) -> Colour:
    return max(choices, key=lambda choice: _contrast(colour, choice))


def stands_out(a: Colour, b: Colour) -> bool:
    return _contrast(a, b) >= _LEGIBLE


def _contrast(a: Colour, b: Colour) -> float:
    darker, lighter = sorted([_luminance(a), _luminance(b)])
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: Colour) -> float:
    """As WCAG defines it."""
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
