"""How large Graphviz will draw a label, and the node round it, in points."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias
from xml.etree.ElementTree import Element

from nx_monotone.dot.read.attributes import Attributes
from nx_monotone.dot.read.markup import Html, Markup, parse_html, plain_text
from nx_monotone.dot.read.settings import NUMBER, RECORDS, ROUND, number
from nx_monotone.labels.spacing import text_size

Size: TypeAlias = tuple[float, float]

_REGULAR = "circle", "doublecircle", "Mcircle", "square", "Msquare", "star"
_GROWTH = {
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
"""A shape's size over that of the box inside it, as measured. The rest are boxes."""
_RINGS = {"doublecircle": 2, "doubleoctagon": 2, "tripleoctagon": 3}
_RING_GAP = 4
_TURNED_GROWTH, _LEAST_TURNED_GROWTH = 1.25, 2
"""For a polygon whose ``orientation`` is no right angle."""
_STAR_WIDTH, _STAR_HEIGHT, _CYLINDER_HEIGHT = 2.62, 4.24, 1.38
_FONT_SIZE, _MARGIN_X, _MARGIN_Y = 14, 0.11, 0.055
"""Graphviz's own defaults."""
_TRUE = re.compile("true|yes|0*[1-9].*", re.IGNORECASE)
_TAB = " " * 8
_LONGEST_SPAN = 100


def label_size(label: str, attributes: Attributes) -> Size:
    font = number(attributes.get("fontsize"), _FONT_SIZE)
    face = attributes.get("fontname", "")
    if isinstance(label, Html) and (tree := parse_html(label)) is not None:
        return _html_size(tree, font, face)
    return _text_size(plain_text(label), font, face)


def node_size(node: Attributes, sideways: bool = False) -> Size:
    """The box round a node whose attributes, its label too, are all given.

    ``sideways`` says that the graph's ``rankdir`` turns records.
    """
    shape = node.get("shape") or "ellipse"
    least_width, least_height = (72 * number(node[k], 0) for k in ("width", "height"))
    outlines = number(node.get("peripheries"), _RINGS.get(shape, 1))
    rings = 2 * _RING_GAP * max(outlines - 1, 0)
    if shape == "point":
        return (min(least_width, least_height) + rings,) * 2

    width, height = _padded_label(node, sideways)
    growth = _GROWTH.get(shape, 1)
    if shape == "polygon":
        sides = max(number(node.get("sides"), 4), 3)
        slant = sum(abs(number(node.get(key), 0)) for key in ("skew", "distortion"))
        if sides != 4 or slant:
            growth = math.sqrt(2) / math.cos(math.pi / sides) * (1 + slant)
    if shape in ROUND and least_height > growth * height:
        growth = 1 / math.sqrt(1 - (height / least_height) ** 2)  # Height saves width.
    elif shape not in ROUND + RECORDS and number(node.get("orientation"), 0) % 90:
        growth = max(_TURNED_GROWTH * growth, _LEAST_TURNED_GROWTH)
    if shape == "star":
        width, height = _STAR_WIDTH * width, _STAR_HEIGHT * height + width / 4
    if shape == "cylinder":
        height *= _CYLINDER_HEIGHT
    width, height = max(width * growth, least_width), max(height * growth, least_height)
    if shape in _REGULAR or _TRUE.fullmatch(node.get("regular", "")):
        width = height = max(width, height)
    return width + rings, height + rings


@lru_cache(maxsize=64)
def _padding(margin: str) -> Size:
    given = re.match(f"({NUMBER})(?:,({NUMBER}))?", margin)
    x, y = (given[1], given[2] or given[1]) if given else ("", "")
    return 2 * 72 * number(x, _MARGIN_X), 2 * 72 * number(y, _MARGIN_Y)


def _padded_label(node: Attributes, sideways: bool) -> Size:
    label, pad = node["label"], _padding(node["margin"])
    if node.get("shape") in RECORDS and type(label) is Markup:
        tokens = iter(re.findall(r"[{|}]|(?:\\.?|[^\\{|}])+", label, re.DOTALL))
        return _record_size(tokens, node, pad, across=not sideways)
    width, height = label_size(label, node)
    return width + pad[0], height + pad[1]


def _text_size(text: str, font: float, face: str) -> Size:
    width, height = text_size(text.replace("\t", _TAB), face)
    return width * font, height * font


def _record_size(
    tokens: Iterator[str], node: Attributes, pad: Size, across: bool
) -> Size:
    """Fields lie side by side, and each pair of braces turns them the other way."""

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
    """The content of a label or a cell: one table, or lines of styled text."""
    lines = [[0.0, 0.0]]

    def add(width: float, height: float) -> None:
        lines[-1] = [lines[-1][0] + width, max(lines[-1][1], height)]

    def visit(part: Element, font: float, face: str) -> None:
        font = number(part.get("point-size"), font)
        face = part.get("face", face) + " bold" * (part.tag == "b")
        if part.tag == "table":
            return add(*_table_size(part, font, face))
        if part.tag == "br":
            add(*_text_size("", font, face))
            lines.append([0, 0])
        for text in part.text, *(child.tail for child in part):
            if text and (text.strip() or part.find("table") is None):
                add(*_text_size(text.replace("\n", ""), font, face))
        for child in part:
            visit(child, font, face)

    visit(element, font, face)
    return max(width for width, _ in lines), sum(height for _, height in lines)


def _table_size(table: Element, font: float, face: str) -> Size:
    """Cells that span several rows or columns share their size evenly among them."""
    border, spacing = (
        number(table.get("border"), 1),
        number(table.get("cellspacing"), 2),
    )
    widths: dict[int, float] = {}
    heights: dict[int, float] = {}
    taken: set[tuple[int, int]] = set()
    for y, row in enumerate(table.findall("tr")):
        x = 0
        for cell in row.findall("td"):
            while (x, y) in taken:
                x += 1
            rim = number(cell.get("cellpadding", table.get("cellpadding")), 2)
            rim += number(cell.get("border", table.get("cellborder")), border)
            width, height = _html_size(cell, font, face)
            width, height = _at_least(cell, width + 2 * rim, height + 2 * rim)
            columns, rows = _span(cell, "colspan", x), _span(cell, "rowspan", y)
            taken.update((i, j) for i in columns for j in rows)
            for sizes, span, size in (widths, columns, width), (heights, rows, height):
                for i in span:
                    sizes[i] = max(sizes.get(i, 0), size / len(span) + spacing)
    frame = 2 * border + spacing
    return _at_least(table, sum(widths.values()) + frame, sum(heights.values()) + frame)


def _span(cell: Element, key: str, start: int) -> range:
    return range(
        start, start + min(max(int(number(cell.get(key), 1)), 1), _LONGEST_SPAN)
    )


def _at_least(element: Element, width: float, height: float) -> Size:
    wide, high = (number(element.get(key), 0) for key in ("width", "height"))
    return max(width, wide), max(height, high)
