"""How large matplotlib will draw each label, with the caller's text keywords."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text

from ..._types import Complexes
from ..spacing import text_size

_MOST_MEASURED = 600
"""Beyond so many labels, their sizes are estimated from their characters."""
_PER_LABEL = {"font_size": "size", "font_family": "family", "font_weight": "weight"}


class Fonts:
    def __init__(self, ax: Axes, texts: dict[Any, str], kwds: dict[str, Any]) -> None:
        self.texts, self.kwds = texts, kwds
        self._probe = Text(0, 0, "", bbox=kwds.get("bbox"), figure=ax.figure)
        self._per_pixel = 72 / ax.figure.dpi
        self._known: dict[float | None, Complexes] = {}

    def halves(self, font: float | None) -> Complexes:
        """Half the width + i half the height of each, with a little air round it.

        A font of None stands for the caller's ``font_size``.
        """
        if font not in self._known:
            sizes = [self._size(v, text, font) for v, text in self.texts.items()]
            self._known[font] = np.array(sizes) / 2
        return self._known[font]

    def _size(self, v: Any, text: str, font: float | None) -> complex:
        probe = self._probe
        style = {"family": "sans-serif", "weight": "normal", "size": font}
        for keyword, name in _PER_LABEL.items():
            if (value := self.kwds.get(keyword)) is not None:
                style[name] = value[v] if isinstance(value, dict) else value
        for name, value in style.items():
            getattr(probe, f"set_font{name}")(value)
        size = float(probe.get_fontsize())

        if len(self.texts) <= _MOST_MEASURED or "$" in text:
            probe.set_text(text)
            box = probe.get_window_extent()
            extent = complex(box.width, box.height) * self._per_pixel
        else:
            heavy = style["weight"] not in ("normal", "light")
            extent = (
                complex(*text_size(text, f"{style['family']}{' bold' * heavy}")) * size
            )
        frame = 0 if probe.get_bbox_patch() is None else max(9, 0.7 * size + 1)
        return 1.02 * extent + (0.35 + 0.12j) * size + frame * (1 + 1j)
