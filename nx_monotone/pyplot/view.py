"""The axes' limits and aspect. The page is the axes, in points from their middle."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from nx_monotone._types import Complexes, Floats
from nx_monotone.geometry.points import as_complex, as_rows

_FAR = 1e9
"""Where a point goes that the axes cannot show, as on a logarithmic scale."""
_POLAR_RADIUS = 1.2
"""Of polar axes, over that of the drawing. The rest is for nodes and labels."""


def page_size(ax: Axes, *, whole: bool = False) -> complex:
    """Width + i height. The ``whole`` page is that before an aspect has narrowed it."""
    plain = ax.get_box_aspect() is None and ax.get_axes_locator() is None
    box = ax.get_position(original=whole and plain)
    pixels = box.transformed(ax.figure.transSubfigure).size
    return complex(*pixels) * 72 / ax.figure.dpi


def on_page(ax: Axes, xy: Floats) -> Complexes:
    pixels = ax.transData.transform(xy) - ax.bbox.get_points().mean(axis=0)
    pixels = np.nan_to_num(pixels, nan=_FAR, posinf=_FAR, neginf=-_FAR)
    return as_complex(pixels) * 72 / ax.figure.dpi


def in_data(ax: Axes, points: Complexes) -> Complexes:
    pixels = as_rows(points) * ax.figure.dpi / 72 + ax.bbox.get_points().mean(axis=0)
    return as_complex(ax.transData.inverted().transform(pixels))


def run_layout_engine(ax: Axes) -> None:
    """Give the axes the size that they will be drawn at, as far as it is known."""
    figure = ax.figure.figure
    if (engine := figure.get_layout_engine()) is not None:
        dpi = figure.dpi
        engine.execute(figure)
        figure.dpi = dpi  # A vector backend that measures a text sets it to 72.


def can_zoom(ax: Axes) -> bool:
    return ax.name == "rectilinear" and ax.get_autoscale_on()


def shares_limits(ax: Axes) -> bool:
    return any(_siblings(ax))


def apply_aspect(ax: Axes) -> None:
    """As matplotlib does before it draws. An inset's place is known only then."""
    ax.apply_aspect(ax.get_position(original=ax.get_axes_locator() is None))


def has_autoscaled_view(ax: Axes) -> bool:
    limits = ax.viewLim.get_points().copy()
    ax.autoscale_view()
    apply_aspect(ax)
    same = np.abs(ax.viewLim.get_points() - limits) <= np.ptp(limits, axis=0) / 100
    ax.set_xlim(*limits[:, 0], auto=None)
    ax.set_ylim(*limits[:, 1], auto=None)
    return bool(same.all())


def show(ax: Axes, corners: Complexes) -> None:
    """Set the limits to these points of the page, and leave autoscaling on."""
    low, high = in_data(ax, corners)
    ax.set_xlim(low.real, high.real, auto=None)
    ax.set_ylim(low.imag, high.imag, auto=None)


def show_at_least(ax: Axes, corners: Complexes) -> None:
    """Make autoscaling include these points of the page, with its margins."""
    x, y = 1 + 2 * np.array(ax.margins())
    middle = corners.mean()
    within = middle + (corners - middle).real / x + 1j * (corners - middle).imag / y
    ax.update_datalim(as_rows(in_data(ax, within)))
    ax.autoscale_view()


def keep_angles(ax: Axes) -> None:
    """Set an equal aspect, in whichever way matplotlib allows for these axes."""
    if ax.name == "polar" and ax.get_autoscaley_on():
        ax.set_ylim(min(ax.dataLim.y0, 0), _POLAR_RADIUS * ax.dataLim.y1 or 1)
    if ax.name != "rectilinear":  # A projection has an aspect of its own.
        return
    shared = _siblings(ax)
    place = ax.get_position(original=True).bounds
    twin = any(
        other.get_position(original=True).bounds == place
        for others in shared
        for other in others
    )
    if not twin or not all(shared):
        # Widening the limits leaves room for labels, but not all limits can give way.
        rigid = any(shared) or not ax.get_autoscale_on()
        ax.set_aspect("equal", "box" if rigid and not twin else "datalim")
        return
    # Neither way is open, so widen the limits once.
    limits = ax.viewLim.get_points()
    per_pixel = np.ptp(limits, axis=0) / ax.bbox.size
    middle = limits.mean(axis=0)
    x, y = (middle + (limits - middle) * per_pixel.max() / per_pixel).T
    ax.set(xlim=x, ylim=y)


def _siblings(ax: Axes) -> list[list[Axes]]:
    groups = ax.get_shared_x_axes(), ax.get_shared_y_axes()
    return [[a for a in group.get_siblings(ax) if a is not ax] for group in groups]
