"""How large matplotlib draws a text, whatever the figure's backend and resolution."""

from __future__ import annotations

from functools import lru_cache

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont

_DPI = 100
"""matplotlib's default. At this resolution, hinting widens some small texts by 14%."""
_UNHINTED = 100
"""A font size at which hinting makes no difference."""
_AIR, _HINTED_AIR = 0.35 + 0.12j, 0.3 + 0.02j
"""In units of the font. A hinted height is rounded up to pixels, which is air too."""


_TEX_FONT = 12


def ruler(face: FontProperties, usetex: bool, parse_math: bool) -> Ruler:
    settings = (
        findfont(face),
        mpl.rcParams["text.hinting"],
        mpl.rcParams["text.latex.preamble"],
    )
    return _shared_ruler(face, usetex, parse_math, settings)


@lru_cache(maxsize=16)
def _shared_ruler(
    face: FontProperties, usetex: bool, parse_math: bool, settings: object
) -> Ruler:
    return Ruler(face, usetex, parse_math)


class Ruler:
    """For one font face. Sizes are a width + i height, in points."""

    def __init__(self, face: FontProperties, usetex: bool, parse_math: bool) -> None:
        figure = FigureCanvasAgg(Figure((1, 1), _DPI)).figure
        self._probe = figure.text(
            0, 0, "", fontproperties=face, usetex=usetex, parse_math=parse_math
        )
        self._known: dict[tuple[str, float], complex] = {}

    def shape(self, text: str) -> complex:
        """In units of the font size."""
        font = _TEX_FONT if self._probe.get_usetex() else _UNHINTED
        return self._hinted(text, font) / font

    def size(self, text: str, font: float) -> complex:
        """With a little air, in pixels and in vector formats."""
        a = self._hinted(text, font) + _HINTED_AIR * font
        b = (self.shape(text) + _AIR) * font
        return complex(max(a.real, b.real), max(a.imag, b.imag))

    def _hinted(self, text: str, font: float) -> complex:
        """Plain text is summed from its characters, since measuring is slow."""
        plain = text.isascii() and text.isprintable() and "$" not in text
        if self._probe.get_usetex():
            size = self._measured(text, _TEX_FONT)
            frame, reference = (self._measured("lp", f) for f in (font, _TEX_FONT))
            return complex(
                size.real * frame.real / reference.real, size.imag * font / _TEX_FONT
            )
        if not plain:
            return self._measured(text, font)
        frame = self._measured("lp", font)
        width = sum(self._measured(f"l{c}p", font).real - frame.real for c in text)
        return complex(width, frame.imag)

    def _measured(self, text: str, font: float) -> complex:
        if (text, font) not in self._known:
            self._probe.set_text(text)
            self._probe.set_fontsize(font)
            pixels = complex(*self._probe.get_window_extent().size)
            self._known[text, font] = pixels * 72 / _DPI
        return self._known[text, font]
