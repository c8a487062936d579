"""The properties that we chose, and may choose anew until the caller changes them."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist


class Defaults:
    def __init__(self) -> None:
        self._chosen: dict[tuple[Artist, str], Any] = {}

    def claim(self, artist: Artist, *names: str) -> None:
        for name in names:
            self._chosen[artist, name] = np.array(_get(artist, name))

    def is_ours(self, artist: Artist, name: str) -> bool:
        chosen = self._chosen.get((artist, name))
        return chosen is not None and np.array_equal(chosen, _get(artist, name))

    def update(self, artist: Artist, **values: Any) -> None:
        for name, value in values.items():
            if self.is_ours(artist, name):
                getattr(artist, f"set_{name}")(value)
                self.claim(artist, name)

    def recolour(self, artist: Artist, name: str, rgb: Any) -> None:
        """It stays as translucent as it was."""
        if self.is_ours(artist, name):
            rgba = np.array(_get(artist, name))
            rgba[..., :3] = rgb
            self.update(artist, **{name: rgba})


def _get(artist: Artist, name: str) -> Any:
    return getattr(artist, f"get_{name}")()
