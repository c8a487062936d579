"""What the caller asks of a layout, as one value that every layer passes on."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from nx_monotone.inputs.positions import Positions
from nx_monotone.inputs.sizes import Sizes
from nx_monotone.methods import METHODS, Method, Option
from nx_monotone.placement.direction import DIRECTIONS


@dataclass(frozen=True)
class LayoutOptions:
    """As `monotone_layout` takes them. Making one checks that they go together."""

    method: str = "4q"
    root: Hashable | None = None
    weight: Any = None
    sizes: Sizes | None = None
    direction: str | None = None
    pos: Positions | None = None
    """To start from. Whoever draws or exports has the positions to show instead."""
    progress: bool | None = None

    def __post_init__(self) -> None:
        check_method(self.method)
        if self.progress is not None and not isinstance(self.progress, bool):
            raise ValueError(
                "progress must be True, False or None, "
                f"not {reprlib.repr(self.progress)}"
            )
        if self.weight is not None:
            self._require("weight", f"weight={self.weight!r}")
        if self.sizes is not None:
            self._require("sizes", "sizes")
        if self.direction is not None:
            if not isinstance(self.direction, str) or self.direction not in DIRECTIONS:
                names = ", ".join(map(repr, DIRECTIONS))
                raise ValueError(
                    f"direction must be one of {names} or None, not {self.direction!r}"
                )
            self._require("direction", f"direction={self.direction!r}")
        if self.pos is not None:
            self._require("pos", "pos")
            if self.direction is not None:
                raise ValueError(
                    f"direction={self.direction!r} cannot be combined with pos, which "
                    "says how the graph lies; use direction=None or pos=None"
                )
        if self.weight is not None and self.sizes is not None:
            raise ValueError(
                f"sizes cannot be combined with weight={self.weight!r}: making room "
                "for the nodes would change the lengths of the edges"
            )

    @classmethod
    def unless_given(cls, pos: Any, method: str, **options: Any) -> LayoutOptions:
        """For callers that take positions instead, which would leave these unused."""
        for name, value in options.items():
            if pos is not None and value is not None:
                raise ValueError(
                    f"{name}={value!r} is for computing a layout and cannot be "
                    "combined with pos; leave one of them out"
                )
        return cls(method, **options)

    @property
    def row(self) -> Method:
        """The method's row in the table."""
        return METHODS[self.method]

    @property
    def takes_sizes(self) -> bool:
        return self.weight is None and "sizes" in self.row.honours

    def _require(self, option: Option, argument: str) -> None:
        if option not in self.row.honours:
            able = " or ".join(map(repr, _honouring(option)))
            raise ValueError(
                f"{argument} cannot be honoured by method={self.method!r}; "
                f"use method={able} or {option}=None"
            )


def check_method(method: str, *, grid: bool = False) -> None:
    valid = _honouring("grid") if grid else list(METHODS)
    if not isinstance(method, str) or method not in valid:
        where = " for a drawing on the grid" * grid
        names = ", ".join(map(repr, valid))
        raise ValueError(f"method must be one of {names}{where}, not {method!r}")


def _honouring(option: Option) -> list[str]:
    return [name for name, row in METHODS.items() if option in row.honours]
