"""Choose colours that stand out from each other, by the contrast ratio of WCAG 2."""

from __future__ import annotations

from typing import Any, TypeAlias

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb, to_rgba

Colour: TypeAlias = tuple[float, float, float]
"""An opaque colour, as red, green and blue from 0 to 1."""

_MIN_CONTRAST = 3
"""This is the lowest contrast ratio that WCAG accepts for any text."""


def background_colour(ax: Axes, font_colour: Colour | None) -> Colour:
    """Return the colour behind a drawing, blended from the figure, subfigures and axes.

    A transparent figure is assumed to be shown on a background that suits the text.
    """
    layers = [ax.patch] if ax.axison and ax.get_frame_on() else []
    figure: Any = ax.figure
    while figure is not figure.figure:
        layers.append(figure.patch)
        figure = figure._parent
    colour = black_or_white(font_colour or to_rgb(mpl.rcParams["text.color"]))
    for layer in [figure.patch, *reversed(layers)]:
        if layer.get_visible():
            colour = blend(layer.get_facecolor(), colour)
    return colour


def blend(top: Any, below: Colour, opacity: float = 1) -> Colour:
    """Return the result of painting a matplotlib colour, with its alpha, on another."""
    *rgb, alpha = to_rgba(top)
    red, green, blue = (b + alpha * opacity * (t - b) for t, b in zip(rgb, below))
    return red, green, blue


def black_or_white(colour: Colour) -> Colour:
    """Return whichever of black and white stands out more from the colour."""
    return most_contrasting(colour, (0.0, 0.0, 0.0), (1.0, 1.0, 1.0))


def most_contrasting(colour: Colour, *choices: Colour) -> Colour:
    return max(choices, key=lambda choice: _contrast_ratio(colour, choice))


def is_legible(text: Colour, behind: Colour) -> bool:
    return _contrast_ratio(text, behind) >= _MIN_CONTRAST


def _contrast_ratio(a: Colour, b: Colour) -> float:
    darker, lighter = sorted([_relative_luminance(a), _relative_luminance(b)])
    return (lighter + 0.05) / (darker + 0.05)


def _relative_luminance(colour: Colour) -> float:
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
