"""Choose the colours that the user has left unset, to stand out from those behind them.

The *page* is the background of the drawing, and the *foreground* is whichever of black
and white stands out more from it. Text and the outlines of nodes get the foreground,
and edges a shade between that and the page. Text inside a node is matched with the
node's fill instead. The only colour of the user's that is ever replaced is that of a
label which moves out of its node and could not be read there. Contrast is the WCAG
ratio, from 1 for equal colours to 21.
"""

from __future__ import annotations

import re

from nx_monotone.dot.settings import as_hexadecimal, as_rgba, graphviz_colour
from nx_monotone.dot.syntax import Attributes, Html
from nx_monotone.labels.contrast import (
    BLACK,
    MIN_CONTRAST,
    WHITE,
    Colour,
    black_or_white,
    blend,
    contrast_ratio,
)

_GRAPHVIZ_DEFAULTS = {"color": "black", "fontcolor": "black", "fillcolor": ""}
"""These colours need not be written. A fill is always written, since Graphviz's default
for it varies.
"""
_DARK_FILL = "#333333"
"""A node gets this fill if its text could not be seen on white or on the page."""
_VISIBLE_CONTRAST = 1.3
"""Below this, text is all but invisible. On white, yellow has 1.07 and gold 1.4."""
_EDGE_STRENGTH = 2 / 3
"""An edge's colour lies this far along the way from the page to the foreground."""
_EDGE_STRENGTH_UNDER_LABELS = 0.4
"""Edges are fainter when labels are beside the nodes, since they may cross labels."""
_FILLED_STYLE = re.compile("filled|radial|striped|wedged")
"""Graphviz fills a node whose ``style`` contains one of these words."""


class Theme:
    """A theme completes the colours of one drawing.

    ``user_defaults`` has the user's attributes for each *kind* of item, which is
    "graph", "node" or "edge". ``mode`` says whether the labels are "inside" the nodes,
    "beside" them or "hidden".

    Attributes
    ----------
    defaults : dict
        The user's defaults for each kind, completed with our colours.
    """

    def __init__(self, user_defaults: dict[str, Attributes], mode: str) -> None:
        self._user_defaults, self._mode = user_defaults, mode
        self._bgcolor = user_defaults["graph"].get("bgcolor") or "white"
        self._page = _painted_over(self._bgcolor, WHITE)
        self._foreground = _black_or_white_on(self._page)
        strength = _EDGE_STRENGTH_UNDER_LABELS if mode == "beside" else _EDGE_STRENGTH
        edge = blend((*black_or_white(self._page), strength), self._page)
        self._edge_colour = as_hexadecimal(edge)

        self.defaults = user_defaults.copy()
        if mode == "inside":  # The fill hides any edges that pass under a label.
            self.defaults["node"] = {"style": "filled"} | user_defaults["node"]
        for kind, defaults in self.defaults.items():
            self.defaults[kind] = defaults | self._missing_colours(kind, {})

    def overrides(self, kind: str, data: Attributes) -> Attributes:
        """Return the colours that a node or an edge with this data needs as well."""
        no_text_on_fill = kind == "edge" or self._mode == "hidden"
        if not data or (no_text_on_fill and self._foreground == "black"):
            return {}  # The defaults suffice, and large graphs are written faster.
        return self._missing_colours(kind, data)

    def _missing_colours(self, kind: str, data: Attributes) -> Attributes:
        """Return the colours that an item needs, but neither has nor inherits."""
        wanted = self._colours(kind, self._user_defaults[kind] | data)
        current = _GRAPHVIZ_DEFAULTS | self.defaults[kind] | data
        return {name: value for name, value in wanted.items() if value != current[name]}

    def _colours(self, kind: str, item: Attributes) -> Attributes:
        """Return the colours of an item, given all the user's attributes for it."""
        # An HTML label with its own background was designed for Graphviz's black text.
        html_colour = "black" if _html_sets(item, "bgcolor") else ""
        fontcolor = item.get("fontcolor") or html_colour
        colours = {"fontcolor": fontcolor or self._foreground}
        if kind == "edge":
            colours["color"] = item.get("color") or self._edge_colour
        elif kind == "node":
            colours["color"] = item.get("color") or self._foreground
            if self._mode == "inside":
                colours |= self._fill_and_text(item, fontcolor)
            elif self._mode == "beside" and self._is_unreadable_on_page(item):
                colours["fontcolor"] = self._foreground
        return colours

    def _fill_and_text(self, node: Attributes, fontcolor: str) -> Attributes:
        """Choose whichever of a node's fill and text colour is unset, or both."""
        fill, style = node.get("fillcolor"), node.get("style")
        if node.get("shape") == "point":
            return {"fillcolor": fill or node.get("color") or self._foreground}
        if not fill and _FILLED_STYLE.search(style or ""):
            fill = node.get("color") or "lightgrey"  # This is Graphviz's own rule.
        fill = fill or self._fill_for_text(node, fontcolor or self._foreground)
        filled = style is None or _FILLED_STYLE.search(style)  # Our default fills.
        # A node with a blank label can only show an xlabel, which is on the page.
        text_is_on_fill = filled and node.get("label") != ""
        behind = _painted_over(fill, self._page) if text_is_on_fill else self._page
        return {"fillcolor": fill, "fontcolor": fontcolor or _black_or_white_on(behind)}

    def _fill_for_text(self, node: Attributes, fontcolor: str) -> str:
        """Return the fill for a node that has none, given the colour of its text.

        It is the page's colour if the text is clearer on that than on white, or if the
        page is dark and the text's colour is unknown. Failing that, nearly white text
        gets a dark fill, and any other text a white one.
        """
        on_white = _contrast(fontcolor, WHITE)
        on_page = _contrast(fontcolor, self._page)
        unknown = as_rgba(fontcolor) is None or _html_sets(node, "<font[^>]* color")
        dark_page = self._foreground == "white"
        if on_page > max(on_white, _VISIBLE_CONTRAST) or (unknown and dark_page):
            # The page's colour has to be spelt for the node's own colour scheme.
            scheme = node.get("colorscheme", "")
            return graphviz_colour(self._bgcolor, scheme) or _DARK_FILL
        return _DARK_FILL if on_white < _VISIBLE_CONTRAST else "white"

    def _is_unreadable_on_page(self, node: Attributes) -> bool:
        """Return whether a label that moves out of its node must change its colour.

        A colour that was chosen for a fill must be readable on the page. One that was
        chosen for the page is respected unless it is invisible.
        """
        fontcolor = node.get("fontcolor")
        if not fontcolor or _html_sets(node, "bgcolor"):
            return False
        if node.get("fillcolor") or _FILLED_STYLE.search(node.get("style", "")):
            return _contrast(fontcolor, self._page) < MIN_CONTRAST
        page = as_rgba(self._bgcolor)
        opaque = page is not None and page[3] == 1
        return opaque and _contrast(fontcolor, self._page) < _VISIBLE_CONTRAST


def _html_sets(item: Attributes, pattern: str) -> bool:
    """Return whether an HTML label of the item sets an attribute that matches."""
    labels = [value for value in item.values() if type(value) is Html]
    return any(re.search(rf"(?i){pattern}\s*=", label) for label in labels)


def _black_or_white_on(background: Colour) -> str:
    return "black" if black_or_white(background) == BLACK else "white"


def _painted_over(colour: str, background: Colour) -> Colour:
    """Blend a colour with the background. An unknown colour counts as white."""
    rgba = as_rgba(colour)
    return blend(rgba, background) if rgba else WHITE


def _contrast(colour: str, background: Colour) -> float:
    """Return the contrast ratio. An unknown or transparent colour counts as legible."""
    rgba = as_rgba(colour)
    return contrast_ratio(rgba[:3], background) if rgba and rgba[3] else MIN_CONTRAST
