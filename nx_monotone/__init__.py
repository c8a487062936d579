"""Monotone drawings of trees and graphs, as networkx layouts."""

from .dot.export import to_agraph, to_dot, to_graphviz, write_dot
from .layout import monotone_grid_layout, monotone_layout

__all__ = [
    "monotone_grid_layout",
    "monotone_layout",
    "to_agraph",
    "to_dot",
    "to_graphviz",
    "write_dot",
]
