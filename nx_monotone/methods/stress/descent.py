"""L-BFGS, with a preconditioner, and with points that can be refused.

scipy's has neither. Stress needs several times fewer steps with the first, and a
drawing can only be kept free of crossings with the second.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Energy: TypeAlias = Callable[[Array], tuple[float, Array]]
"""From points to a value and its gradient. An infinite value refuses the points."""

_MEMORY = 5
_TRIES = 12


def total(*terms: Energy) -> Energy:
    def energy(x: Array) -> tuple[float, Array]:
        value, gradient = terms[0](x)
        for term in terms[1:]:
            if value < np.inf:
                more, pull = term(x)
                value, gradient = value + more, gradient + pull
        return value, gradient

    return energy


def descend(
    energy: Energy,
    x: Array,
    precondition: Callable[[Array], Array],
    steps: int,
    tolerance: float,
) -> Array:
    """Go downhill until steps gain less than ``tolerance`` of the value."""
    value, gradient = energy(x)
    history: deque[tuple[Array, Array, float]] = deque(maxlen=_MEMORY)
    stride, idle = 1.0, 0
    for _ in range(steps):
        step = -_curvature_undone(gradient, history, precondition, stride)
        for _ in range(_TRIES):
            slope = _dot(step, gradient)
            lower, pull = energy(x + step) if slope < 0 else (np.inf, gradient)
            if lower <= value + 1e-4 * slope:
                break
            # The low point of the parabola that fits what we know.
            step *= max(-slope / (2 * (lower - value - slope)), 0.2) if slope < 0 else 0
        else:
            if not history:
                break
            history.clear()
            continue
        change = pull - gradient
        if (bend := _dot(step, change)) > 0:
            history.append((step, change, bend))
            stride = bend / _dot(change, precondition(change))
        idle = (idle + 1) * (value - lower <= tolerance * value + 1e-12)
        x, value, gradient = x + step, lower, pull
        if idle >= 2:
            break
    return x


def _curvature_undone(
    gradient: Array,
    history: deque[tuple[Array, Array, float]],
    precondition: Callable[[Array], Array],
    stride: float,
) -> Array:
    """The two-loop recursion."""
    shares = []
    for step, change, bend in reversed(history):
        shares.append(_dot(step, gradient) / bend)
        gradient = gradient - shares[-1] * change
    result = stride * precondition(gradient)
    for (step, change, bend), share in zip(history, reversed(shares)):
        result += (share - _dot(change, result) / bend) * step
    return result


def _dot(a: Array, b: Array) -> float:
    return float(np.vdot(a, b).real)
