"""L-BFGS, with a preconditioner, and with points that can be refused.

scipy's has neither. Stress needs several times fewer steps with the first, and a
drawing can only be kept free of crossings with the second.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_monotone._types import Complexes, Floats, Ints

Array: TypeAlias = NDArray[Any]
Energy: TypeAlias = Callable[[Any], tuple[float, Array]]
"""From points to a value and its gradient. An infinite value refuses the points."""

_MEMORY = 5
"""Steps remembered."""
_TRIES = 12
"""Of shortening a step, before the remembered ones are dropped."""
_ENOUGH_GAIN, _LEAST_KEPT = 1e-4, 0.2
"""Armijo's share of the gain that the slope promises; the most that a try shortens."""
_NO_GAIN = 1e-12
_STIFFEST = 1e11
"""The ratio of stiffnesses that a factorisation in floats can hold."""


class Springs(NamedTuple):
    """Gauss-Newton's Hessian: the sum over columns of each gradient times itself."""

    ends: Ints
    slopes: Complexes
    """The gradient by each of the ``ends``, times the root of the stiffness."""


class Barrier(Protocol):
    """An energy so stiff that the preconditioner has to know of it."""

    def __call__(self, z: Complexes) -> tuple[float, Complexes]: ...

    def springs(self, z: Complexes) -> Springs: ...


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
            if lower <= value + _ENOUGH_GAIN * slope:
                break
            # The low point of the parabola that fits what we know.
            step *= (
                max(-slope / (2 * (lower - value - slope)), _LEAST_KEPT)
                if slope < 0
                else 0
            )
        else:
            if not history:
                break
            history.clear()
            continue
        change = pull - gradient
        if (bend := _dot(step, change)) > 0:
            history.append((step, change, bend))
            stride = bend / _dot(change, precondition(change))
        idle = (idle + 1) * (value - lower <= tolerance * value + _NO_GAIN)
        x, value, gradient = x + step, lower, pull
        if idle >= 2:
            break
    return x


def newton_preconditioner(
    stiffness: Array, springs: list[Springs]
) -> Callable[[Complexes], Complexes]:
    """Solve for springs on top of a stiffness for each vertex, over x0, y0, x1, ..."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.linalg import splu

    size = 2 * len(stiffness)
    values = np.concatenate([slopes.T.ravel() for _, slopes in springs]).view(
        np.float64
    )
    vertices = np.concatenate([ends.T.ravel() for ends, _ in springs])
    columns = (2 * vertices[:, None] + np.arange(2)).ravel()
    widths = [np.full(ends.shape[1], 2 * len(ends)) for ends, _ in springs]
    diagonal = (
        np.repeat(stiffness, 2) + np.bincount(columns, values**2, size) / _STIFFEST
    )
    rows = csr_matrix(
        (
            np.append(values, np.sqrt(diagonal)),
            np.append(columns, np.arange(size)),
            np.cumsum(np.concatenate([[0], *widths, np.ones(size, dtype=np.int64)])),
        )
    )
    factor = splu(rows.T @ rows, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})

    def precondition(gradient: Complexes) -> Complexes:
        step: Floats = factor.solve(gradient.view(np.float64))
        return step.view(np.complex128)

    return precondition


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
