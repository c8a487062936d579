"""The colours that the user left open, chosen to stand out from what is behind them."""

from __future__ import annotations

import re
from functools import lru_cache

from nx_monotone.dot.read.attributes import Attributes
from nx_monotone.dot.read.colour_names import NAMED, Rgba
from nx_monotone.dot.read.colours import as_hexadecimal, as_rgba, colour
from nx_monotone.dot.read.markup import Html

_WHITE = NAMED["white"]
_UNSET = {"color": "black", "fontcolor": "black", "fillcolor": ""}
_DARK_FILL = "#333333"
_CLEAR = 3
"""The contrast that WCAG asks of large text and of graphics."""
_LOST = 1.3
"""Below this, text is all but invisible. On white, yellow has 1.07 and gold 1.4."""
_EDGE_INK, _EDGE_INK_UNDER_LABELS = 2 / 3, 0.4
"""How far an edge's colour is from the page's, towards the ink."""
_FILLED = re.compile("filled|radial|striped|wedged")


class Theme:
    """For one page, whose labels are "inside", "beside" or "hidden"."""

    def __init__(self, shared: dict[str, Attributes], labels: str) -> None:
        self._shared, self._labels = shared, labels
        self._bgcolor = shared["graph"].get("bgcolor") or "white"
        self._page = _over(self._bgcolor, _WHITE) or _WHITE
        self._ink = _ink_on(self._page)
        share = _EDGE_INK_UNDER_LABELS if labels == "beside" else _EDGE_INK
        self._line = as_hexadecimal(_mixed(self._page, NAMED[self._ink], share))
        self._defaults = {kind: self._colours(kind, shared[kind]) for kind in shared}

    def shared(self, kind: str) -> Attributes:
        """The user's defaults and ours. Nodes are filled, to hide edges under them."""
        filled = kind == "node" and self._labels == "inside"
        data = ({"style": "filled"} if filled else {}) | self._shared[kind]
        return data | _changes(data, self._defaults[kind], _UNSET)

    def own(self, kind: str, data: Attributes) -> Attributes:
        """The colours in which a node or an edge with this data must differ."""
        on_the_page = kind == "edge" or self._labels == "hidden"
        if not data or (on_the_page and self._ink == "black"):
            return {}
        colours = self._colours(kind, self._shared[kind] | data)
        return _changes(data, colours, self._defaults[kind])

    def _colours(self, kind: str, data: Attributes) -> Attributes:
        font = _set_font(data)
        colours = {"fontcolor": font or self._ink}
        if kind == "edge":
            colours["color"] = data.get("color") or self._line
        elif kind == "node":
            colours["color"] = data.get("color") or self._ink
            if self._labels == "inside":
                colours |= self._label_on_fill(data, font)
            elif self._labels == "beside" and self._is_lost_on_the_page(data):
                colours["fontcolor"] = self._ink
        return colours

    def _label_on_fill(self, node: Attributes, font: str) -> Attributes:
        """Whichever of the two is open is made to suit the other."""
        fill, style = node.get("fillcolor"), node.get("style")
        if node.get("shape") == "point":
            return {"fillcolor": fill or node.get("color") or self._ink}
        if not fill and _FILLED.search(style or ""):
            fill = node.get("color") or "lightgrey"  # As in Graphviz.
        fill = fill or self._fill_under(node, font or self._ink)
        on_fill = (style is None or _FILLED.search(style)) and node.get("label") != ""
        behind = _over(fill, self._page) if on_fill else self._page
        return {"fillcolor": fill, "fontcolor": font or _ink_on(behind or _WHITE)}

    def _fill_under(self, node: Attributes, font: str) -> str:
        """White, unless the text was made for the page's colour or for a dark one."""
        on_white, on_page = _contrast(font, _WHITE), _contrast(font, self._page)
        unknown = as_rgba(font) is None or _html_has(node, "<font[^>]* color")
        if on_page > max(on_white, _LOST) or (unknown and self._ink == "white"):
            return colour(self._bgcolor, node.get("colorscheme", "")) or _DARK_FILL
        return _DARK_FILL if on_white < _LOST else "white"

    def _is_lost_on_the_page(self, node: Attributes) -> bool:
        """Whether a label that we move out of its node cannot keep its colour."""
        font = node.get("fontcolor")
        if not font or _html_has(node, "bgcolor"):
            return False
        if node.get("fillcolor") or _FILLED.search(node.get("style", "")):
            return _contrast(font, self._page) < _CLEAR
        opaque = (as_rgba(self._bgcolor) or (0,))[-1] == 1
        return opaque and _contrast(font, self._page) < _LOST


def _changes(data: Attributes, wanted: Attributes, base: Attributes) -> Attributes:
    return {k: v for k, v in wanted.items() if v != data.get(k, base[k])}


def _set_font(data: Attributes) -> str:
    """An HTML label with a background of its own counts on Graphviz's black."""
    return data.get("fontcolor") or ("black" if _html_has(data, "bgcolor") else "")


def _html_has(data: Attributes, attribute: str) -> bool:
    labels = [value for value in data.values() if type(value) is Html]
    return bool(labels and re.search(rf"(?i){attribute}\s*=", "".join(labels)))


def _ink_on(behind: Rgba) -> str:
    return "black" if _contrast("black", behind) >= _CLEAR else "white"


@lru_cache(maxsize=1024)
def _over(text: str, behind: Rgba) -> Rgba | None:
    """What a colour looks like there; None if that is not known."""
    rgba = as_rgba(text)
    return rgba and _mixed(behind, (*rgba[:3], 1), rgba[3])


def _mixed(first: Rgba, second: Rgba, share: float) -> Rgba:
    return tuple(a + share * (b - a) for a, b in zip(first, second))


@lru_cache(maxsize=1024)
def _contrast(text: str, behind: Rgba) -> float:
    """WCAG's ratio, from 1 to 21. A colour that is unknown, or no colour, passes."""
    rgba = as_rgba(text)
    if rgba is None or rgba[3] == 0:
        return _CLEAR
    darker, lighter = sorted([_luminance(rgba), _luminance(behind)])
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(rgba: Rgba) -> float:
    """By the definition of sRGB."""
    r, g, b, _ = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in rgba
    )
    return 0.2126 * r + 0.7152 * g + 0.0722 * b
