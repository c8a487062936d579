"""Find the cones again in which an old drawing was made."""

from __future__ import annotations

from math import tau

import numpy as np

from ...._types import Complexes, Floats
from .slots import Cones


class RefittedCones(Cones):
    """Each side of a cone starts midway between the edges that it parts in z.

    If z has the tree in disjoint cones, that gives z back. They fill the circle.
    """

    def _unknowns_near(self, z: Complexes) -> tuple[float, Floats]:
        from scipy.optimize import isotonic_regression

        vector = (z - z[self.tree.parent])[1:]
        # The usual fit is near enough to tell how to unwrap the edges' angles.
        start, x = super()._unknowns_near(z)
        low, width = self._cones(self._slots(self._split(x)[0])[0])
        middle = start + low + width / 2
        angle = middle + np.angle(vector * np.exp(-1j * middle))

        before, after = np.full((2, self.leaves), [[-np.inf], [np.inf]])
        np.maximum.at(before, self.stop - 1, angle)
        np.minimum.at(after, self.first, angle)
        midway = (np.append(before[-1] - tau, before[:-1]) + after) / 2
        sides = isotonic_regression(midway).x
        gaps = np.diff(sides, append=sides[0] + tau) * self.leaves / tau
        gaps = np.maximum(gaps, self.low[: self.leaves])
        slots = self._slots(gaps)[0]
        start = float((sides - np.cumsum(slots) + slots).mean())
        low, width = self._cones(slots)
        place, stretch = (angle - start - low) / width, np.abs(vector) / self.length
        return start, np.concatenate([gaps, place, stretch])
