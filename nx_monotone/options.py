"""The options of a layout, as one checked value that drawing and export pass on."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from nx_monotone.arguments import Sizes, check_attribute_name
from nx_monotone.inputs.positions import Positions
from nx_monotone.inputs.values import short_repr
from nx_monotone.methods import METHODS, Method, Option
from nx_monotone.placement.packing import DIRECTIONS


@dataclass(frozen=True)
class LayoutOptions:
    """These are the arguments of `monotone_layout` that shape the drawing.

    Creating the value checks that the method supports them and that they go together.
    """

    method: str = "4q"
    root: Hashable | None = None
    weight: Any = None
    sizes: Sizes | None = None
    direction: str | None = None
    pos: Positions | None = None
    """These are initial positions, unlike the final ones that `to_dot` calls pos."""
    progress: bool | None = None

    def __post_init__(self) -> None:
        check_method(self.method)
        if self.progress is not None and not isinstance(self.progress, bool):
            raise ValueError(
                f"progress must be True, False or None, not {short_repr(self.progress)}"
            )
        if self.weight is not None:
            self._require("weight", f"weight={short_repr(self.weight)}")
            if not callable(self.weight):
                check_attribute_name("weight, unless it is a function,", self.weight)
        if self.sizes is not None:
            self._require("sizes", "sizes")
        if self.direction is not None:
            if not isinstance(self.direction, str) or self.direction not in DIRECTIONS:
                names = ", ".join(map(repr, DIRECTIONS))
                raise ValueError(
                    f"direction must be one of {names} or None, "
                    f"not {short_repr(self.direction)}"
                )
            self._require("direction", f"direction={self.direction!r}")
        if self.pos is not None:
            self._require("pos", "pos")
            if self.direction is not None:
                raise ValueError(
                    f"direction={self.direction!r} cannot be combined with pos, which "
                    "sets the orientation; use direction=None or pos=None"
                )
        if self.weight is not None and self.sizes is not None:
            raise ValueError(
                f"sizes cannot be combined with weight={short_repr(self.weight)}: "
                "keeping the nodes apart would change the lengths of the edges"
            )

    @classmethod
    def unless_positioned(cls, pos: Any, method: str, **options: Any) -> LayoutOptions:
        """Return the options of a function that also accepts final positions.

        If ``pos`` is not None, no layout is computed, so any other option is an error.
        """
        for name, value in options.items():
            if pos is not None and value is not None:
                raise ValueError(
                    f"{name}={short_repr(value)} is for computing a layout and cannot "
                    "be combined with pos; leave one of them out"
                )
        return cls(method, **options)

    @property
    def row(self) -> Method:
        """This is the method's row in the table of methods."""
        return METHODS[self.method]

    @property
    def takes_sizes(self) -> bool:
        """This says whether ``sizes`` could be added to these options."""
        return self.weight is None and "sizes" in self.row.honours

    def _require(self, option: Option, argument: str) -> None:
        if option not in self.row.honours:
            able = " or ".join(map(repr, _honouring(option)))
            raise ValueError(
                f"{argument} cannot be honoured by method={self.method!r}; "
                f"use method={able} or {option}=None"
            )


def check_method(method: str, *, grid: bool = False) -> None:
    """Raise unless the method exists and, with ``grid``, draws on the integer grid."""
    valid = _honouring("grid") if grid else list(METHODS)
    if not isinstance(method, str) or method not in valid:
        where = " for a drawing on the grid" if grid else ""
        names = ", ".join(map(repr, valid))
        message = f"method must be one of {names}{where}, not {short_repr(method)}"
        if isinstance(method, Mapping) and not grid:
            message += "; to pass positions, use pos="
        raise ValueError(message)


def _honouring(option: Option) -> list[str]:
    return [name for name, row in METHODS.items() if option in row.honours]
