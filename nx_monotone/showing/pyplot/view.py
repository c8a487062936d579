"""The axes' limits and aspect."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ..._types import Complexes
from ...geometry.nearby import as_complex, as_rows


def page_size(ax: Axes) -> complex:
    """The axes' width + i height in points, once the figure has arranged them."""
    figure = ax.figure.figure
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)
    return complex(*ax.bbox.size) * 72 / figure.dpi


def on_page(ax: Axes, z: Complexes) -> Complexes:
    """From data to points, counted from the middle of the axes."""
    middle = ax.bbox.get_points().mean(axis=0)
    return as_complex(ax.transData.transform(as_rows(z)) - middle) * 72 / ax.figure.dpi


def in_data(ax: Axes, points: Complexes) -> Complexes:
    pixels = as_rows(points) * ax.figure.dpi / 72 + ax.bbox.get_points().mean(axis=0)
    return as_complex(ax.transData.inverted().transform(pixels))


def show_at_least(ax: Axes, corners: Complexes) -> None:
    ax.update_datalim(as_rows(corners))
    ax.margins(0)
    ax.autoscale_view()


def keep_angles(ax: Axes) -> None:
    """Set an equal aspect, in whichever way matplotlib allows for these axes."""
    groups = ax.get_shared_x_axes(), ax.get_shared_y_axes()
    shared = [[a for a in group.get_siblings(ax) if a is not ax] for group in groups]
    place = ax.get_position(original=True).bounds
    twin = any(
        other.get_position(original=True).bounds == place
        for others in shared
        for other in others
    )
    if not twin or not all(shared):
        # Widening the limits leaves room for labels, but shared ones cannot give way.
        ax.set_aspect("equal", "box" if any(shared) and not twin else "datalim")
        return
    # Neither way is open, so widen the limits once.
    limits = ax.viewLim.get_points()
    per_pixel = np.ptp(limits, axis=0) / ax.bbox.size
    middle = limits.mean(axis=0)
    x, y = (middle + (limits - middle) * per_pixel.max() / per_pixel).T
    ax.set(xlim=x, ylim=y)
