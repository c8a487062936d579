"""Hold the linear algebra to one thread while a layout runs.

More threads would split sums differently, and the last digit of a sum can change the
drawing. threadpoolctl limits OpenBLAS, MKL and BLIS, but not Apple's Accelerate.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

# The controller sees only the libraries that are loaded when it is made.
import scipy.linalg  # noqa: F401
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)
_lock = threading.RLock()
_limits: list[Any] = []
"""These limits are in force, and each can restore what it found."""


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread, and make other Python threads' layouts wait.

    The limit is process-wide, and each caller restores what it found. So without the
    lock, overlapping calls would lift each other's limit or leave it set.
    """
    with _lock, _controller().limit(limits=1, user_api="blas") as limit:
        _limits.append(limit)
        try:
            yield
        finally:
            _limits.remove(limit)


def _after_fork() -> None:
    """Reset the lock and the BLAS limits after a fork, if another thread held them.

    That thread does not exist in the child process, so it would never release them.
    """
    global _lock
    if _lock.acquire(blocking=False):
        _lock.release()
        return
    _lock = threading.RLock()
    while _limits:
        _limits.pop().restore_original_limits()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
