"""Minimise an energy by preconditioned L-BFGS with a backtracking line search.

scipy's L-BFGS takes no preconditioner and cannot reject a step. Stress needs several
times fewer steps with a preconditioner, and a drawing can be kept free of crossings
only if the energy may reject a step, which it does by returning infinity.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import splu

from nx_monotone._types import Complexes, Floats, Ints

Array: TypeAlias = NDArray[Any]
Energy: TypeAlias = Callable[[Any], tuple[float, Array]]
"""An energy maps the unknowns to a value and its gradient, which has their shape.

For points x + iy, the gradient is the derivative by x plus i times that by y.
"""
Preconditioner: TypeAlias = Callable[[Array], Array]
"""A preconditioner multiplies a gradient by an approximate inverse of the Hessian."""

_MEMORY = 5
"""The curvature is estimated from this many past steps."""
_MAX_BACKTRACKS = 12
"""The line search fails after shortening a step this many times."""
_MIN_BACKTRACK_FACTOR = 0.2
"""One backtrack keeps at least this share of a step."""
_ARMIJO = 1e-4
"""A step must achieve this share of the decrease that the slope predicts."""
_ABSOLUTE_TOLERANCE = 1e-12
"""A smaller decrease counts as none, so that an energy near zero converges too."""
_MAX_CONDITION = 1e11
"""The diagonal of JᵀJ is raised by one part in this many, so that the Gauss-Newton
matrix can be factorised however steep the terms are.
"""


class Jacobian(NamedTuple):
    """Store the sparse Jacobian J of weighted residuals. JᵀJ approximates the Hessian.

    Both arrays have the shape (vertices per residual, residuals).
    """

    vertices: Ints
    slopes: Complexes
    """A slope is a residual's gradient at one vertex, times the square root of the
    residual's weight.
    """


class StiffEnergy(Protocol):
    """A stiff energy has so much curvature that the preconditioner must include it."""

    def __call__(self, z: Complexes) -> tuple[float, Complexes]: ...

    def jacobian(self, z: Complexes) -> Jacobian: ...


class _Update(NamedTuple):
    """Record a past step, the change of the gradient, and their dot product."""

    step: Array
    change: Array
    curvature: float


def total(*terms: Energy) -> Energy:
    """Return the sum of the terms. Those after an infinite one are not evaluated."""

    def energy(x: Array) -> tuple[float, Array]:
        value, gradient = terms[0](x)
        for term in terms[1:]:
            if value < np.inf:
                term_value, term_gradient = term(x)
                value, gradient = value + term_value, gradient + term_gradient
        return value, gradient

    return energy


def minimise(
    energy: Energy, x: Array, precondition: Preconditioner, steps: int, tolerance: float
) -> Array:
    """Descend from x for at most ``steps`` steps, and return the last point.

    It stops early once two steps in a row each lower the energy by less than
    ``tolerance`` times its value. The energy must be finite at x, and never negative.
    """
    value, gradient = energy(x)
    history: deque[_Update] = deque(maxlen=_MEMORY)
    scale, stalled_steps = 1.0, 0
    for _ in range(steps):
        step = -_two_loop_recursion(gradient, history, precondition, scale)
        found = _line_search(energy, x, value, gradient, step)
        if found is None:
            if not history:
                break
            history.clear()
            continue
        step, new_value, new_gradient = found
        change = new_gradient - gradient
        if (curvature := _dot(step, change)) > 0:
            history.append(_Update(step, change, curvature))
            scale = curvature / _dot(change, precondition(change))
        has_stalled = value - new_value <= tolerance * value + _ABSOLUTE_TOLERANCE
        stalled_steps = stalled_steps + 1 if has_stalled else 0
        x, value, gradient = x + step, new_value, new_gradient
        if stalled_steps == 2:
            break
    return x


def gauss_newton_preconditioner(
    diagonal: Floats, jacobians: list[Jacobian]
) -> Preconditioner:
    """Factorise a diagonal matrix, with one entry a vertex, plus JᵀJ for each J.

    The matrix acts on the coordinates in the order x0, y0, x1, y1, ...
    """
    size = 2 * len(diagonal)
    values = np.concatenate([J.slopes.T.ravel() for J in jacobians]).view(np.float64)
    vertices = np.concatenate([J.vertices.T.ravel() for J in jacobians])
    columns = (2 * vertices[:, None] + np.arange(2)).ravel()
    row_sizes = [np.full(J.vertices.shape[1], 2 * len(J.vertices)) for J in jacobians]
    damping = np.bincount(columns, values**2, size) / _MAX_CONDITION
    # The rows of all Jacobians are stacked above the square root of the diagonal.
    stacked = csr_matrix(
        (
            np.append(values, np.sqrt(np.repeat(diagonal, 2) + damping)),
            np.append(columns, np.arange(size)),
            np.cumsum(np.concatenate([[0], *row_sizes, np.ones(size, dtype=np.int64)])),
        )
    )
    matrix, options = stacked.T @ stacked, {"SymmetricMode": True}
    factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)

    def precondition(gradient: Complexes) -> Complexes:
        step: Floats = factor.solve(gradient.view(np.float64))
        return step.view(np.complex128)

    return precondition


def _line_search(
    energy: Energy, x: Array, value: float, gradient: Array, step: Array
) -> tuple[Array, float, Array] | None:
    """Return a step that meets Armijo's condition, and the energy and its gradient."""
    for _ in range(_MAX_BACKTRACKS):
        slope = _dot(step, gradient)
        if not slope < 0:
            break
        new_value, new_gradient = energy(x + step)
        if new_value <= value + _ARMIJO * slope:
            return step, new_value, new_gradient
        # A parabola has its minimum at this share of the step, or 0 after an infinity.
        share = -slope / (2 * (new_value - value - slope))
        step = step * max(share, _MIN_BACKTRACK_FACTOR)
    return None


def _two_loop_recursion(
    gradient: Array, history: deque[_Update], precondition: Preconditioner, scale: float
) -> Array:
    """Multiply the gradient by the L-BFGS estimate of the inverse Hessian."""
    alphas = []
    for step, change, curvature in reversed(history):
        alphas.append(_dot(step, gradient) / curvature)
        gradient = gradient - alphas[-1] * change
    result = scale * precondition(gradient)
    for (step, change, curvature), alpha in zip(history, reversed(alphas)):
        result += (alpha - _dot(change, result) / curvature) * step
    return result


def _dot(a: Array, b: Array) -> float:
    return float(np.vdot(a, b).real)
