"""The axes' limits and aspect. The page is the axes, in points from their middle."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.layout_engine import PlaceHolderLayoutEngine
from matplotlib.transforms import Bbox

from nx_monotone._types import Complexes, Floats
from nx_monotone.geometry.points import as_complex, as_rows

_FAR = 1e9
"""Where a point goes that the axes cannot show, as on a logarithmic scale."""
_POLAR_RADIUS = 1.2
"""Of polar axes, over that of the drawing. The rest is for nodes and labels."""


def page_size(ax: Axes, *, whole: bool = False) -> complex:
    """Width + i height. The ``whole`` page is that before an aspect has narrowed it."""
    box = slot(ax) if whole and ax.get_box_aspect() is None else ax.get_position()
    pixels = box.transformed(ax.figure.transSubfigure).size
    return complex(*pixels) * 72 / ax.figure.dpi


def on_page(ax: Axes, xy: Floats) -> Complexes:
    pixels = ax.transData.transform(xy) - ax.bbox.get_points().mean(axis=0)
    pixels = np.nan_to_num(pixels, nan=_FAR, posinf=_FAR, neginf=-_FAR)
    return as_complex(pixels) * 72 / ax.figure.dpi


def in_data(ax: Axes, points: Complexes) -> Complexes:
    pixels = as_rows(points) * ax.figure.dpi / 72 + ax.bbox.get_points().mean(axis=0)
    return as_complex(ax.transData.inverted().transform(pixels))


def slot(ax: Axes) -> Bbox:
    locator = ax.get_axes_locator()
    if locator is None:
        return ax.get_position(original=True)
    return locator(ax, RendererAgg(1, 1, ax.figure.dpi))  # type: ignore[no-untyped-call]


def settle_size(ax: Axes) -> bool:
    """Give the axes the size that they will be drawn at; return whether it could."""
    figure = ax.figure.figure
    engine = figure.get_layout_engine()
    if engine is None or isinstance(engine, PlaceHolderLayoutEngine):
        return True
    if len(figure.axes) > 1:
        return False
    dpi = figure.dpi
    engine.execute(figure)
    figure.dpi = dpi  # A vector backend that measures a text sets it to 72.
    return True


def can_zoom(ax: Axes) -> bool:
    return ax.name == "rectilinear" and ax.get_autoscale_on()


def shares_limits(ax: Axes) -> bool:
    return any(_siblings(ax))


def has_autoscaled_view(ax: Axes) -> bool:
    limits = ax.viewLim.get_points().copy()
    ax.autoscale_view()
    ax.apply_aspect(slot(ax))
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
    if ax.get_adjustable() == "box" or not all(_siblings(ax)):
        ax.set_aspect("equal")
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
