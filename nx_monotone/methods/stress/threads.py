"""Keep the linear algebra on one thread.

Threads split sums differently, and the search would make another drawing of the last
digit. They also gain nothing on matrices this small, and numpy's fight with scipy's.
"""

from __future__ import annotations

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import scipy.linalg  # noqa: F401  The controller sees only the libraries already loaded.
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[Any]:
    limit: AbstractContextManager[Any] = _controller().limit(limits=1, user_api="blas")
    return limit
