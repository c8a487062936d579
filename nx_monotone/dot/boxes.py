"""Estimate how large Graphviz will draw a label and the node around it.

The rules follow Graphviz's for plain text, HTML tables, node shapes and *records*,
which are nodes whose label is divided into fields, as in ``a|{b|c}``. The fonts of the
renderer are unknown, so text is measured from a table of character widths that err on
the large side. Our default fonts and sizes are here too, since the same ones must be
measured and written. Sizes are in points (1/72 inch) unless stated otherwise. ``font``
is the size of a font, and ``face`` its name. `Markup` is a string in Graphviz's syntax,
and `Html` is a kind of it.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import TypeAlias
from unicodedata import combining, east_asian_width, normalize
from xml.etree.ElementTree import Element

from nx_monotone.dot.settings import NUMBER, RECORDS, number
from nx_monotone.dot.syntax import Attributes, Html, Markup, parse_html, plain_text

Size: TypeAlias = complex
"""A size is written as width + 1j * height, so that sizes can be added and scaled."""

# These are our defaults. As in DOT, fonts are in points and other sizes are in inches.
NODE_FONT = {"fontname": "Helvetica", "fontsize": "11"}
EDGE_FONT = {"fontname": "Helvetica", "fontsize": "9"}
LABELLED_NODE = NODE_FONT | {
    "label": Markup(r"\N"),  # Without it, pygraphviz can leave nodes blank.
    "width": "0.36",
    "height": "0.36",
    "margin": "0.02,0.01",
}
"""A node that holds its label has these defaults. Its width and height are minima."""

# These are Graphviz's defaults and proportions.
_ROUND = "ellipse", "oval", "circle", "doublecircle", "Mcircle"
_REGULAR = "circle", "doublecircle", "Mcircle", "square", "Msquare", "star"
"""These shapes are always as wide as they are high."""
_SHAPES_BY_FACTOR = {
    1.42: " ".join(_ROUND),
    1.65: "egg hexagon septagon octagon doubleoctagon tripleoctagon",
    1.75: "house invhouse pentagon",
    2.07: "diamond Mdiamond trapezium invtrapezium parallelogram",
    2.83: "triangle invtriangle",
}
"""These shapes are larger than their label by a factor. The others fit like a box."""
_PERIPHERIES = {"doublecircle": 2, "doubleoctagon": 2, "tripleoctagon": 3}
"""These shapes have more than one outline, or *periphery*, by default."""
_PERIPHERY_GAP = 4
"""Two peripheries of a node are this far apart."""
_ROTATED_FACTOR = 1.25
"""A polygon grows by this much if its ``orientation`` is not a multiple of 90."""
_MIN_ROTATED_FACTOR = 2
"""Such a polygon is at least this many times as large as its label."""
_STAR_WIDTH_FACTOR = 2.62
_STAR_HEIGHT_FACTOR = 4.24
_CYLINDER_HEIGHT_FACTOR = 1.38
"""Stars and cylinders have different factors for their width and their height."""
_DEFAULT_FONT_SIZE = 14
_DEFAULT_MARGIN_X = 0.11
_DEFAULT_MARGIN_Y = 0.055
"""A label has these margins, in inches, if its node has no valid ``margin``."""
_TRUE = re.compile("true|yes|0*[1-9].*", re.IGNORECASE)
"""This matches the values that Graphviz reads as true."""
_TAB = " " * 8
"""A tab in a label is measured as these spaces."""
_MAX_SPAN = 100
"""A larger ``colspan`` or ``rowspan`` is cut to this, to bound the work."""

# The sizes of text are in ems, which are multiples of the font size.
_LINE_HEIGHT = 1.25
_FIXED_WIDTH = 0.62
"""Every character of a monospaced font is at least this wide."""
_EAST_ASIAN_WIDTH = 1.15
_LOWER_CASE_WIDTH = 0.72
"""Lower-case letters of other alphabets are this wide. Other characters count as 1."""
_NORMAL_FACTOR = 1.05
"""Widths are multiplied by this, since hinting can make text wider."""
_BOLD_FACTOR = 1.2
"""This takes the place of that factor for bold text."""
_CHARACTERS_BY_WIDTH = {
    0.30: "'ijlIJ",
    0.35: " ,./:;\\|f",
    0.41: "-()[]t!r",
    0.55: '"*_`sz?cL',
    0.62: "FkvxyPTYaoe",
    0.65: "ESbdghnpqu$0123456789{}",
    0.70: "KAVBRXZC",
    0.79: "UHNDG&OQ",
    0.86: "w#+<=>^~M",
}
"""These are widths in DejaVu Sans, the widest common substitute for Helvetica."""


def side_by_side(*sizes: Size) -> Size:
    """Return the size of a row of boxes."""
    return complex(sum(size.real for size in sizes), enclosing(*sizes).imag)


def stacked(*sizes: Size) -> Size:
    """Return the size of a column of boxes."""
    return complex(enclosing(*sizes).real, sum(size.imag for size in sizes))


def enclosing(*sizes: Size) -> Size:
    """Return the least size that holds any one of the boxes."""
    return complex(max(size.real for size in sizes), max(size.imag for size in sizes))


def shape_defaults(shape: str | None) -> Attributes:
    """Return the attributes in which a shape differs from `LABELLED_NODE`.

    An ellipse leaves room around its text by itself, but other shapes need a margin.
    """
    if not shape or shape in _ROUND:
        return {}
    if shape == "point":
        return {"width": "0.07", "height": "0.07"}
    return {"margin": "0.08,0.04"}


def size_attributes(size: Size) -> Attributes:
    """Return the attributes that give a node this size. They are in inches."""
    return {"width": f"{size.real / 72:.3f}", "height": f"{size.imag / 72:.3f}"}


class Outline:
    """An outline is the boundary of a node, at which its edges end.

    ``node`` has all the attributes with which the node is drawn, including its label.
    ``graph`` has those of the graph, whose ``rankdir`` turns the fields of records.
    ``centre`` is the node's position on the page, as x + iy.

    Attributes
    ----------
    size : Size
        The size of the outermost periphery.
    inner_size : Size
        The size of the innermost one, which is what ``width`` and ``height`` set.
    """

    def __init__(self, node: Attributes, graph: Attributes, centre: complex) -> None:
        self.centre = centre
        self._shape, fixed = node.get("shape") or "ellipse", node.get("fixedsize", "")
        ignores_label = fixed == "shape" or _TRUE.fullmatch(fixed)
        label = 0j if ignores_label else _node_label_size(node, graph)
        self.inner_size = _shape_size(node, self._shape, label)
        peripheries = number(node.get("peripheries"), _PERIPHERIES.get(self._shape, 1))
        extra = 2 * _PERIPHERY_GAP * max(peripheries - 1, 0)
        self.size = self.inner_size + complex(extra, extra)

    def radius(self, direction: complex) -> float:
        """Return the distance from the centre to the boundary along a unit vector.

        Shapes other than ellipses and diamonds count as their bounding boxes.
        """
        x = 2 * abs(direction.real) / max(self.size.real, 1)
        y = 2 * abs(direction.imag) / max(self.size.imag, 1)
        if self._shape in (*_ROUND, "point"):
            return 1 / math.hypot(x, y)
        return 1 / (x + y if self._shape in ("diamond", "Mdiamond") else max(x, y))


def label_size(label: str, attributes: Attributes) -> Size:
    """Return the size of a label in the font that the attributes name."""
    font = number(attributes.get("fontsize"), _DEFAULT_FONT_SIZE)
    face = attributes.get("fontname", "")
    if isinstance(label, Html) and (tree := parse_html(label)) is not None:
        return _html_size(tree, font, face)
    return text_size(plain_text(label), font, face)


def text_size(text: str, font: float, face: str) -> Size:
    """Return a size that plain text rarely exceeds in this font size and face."""
    lines, face = text.replace("\t", _TAB).split("\n"), face.lower()
    least = _FIXED_WIDTH if re.search("mono|courier|consol", face) else 0
    factor = _BOLD_FACTOR if "bold" in face else _NORMAL_FACTOR
    width = max(sum(max(_width(c), least) for c in line) for line in lines)
    return font * complex(factor * width, _LINE_HEIGHT * len(lines))


@lru_cache(maxsize=4096)
def _width(character: str) -> float:
    """Return the width of a character in ems."""
    base = normalize("NFD", character)[0]  # An accent adds no width.
    if combining(base):
        return 0
    for width, characters in _CHARACTERS_BY_WIDTH.items():
        if base in characters:
            return width
    if east_asian_width(base) in "WF":
        return _EAST_ASIAN_WIDTH
    return _LOWER_CASE_WIDTH if base.islower() and not base.isascii() else 1


def _shape_size(node: Attributes, shape: str, label: Size) -> Size:
    """Return the size of a node's innermost periphery, around a label of this size."""
    least = 72 * _minimum_size(node)
    if shape == "point":
        return min(least.real, least.imag) * (1 + 1j)

    width, height = label.real, label.imag
    factors = (f for f, shapes in _SHAPES_BY_FACTOR.items() if shape in shapes.split())
    factor = next(factors, 1)
    if shape == "polygon":
        sides = max(number(node.get("sides"), 4), 3)
        slant = sum(abs(number(node.get(key), 0)) for key in ("skew", "distortion"))
        if sides != 4 or slant:
            # The polygon goes round the ellipse that goes round the label.
            factor = math.sqrt(2) / math.cos(math.pi / sides) * (1 + slant)
    if shape in _ROUND and least.imag > factor * height:
        # An ellipse with height to spare needs less width to hold its label.
        factor = 1 / math.sqrt(1 - (height / least.imag) ** 2)
    elif shape not in _ROUND + RECORDS and number(node.get("orientation"), 0) % 90:
        factor = max(_ROTATED_FACTOR * factor, _MIN_ROTATED_FACTOR)
    if shape == "star":  # A wide label needs a higher star too.
        height = _STAR_HEIGHT_FACTOR * height + width / 4
        width *= _STAR_WIDTH_FACTOR
    if shape == "cylinder":
        height *= _CYLINDER_HEIGHT_FACTOR
    size = enclosing(factor * complex(width, height), least)
    regular = shape in _REGULAR or _TRUE.fullmatch(node.get("regular", ""))
    return max(size.real, size.imag) * (1 + 1j) if regular else size


def _minimum_size(item: Attributes | Element) -> Size:
    """Return ``width`` and ``height``, or 0: inches for a node, points in HTML."""
    return complex(number(item.get("width"), 0), number(item.get("height"), 0))


@lru_cache(maxsize=64)
def _padding(margin: str) -> Size:
    """Return what a ``margin`` of "x" or "x,y" inches adds to the size of a label."""
    given = re.match(f"({NUMBER})(?:,({NUMBER}))?", margin)
    x, y = (given[1], given[2] or given[1]) if given else ("", "")
    return 2 * 72 * complex(number(x, _DEFAULT_MARGIN_X), number(y, _DEFAULT_MARGIN_Y))


def _node_label_size(node: Attributes, graph: Attributes) -> Size:
    """Return the size of a node's label with its margin."""
    label, pad = node["label"], _padding(node.get("margin", ""))
    # Plain text is escaped and HTML has no fields, so only other markup is split.
    if node.get("shape") in RECORDS and type(label) is Markup:
        tokens = iter(re.findall(r"[{|}]|(?:\\.?|[^\\{|}])+", label, re.DOTALL))
        return _record_size(tokens, node, pad, graph.get("rankdir") in ("LR", "RL"))
    return label_size(label, node) + pad


def _record_size(
    tokens: Iterator[str], node: Attributes, pad: Size, vertical: bool
) -> Size:
    """Measure a record's fields up to the next closing brace, consuming their tokens.

    They are stacked if ``vertical``, and lie side by side otherwise. Each pair of
    braces switches between the two. ``pad`` is added to the size of each field.
    """
    empty = label_size(" ", node) + pad
    fields = [empty]
    for token in tokens:
        if token == "}":
            break
        if token == "|":
            fields.append(empty)
        elif token == "{":
            fields[-1] = _record_size(tokens, node, pad, not vertical)
        elif text := re.sub(r"(?<!\\)<[^>]*>", "", token).strip():  # Drop the <port>.
            fields[-1] = label_size(Markup(text), node) + pad
    return stacked(*fields) if vertical else side_by_side(*fields)


def _html_size(element: Element, font: float, face: str) -> Size:
    """Measure an HTML label or a cell, which holds a table or lines of styled text."""
    lines = [[0j]]  # Each line is a list of the sizes of its pieces.

    def visit(part: Element, font: float, face: str, weight: str) -> None:
        font, face = number(part.get("point-size"), font), part.get("face", face)
        weight = " bold" if part.tag == "b" else weight
        if part.tag == "table":
            lines[-1].append(_table_size(part, font, face + weight))
            return
        if part.tag == "br":
            lines[-1].append(text_size("", font, face))
            lines.append([0j])
        # The text after a child is its tail. Space beside a table is not drawn.
        for child, text in [(None, part.text), *((c, c.tail) for c in part)]:
            if child is not None:
                visit(child, font, face, weight)
            if text and (text.strip() or part.find("table") is None):
                lines[-1].append(text_size(text.replace("\n", ""), font, face + weight))

    visit(element, font, face, "")
    return stacked(*(side_by_side(*line) for line in lines))


def _table_size(table: Element, font: float, face: str) -> Size:
    """Measure a table. A cell that spans rows or columns is shared evenly by them."""
    border = number(table.get("border"), 1)
    spacing = number(table.get("cellspacing"), 2)
    widths: dict[int, float] = defaultdict(float)
    heights: dict[int, float] = defaultdict(float)
    taken: set[tuple[int, int]] = set()
    for y, row in enumerate(table.findall("tr")):
        x = 0
        for cell in row.findall("td"):
            while (x, y) in taken:
                x += 1
            inset = number(cell.get("cellpadding", table.get("cellpadding")), 2)
            inset += number(cell.get("border", table.get("cellborder")), border)
            content = _html_size(cell, font, face) + 2 * inset * (1 + 1j)
            size = enclosing(content, _minimum_size(cell))
            columns, rows = _span(cell, "colspan", x), _span(cell, "rowspan", y)
            for i, j in product(columns, rows):
                taken.add((i, j))
                widths[i] = max(widths[i], size.real / len(columns) + spacing)
                heights[j] = max(heights[j], size.imag / len(rows) + spacing)
    cells = complex(sum(widths.values()), sum(heights.values()))
    return enclosing(cells + (2 * border + spacing) * (1 + 1j), _minimum_size(table))


def _span(cell: Element, key: str, start: int) -> range:
    """Return the columns or the rows that a cell occupies."""
    count = min(max(int(number(cell.get(key), 1)), 1), _MAX_SPAN)
    return range(start, start + count)
