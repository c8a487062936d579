"""Estimate how large Graphviz will draw a label and the node around it, in points.

The rules follow Graphviz's for plain text, records, HTML tables and node shapes. The
fonts of the renderer are unknown, so text is measured from a table of character widths
that err on the large side. Our default fonts and sizes are here too, since the same
ones must be measured and written.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias
from unicodedata import combining, east_asian_width, normalize
from xml.etree.ElementTree import Element

from nx_monotone.dot.attributes import NUMBER, RECORDS, ROUND, number
from nx_monotone.dot.syntax import Attributes, Html, Markup, parse_html, plain_text

Size: TypeAlias = tuple[float, float]
"""A width and a height."""

# Our defaults. As in DOT, fonts are in points and other sizes are in inches.
NODE_FONT = {"fontname": "Helvetica", "fontsize": "11"}
EDGE_FONT = {"fontname": "Helvetica", "fontsize": "9"}
LABELLED_NODE = NODE_FONT | {
    "label": Markup(r"\N"),  # Without it, pygraphviz can leave nodes blank.
    "width": "0.36",
    "height": "0.36",
    "margin": "0.02,0.01",
}

# Graphviz's defaults and proportions.
_REGULAR = "circle", "doublecircle", "Mcircle", "square", "Msquare", "star"
_SHAPE_FACTORS = {
    shape: factor
    for factor, shapes in {
        1.42: " ".join(ROUND),
        1.65: "egg hexagon septagon octagon doubleoctagon tripleoctagon",
        1.75: "house invhouse pentagon",
        2.07: "diamond Mdiamond trapezium invtrapezium parallelogram",
        2.83: "triangle invtriangle",
    }.items()
    for shape in shapes.split()
}
"""How much larger each shape is than its label. Other shapes fit it like a box."""
_PERIPHERIES = {"doublecircle": 2, "doubleoctagon": 2, "tripleoctagon": 3}
"""These shapes have more than one outline, or *periphery*, by default."""
_PERIPHERY_GAP = 4
_ROTATED_FACTOR = 1.25
"""A polygon grows by this much if its ``orientation`` is not a multiple of 90."""
_MIN_ROTATED_FACTOR = 2
"""Such a polygon is at least this many times as large as its label."""
_STAR_WIDTH_FACTOR = 2.62
_STAR_HEIGHT_FACTOR = 4.24
_CYLINDER_HEIGHT_FACTOR = 1.38
"""These three take the place of `_SHAPE_FACTORS`, where the two directions differ."""
_DEFAULT_FONT_SIZE = 14
_DEFAULT_MARGIN_X = 0.11
_DEFAULT_MARGIN_Y = 0.055
_TRUE = re.compile("true|yes|0*[1-9].*", re.IGNORECASE)
"""This matches the values that Graphviz reads as true."""
_TAB = " " * 8
_MAX_SPAN = 100
"""A larger ``colspan`` or ``rowspan`` is cut to this, to bound the work."""

# The sizes of text, in ems.
_LINE_HEIGHT = 1.25
_FIXED_WIDTH = 0.62
"""The width of a character in a monospaced font."""
_EAST_ASIAN_WIDTH = 1.15
_LOWER_CASE_WIDTH = 0.72
"""The width of lower-case letters of other alphabets. Other characters count 1 em."""
_REGULAR_FACTOR = 1.05
"""Widths are multiplied by this, since hinting can make text wider."""
_BOLD_FACTOR = 1.2
_WIDTHS = {
    character: width
    for width, characters in {
        0.30: "'ijlIJ",
        0.35: " ,./:;\\|f",
        0.41: "-()[]t!r",
        0.55: '"*_`sz?cL',
        0.62: "FkvxyPTYaoe",
        0.65: "ESbdghnpqu$0123456789{}",
        0.70: "KAVBRXZC",
        0.79: "UHNDG&OQ",
        0.86: "w#+<=>^~M",
    }.items()
    for character in characters
}
"""These are widths in DejaVu Sans, the widest common substitute for Helvetica."""


def shape_defaults(shape: str | None) -> Attributes:
    """Return the sizes in which a shape differs from `LABELLED_NODE`.

    An ellipse leaves room around its text by itself, but other shapes need a margin.
    """
    if not shape or shape in ROUND:
        return {}
    if shape == "point":
        return {"width": "0.07", "height": "0.07"}
    return {"margin": "0.08,0.04"}


def point_defaults(diameter: float) -> Attributes:
    """Return the defaults that draw nodes as points of this diameter."""
    size = size_attributes(diameter, diameter)
    return {"shape": "point", **size, "label": "", "fixedsize": "shape"}


def size_attributes(width: float, height: float) -> Attributes:
    return {"width": f"{width / 72:.3f}", "height": f"{height / 72:.3f}"}


class Outline(NamedTuple):
    """The boundary of a node on the page, at which its edges end."""

    centre: complex
    size: Size
    inner_size: Size
    """The size without further peripheries, which ``width`` and ``height`` set."""
    shape: str

    def radius(self, direction: complex) -> float:
        """Return the distance from the centre to the boundary along a unit vector.

        Shapes other than ellipses and diamonds count as their bounding boxes.
        """
        width, height = (max(side, 1) for side in self.size)
        x, y = 2 * abs(direction.real) / width, 2 * abs(direction.imag) / height
        if self.shape in (*ROUND, "point"):
            return 1 / math.hypot(x, y)
        return 1 / (x + y if self.shape in ("diamond", "Mdiamond") else max(x, y))


def node_outline(node: Attributes, centre: complex, sideways: bool) -> Outline:
    """Return the outline of a node, given all of its attributes and its label.

    ``sideways`` says that the graph's ``rankdir`` turns the fields of records.
    """
    shape, fixed = node.get("shape") or "ellipse", node.get("fixedsize", "")
    ignores_label = fixed == "shape" or _TRUE.fullmatch(fixed)
    label = (0, 0) if ignores_label else _padded_label(node, sideways)
    inner = width, height = _shape_size(node, shape, label)
    peripheries = number(node.get("peripheries"), _PERIPHERIES.get(shape, 1))
    extra = 2 * _PERIPHERY_GAP * max(peripheries - 1, 0)
    return Outline(centre, (width + extra, height + extra), inner, shape)


def label_size(label: str, attributes: Attributes) -> Size:
    """Return the size of a label in the font that the attributes name."""
    font = number(attributes.get("fontsize"), _DEFAULT_FONT_SIZE)
    face = attributes.get("fontname", "")
    if isinstance(label, Html) and (tree := parse_html(label)) is not None:
        return _html_size(tree, font, face)
    return text_size(plain_text(label), font, face)


def node_size(node: Attributes, sideways: bool = False) -> Size:
    """Return the room that a node and its label take, even if its size is fixed."""
    return node_outline(node | {"fixedsize": ""}, 0, sideways).size


def _shape_size(node: Attributes, shape: str, label: Size) -> Size:
    """Return the size of a node's innermost outline, around a label of this size."""
    min_width, min_height = (72 * number(node[k], 0) for k in ("width", "height"))
    if shape == "point":
        return (min(min_width, min_height),) * 2

    width, height = label
    factor = _SHAPE_FACTORS.get(shape, 1)
    if shape == "polygon":
        sides = max(number(node.get("sides"), 4), 3)
        slant = sum(abs(number(node.get(key), 0)) for key in ("skew", "distortion"))
        if sides != 4 or slant:
            # The polygon goes round the ellipse that goes round the label.
            factor = math.sqrt(2) / math.cos(math.pi / sides) * (1 + slant)
    if shape in ROUND and min_height > factor * height:
        # An ellipse with height to spare needs less width to hold its label.
        factor = 1 / math.sqrt(1 - (height / min_height) ** 2)
    elif shape not in ROUND + RECORDS and number(node.get("orientation"), 0) % 90:
        factor = max(_ROTATED_FACTOR * factor, _MIN_ROTATED_FACTOR)
    if shape == "star":
        height = _STAR_HEIGHT_FACTOR * height + width / 4
        width *= _STAR_WIDTH_FACTOR
    if shape == "cylinder":
        height *= _CYLINDER_HEIGHT_FACTOR
    width, height = max(width * factor, min_width), max(height * factor, min_height)
    if shape in _REGULAR or _TRUE.fullmatch(node.get("regular", "")):
        width = height = max(width, height)
    return width, height


@lru_cache(maxsize=64)
def _padding(margin: str) -> Size:
    """Return what a ``margin`` of "x" or "x,y" inches adds to a label's size."""
    given = re.match(f"({NUMBER})(?:,({NUMBER}))?", margin)
    x, y = (given[1], given[2] or given[1]) if given else ("", "")
    return 2 * 72 * number(x, _DEFAULT_MARGIN_X), 2 * 72 * number(y, _DEFAULT_MARGIN_Y)


def _padded_label(node: Attributes, sideways: bool) -> Size:
    label, pad = node["label"], _padding(node.get("margin", ""))
    if node.get("shape") in RECORDS and type(label) is Markup:
        tokens = iter(re.findall(r"[{|}]|(?:\\.?|[^\\{|}])+", label, re.DOTALL))
        return _record_size(tokens, node, pad, across=not sideways)
    width, height = label_size(label, node)
    return width + pad[0], height + pad[1]


def text_size(text: str, font: float, face: str) -> Size:
    """Return a size that plain text rarely exceeds in this font size and face."""
    lines, face = text.replace("\t", _TAB).split("\n"), face.lower()
    least = _FIXED_WIDTH if re.search("mono|courier|consol", face) else 0
    factor = _BOLD_FACTOR if "bold" in face else _REGULAR_FACTOR
    width = max(sum(max(_width(c), least) for c in line) for line in lines)
    return factor * width * font, _LINE_HEIGHT * len(lines) * font


@lru_cache(maxsize=4096)
def _width(character: str) -> float:
    base = normalize("NFD", character)[0]  # An accent adds no width.
    if base in _WIDTHS or combining(base):
        return _WIDTHS.get(base, 0)
    if east_asian_width(base) in "WF":
        return _EAST_ASIAN_WIDTH
    return _LOWER_CASE_WIDTH if base.islower() and not base.isascii() else 1


def _record_size(
    tokens: Iterator[str], node: Attributes, pad: Size, across: bool
) -> Size:
    """Measure the fields up to the next closing brace, consuming their tokens.

    They lie side by side if ``across``, and are stacked otherwise. Each pair of braces
    switches between the two.
    """

    def field(text: str) -> Size:
        width, height = label_size(Markup(text or " "), node)
        return width + pad[0], height + pad[1]

    fields = [field("")]
    for token in tokens:
        if token == "}":
            break
        if token == "|":
            fields.append(field(""))
        elif token == "{":
            fields[-1] = _record_size(tokens, node, pad, not across)
        elif text := re.sub(r"(?<!\\)<[^>]*>", "", token).strip():
            fields[-1] = field(text)
    widths, heights = zip(*fields)
    return (sum(widths), max(heights)) if across else (max(widths), sum(heights))


def _html_size(element: Element, font: float, face: str) -> Size:
    """Measure an HTML label or a cell, which holds a table or lines of styled text."""
    lines = [[0.0, 0.0]]

    def add(width: float, height: float) -> None:
        lines[-1] = [lines[-1][0] + width, max(lines[-1][1], height)]

    def visit(part: Element, font: float, face: str) -> None:
        font = number(part.get("point-size"), font)
        face = part.get("face", face) + " bold" * (part.tag == "b")
        if part.tag == "table":
            return add(*_table_size(part, font, face))
        if part.tag == "br":
            add(*text_size("", font, face))
            lines.append([0, 0])
        for text in part.text, *(child.tail for child in part):
            if text and (text.strip() or part.find("table") is None):
                add(*text_size(text.replace("\n", ""), font, face))
        for child in part:
            visit(child, font, face)

    visit(element, font, face)
    return max(width for width, _ in lines), sum(height for _, height in lines)


def _table_size(table: Element, font: float, face: str) -> Size:
    """Measure a table. A cell that spans rows or columns is shared evenly by them."""
    border = number(table.get("border"), 1)
    spacing = number(table.get("cellspacing"), 2)
    widths: dict[int, float] = {}
    heights: dict[int, float] = {}
    taken: set[tuple[int, int]] = set()
    for y, row in enumerate(table.findall("tr")):
        x = 0
        for cell in row.findall("td"):
            while (x, y) in taken:
                x += 1
            inset = number(cell.get("cellpadding", table.get("cellpadding")), 2)
            inset += number(cell.get("border", table.get("cellborder")), border)
            width, height = _html_size(cell, font, face)
            width, height = _at_least(cell, width + 2 * inset, height + 2 * inset)
            columns, rows = _span(cell, "colspan", x), _span(cell, "rowspan", y)
            taken.update((i, j) for i in columns for j in rows)
            for sizes, span, size in (widths, columns, width), (heights, rows, height):
                for i in span:
                    sizes[i] = max(sizes.get(i, 0), size / len(span) + spacing)
    frame = 2 * border + spacing
    return _at_least(table, sum(widths.values()) + frame, sum(heights.values()) + frame)


def _span(cell: Element, key: str, start: int) -> range:
    """Return the columns or the rows that a cell occupies."""
    count = min(max(int(number(cell.get(key), 1)), 1), _MAX_SPAN)
    return range(start, start + count)


def _at_least(element: Element, width: float, height: float) -> Size:
    """Raise a size to the minimum that a table or a cell asks for."""
    wide, high = (number(element.get(key), 0) for key in ("width", "height"))
    return max(width, wide), max(height, high)
