"""Read single values as pandas, numpy and file readers produce them, and quote them."""

from __future__ import annotations

import re
import reprlib
from numbers import Number
from typing import Any

import numpy as np

_MISSING_TYPES = {"NoneType", "NAType", "NaTType", "MaskedConstant"}
"""These types mark a missing value. They are named so that pandas is not imported."""

_REPR = reprlib.Repr()
_REPR.maxlevel = _REPR.maxdict = 2
_REPR.maxstring = _REPR.maxother = 60


def short_repr(value: Any) -> str:
    """Return the repr of a value for a message: abbreviated, and on one line."""
    return re.sub(r"\n\s*", " ", _REPR.repr(value))


def is_missing(value: Any) -> bool:
    """Return whether a value is None, NaN, or pandas' or numpy's mark for no value."""
    if isinstance(value, Number | np.generic):
        return bool(value != value)
    return type(value).__name__ in _MISSING_TYPES


def parse_number(text: str) -> float:
    """Parse a number written as text, perhaps in the quotes that pydot leaves on."""
    return float(text.strip().strip('"'))


def read_labels(labels: Any) -> dict[Any, str]:
    """Return the texts of a dict or a pandas Series, without the missing ones."""
    if not hasattr(labels, "items"):
        kind = type(labels).__name__
        raise TypeError(f"labels must be a dict from node to text, not {kind}")
    return {v: str(text) for v, text in labels.items() if not is_missing(text)}
