"""The rectangles that are already on the page, and which of them a new one covers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._types import Bools, Complexes, Floats

LINE, NODE, TEXT = np.eye(3)
"""The kinds of thing on a board, as what each adds to a count."""


class Rectangles(NamedTuple):
    """A segment is a rectangle without height."""

    centre: Complexes
    axis: Complexes
    """A unit vector along the width."""
    half: Complexes
    """Half the width, plus i times half the height."""

    @classmethod
    def upright(cls, centre: Complexes, half: Complexes) -> Rectangles:
        return cls(centre, np.ones_like(centre), half + np.zeros_like(centre))

    @classmethod
    def segments(cls, a: Complexes, b: Complexes) -> Rectangles:
        return cls((a + b) / 2, np.exp(1j * np.angle(b - a)), np.abs(b - a) / 2 + 0j)

    def reach(self) -> Complexes:
        """Half the size of the upright box round each."""
        return _reach(self.half, self.axis)


class Board:
    def __init__(self, capacity: int) -> None:
        self._rows = np.zeros((4, capacity), dtype=np.complex128)
        self._kind = np.zeros((capacity, 3))
        self.count = 0

    def add(self, items: Rectangles, kind: Floats) -> None:
        place = slice(self.count, self.count + len(items.centre))
        self._rows[:, place], self._kind[place] = [*items, items.reach()], kind
        self.count = place.stop

    def set_kind(self, item: int, kind: Floats) -> None:
        self._kind[item] = kind

    def covered(self, spots: Rectangles) -> Floats:
        """Three rows: how many lines, nodes and texts each spot covers."""
        middle = spots.centre.mean()
        around = _folded(spots.centre - middle) + spots.reach()
        centre, _, _, reach = rows = self._rows[:, : self.count]
        window = complex(around.real.max(), around.imag.max())
        near = np.flatnonzero(_within(centre - middle, reach + window))
        centre, axis, half, _ = rows[:, near]

        # Two rectangles overlap unless the direction of one of their sides parts them.
        apart = centre - spots.centre[:, None]
        own_axis, own_half = spots.axis[:, None], spots.half[:, None]
        turn = axis * own_axis.conj()
        covered = _within(apart * own_axis.conj(), own_half + _reach(half, turn))
        covered &= _within(apart * axis.conj(), half + _reach(own_half, turn))
        total: Floats = (covered @ self._kind[near]).T
        return total


def _reach(half: Complexes, axis: Complexes) -> Complexes:
    reach: Complexes = half * np.abs(axis.real) + 1j * half.conj() * np.abs(axis.imag)
    return reach


def _folded(z: Complexes) -> Complexes:
    folded: Complexes = np.abs(z.real) + 1j * np.abs(z.imag)
    return folded


def _within(z: Complexes, half: Complexes) -> Bools:
    return (np.abs(z.real) < half.real) & (np.abs(z.imag) < half.imag)
