"""How much room a drawing in floats must leave for rounding."""

from __future__ import annotations

from typing import TypeVar

from .._types import Floats

Angle = TypeVar("Angle", float, Floats)

_SHARE = 1e-13
"""Of a drawing's extent. The 15 digits of DOT lose 5e-15 of it, and summing, packing
and scaling a few times 1e-16 each; the rest is to spare."""


def rounding_error(extent: float) -> float:
    """A bound on how far a point moves on its way to the caller, or into a file."""
    return _SHARE * extent


def least_length(error: float, margin: Angle) -> Angle:
    """Of an edge that may turn by ``margin`` radians if its ends move by ``error``."""
    return error / margin
