"""The labels of a drawing: their sizes in each font, and which fit in their nodes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nx_monotone._types import Bools, Complexes, Floats, Ints

FONTS = 12, 11, 10, 9, 8, 7.5, 7, 6.5, 6, 5.5, 5, 4.5, 4
_EASY_FONT, _LEAST_HELD = 6, 5
"""The smallest that are worth it to get most labels, and the rest, into their nodes."""
_LARGEST_ON_EDGE = 10
"""As in networkx."""
_BOX_AIR, _LEAST_BOX_AIR = 0.8, 9
"""What a ``bbox`` adds, in units of the font or in points: matplotlib has both ways."""
_SHORT = 2.1
"""The width of about three characters, in units of the font."""
_LEAST_HOLDER = 8.5
"""The diameter of the smallest node that a short label can be said to sit in."""
_BLANK, _FILLED = 0.25j, 0.95
"""The part of a text's height that has no ink at its corners, and the share of its
node's diameter that the rest may take."""
_USUAL = 0.25
"""The share of the labels in nodes that get a smaller font than the others."""


class Labels(NamedTuple):
    """An entry for each, the most important first."""

    node: Ints
    edge: Ints
    """The index of what it names, and -1 in the other."""
    own_font: Floats
    """The caller's font size, or NaN."""
    boxed: Bools
    """Whether it has a box of its own, and so can stand for its node."""
    shape: Complexes
    """Its width + i height, in units of its font."""
    measure: Callable[[int, float], complex]
    """The room that one label needs in one font, in points."""
    number: Ints
    """What `measure` knows it by."""

    def only(self, chosen: Bools | Ints) -> Labels:
        columns: list[Any] = [
            c[chosen] if isinstance(c, np.ndarray) else c for c in self
        ]
        return Labels(*columns)

    def halves(self, fonts: Floats) -> Complexes:
        """Half the size of each, with its box."""
        sizes = np.array(list(map(self.measure, self.number.tolist(), fonts.tolist())))
        frames = self.boxed * np.maximum(_BOX_AIR * fonts, _LEAST_BOX_AIR)
        halves: Complexes = (sizes + frames * (1 + 1j)) / 2
        return halves

    def fitting_fonts(self, diameters: Floats) -> Floats:
        """For each, the font in which it just fits in its node."""
        fonts: Floats = self._font_by_diameter * self._holders(diameters)
        return fonts

    def held(self, diameters: Floats, *, long_too: bool) -> Bools:
        """Which are to sit in nodes of these sizes. None are, unless most can well."""
        holders, fitting = self._holders(diameters), self.fitting_fonts(diameters)
        well = self._short & (holders >= _LEAST_HOLDER)
        well |= long_too & (fitting >= _EASY_FONT)
        barely = (self._short & (holders > 0)) | (long_too & (fitting >= _LEAST_HELD))
        held: Bools = barely & (2 * well.sum() > (self.node >= 0).sum())
        return held

    def holding_diameter(self, held: Bools) -> float:
        """Of nodes that hold these in the largest font."""
        return float(FONTS[0] / self._font_by_diameter[held].min())

    def fonts(
        self, font: float, diameters: Floats, held: Bools
    ) -> tuple[Floats, Bools]:
        """The font of each, and whether it would rather sit in its node.

        Those that are ``held`` get a smaller font in order to sit there.
        """
        fitting = self.fitting_fonts(diameters)
        fonts = np.where(self.node < 0, min(font, _LARGEST_ON_EDGE), float(font))
        if (shrinks := held & ~self.boxed).any():
            # Most get one font, so that the shortest do not look more important.
            ratio = np.quantile(self._font_by_diameter[shrinks], _USUAL)
            usual = np.maximum(ratio * self._holders(diameters), _EASY_FONT)
            own = np.where(self._short, np.maximum(fitting, _EASY_FONT), fitting)
            fonts[shrinks] = np.minimum(font, _rounded_down(np.minimum(usual, own)))[
                shrinks
            ]
        fonts = np.where(np.isnan(self.own_font), fonts, self.own_font)
        return fonts, held | self.boxed | (fonts <= fitting)

    def _holders(self, diameters: Floats) -> Floats:
        return np.where(self.node >= 0, diameters[self.node], 0)

    @property
    def _short(self) -> Bools:
        return (self.shape.real <= _SHORT) & (self.shape.imag <= _SHORT)

    @property
    def _font_by_diameter(self) -> Floats:
        ratio: Floats = _FILLED / np.abs(self.shape - _BLANK)
        return ratio


def _rounded_down(fonts: Floats) -> Floats:
    rising = np.array(FONTS[::-1])
    rounded: Floats = rising[np.searchsorted(rising[1:], fonts, side="right")]
    return rounded
