"""Monotone drawings of trees and graphs, as networkx layouts."""

from .checks.convex import is_convex
from .checks.crossings import is_crossing_free
from .checks.measures import angular_resolution, grid_size
from .checks.monotone import is_monotone
from .checks.paths import monotone_path
from .layout import monotone_grid_layout, monotone_layout
from .showing.dot.export import to_agraph, to_dot, to_graphviz, write_dot
from .showing.pyplot.draw import draw_monotone

__all__ = [
    "angular_resolution",
    "draw_monotone",
    "grid_size",
    "is_convex",
    "is_crossing_free",
    "is_monotone",
    "monotone_grid_layout",
    "monotone_layout",
    "monotone_path",
    "to_agraph",
    "to_dot",
    "to_graphviz",
    "write_dot",
]
