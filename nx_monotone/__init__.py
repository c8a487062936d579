"""Monotone drawings of trees and graphs, as networkx layouts."""

from .layout import monotone_grid_layout, monotone_layout

__all__ = [
    "monotone_grid_layout",
    "monotone_layout",
]
