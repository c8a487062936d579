"""Issue warnings in the package's own category."""

from __future__ import annotations

import inspect
import os
import warnings

_PACKAGE = os.path.dirname(__file__) + os.sep


class MonotoneWarning(UserWarning):
    """The category of every warning that nx-monotone issues.

    A warning means that there is a result, but that it is not quite what was asked
    for. Filter on this class to silence such warnings or to make them errors.

    See Also
    --------
    warnings.filterwarnings : Choose what happens to a category of warnings.

    Examples
    --------
    >>> import warnings
    >>> from nx_monotone import monotone_layout
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", MonotoneWarning)
    ...     pos = monotone_layout(nx.path_graph(3), "radial", weight="km")
    """


def warn(message: str) -> None:
    """Issue a `MonotoneWarning` that points at the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MonotoneWarning, stacklevel=level)
