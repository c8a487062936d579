"""Single values as pandas, numpy and file readers give them."""

from __future__ import annotations

from numbers import Number
from typing import Any

import numpy as np

_MISSING_TYPES = {"NoneType", "NAType", "NaTType", "MaskedConstant"}
"""By name, so that pandas need not be imported."""


def is_missing(value: Any) -> bool:
    """Whether it is None, a NaN, or pandas' or numpy's mark for no value."""
    if isinstance(value, Number | np.generic):
        return bool(value != value)
    return type(value).__name__ in _MISSING_TYPES


def parse_number(text: str) -> float:
    """A number written as text, perhaps in the quotes that pydot leaves on."""
    return float(text.strip().strip('"'))


def given_labels(labels: Any) -> dict[Any, str]:
    """The texts of a dict or a pandas Series, without those that are missing."""
    if not hasattr(labels, "items"):
        kind = type(labels).__name__
        raise TypeError(f"labels must be a dict from node to text, not {kind}")
    return {v: str(text) for v, text in labels.items() if not is_missing(text)}
