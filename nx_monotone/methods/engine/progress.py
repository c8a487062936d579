"""Report the progress of a layout on a tqdm bar and to the logger ``nx_monotone``.

Each component gets a share of the bar in proportion to its nodes. How long its search
will take is not known in advance, so the bar approaches the end of that share as work
is done, and shows no estimate of the remaining time.
"""

from __future__ import annotations

import logging
import math
import sys
import threading
import time
import warnings
from typing import Any

_LOGGER = logging.getLogger("nx_monotone")
_MIN_LOGGED_NODES = 300
"""Smaller components are laid out so quickly that logging them would only add noise."""
_DELAY = 2.0
"""With ``progress=None``, a terminal or notebook gets the bar after so many seconds."""
_TICKS_TO_HALFWAY = 500
"""After this many ticks, the bar has covered half of the current component's share."""
_FORMAT = "monotone layout: {percentage:3.0f}%|{bar}| {desc:44}"
"""A notebook puts its widget in place of "{bar}", but only if that has no width. So the
status is padded instead, which keeps the bar on a terminal from changing its length.
"""


class Progress:
    """Track the progress of one call, over all its components.

    If ``show`` is True, the bar appears at once, and if it is False, never. With None
    it appears after a delay, and only on a terminal or in a notebook. Call `close` when
    the layout ends, also on an exception, to erase the bar.
    """

    def __init__(self, total_nodes: int = 0, show: bool | None = False) -> None:
        self._total_nodes = total_nodes
        self._finished_nodes = self._current_nodes = self._ticks = 0
        self._status = ""
        self._bar: Any = None
        if sys.stderr is None:  # A program without a console has nowhere to show it.
            self._show_at = math.inf
        elif show is None and _is_interactive(sys.stderr):
            self._show_at = time.monotonic() + _DELAY
        else:
            self._show_at = -math.inf if show else math.inf

    def start_component(self, nodes: int) -> None:
        self._finished_nodes += self._current_nodes
        self._current_nodes, self._ticks = nodes, 0
        self._status = f"{nodes:,} nodes"
        self.tick()

    def report(self, status: str) -> None:
        """Say what the search is doing to the current component."""
        if self._current_nodes >= _MIN_LOGGED_NODES:
            _LOGGER.info("component of %d nodes: %s", self._current_nodes, status)
        self._status = status
        self.tick()

    def tick(self) -> None:
        """Count one unit of work, such as an evaluation of the stress."""
        self._ticks += 1
        if time.monotonic() < self._show_at:
            return
        if self._bar is None:
            self._bar = _new_bar(self._total_nodes)
        done = self._ticks / (self._ticks + _TICKS_TO_HALFWAY)
        position = self._finished_nodes + done * self._current_nodes
        self._bar.set_description_str(self._status, refresh=False)
        self._bar.update(position - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            # In a notebook, tqdm leaves a bar on the page unless it is full.
            self._bar.n = self._total_nodes
            self._bar.close()


def _is_interactive(stream: Any) -> bool:
    """Return whether the stream is a terminal or the output of a notebook's cell."""
    if type(stream).__module__.startswith("ipykernel"):
        return True
    try:
        return bool(stream.isatty())
    except (AttributeError, ValueError):  # The stream is unusual or closed.
        return False


def _new_bar(total: int) -> Any:
    with warnings.catch_warnings():
        # Without ipywidgets, tqdm warns in a notebook that it falls back on text.
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # Otherwise tqdm starts a thread that outlives the bar.

    # tqdm would create a multiprocessing lock, after which the caller could no longer
    # choose multiprocessing's start method.
    Bar.set_lock(threading.RLock())
    # With miniters=0, even the tiny steps of a long search redraw the bar.
    return Bar(total=total, leave=False, miniters=0, bar_format=_FORMAT)
