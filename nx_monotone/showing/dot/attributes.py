"""Which of a graph's data may go into the DOT file. docs/graphviz.md has the list."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

Attributes: TypeAlias = dict[str, str]

_EVERYWHERE = "pos _draw_ _ldraw_ showboxes"
_BY_KIND = {
    "graph": """
        layout inputscale notranslate overlap splines ratio normalize scale
        pack packmode rankdir rotate rotation orientation landscape center
        concentrate nodesep dim dimen size page pad margin dpi resolution
        viewport quantum bb lp lwidth lheight _background layers layerselect
        charset linelength imagepath fontpath stylesheet
    """,
    "node": """
        width height fixedsize margin sides skew distortion samplepoints
        xlp rects vertices z image shapefile
    """,
    "edge": """
        key headport tailport samehead sametail lp xlp head_lp tail_lp
        _hdraw_ _tdraw_ _hldraw_ _tldraw_
    """,
}
LEFT_OUT = {
    kind: frozenset(f"{_EVERYWHERE} {names}".split())
    for kind, names in _BY_KIND.items()
}
LARGEST = {
    "fontsize": 72,
    "labelfontsize": 72,
    "penwidth": 20,
    "arrowsize": 5,
    "peripheries": 5,
    "labeldistance": 10,
}
"""Sizes that carry over when they are numbers from 0 to this."""
_FILE_SHAPES = {"epsf", "custom"}


def given_by_caller(kind: str, attributes: Mapping[str, Any] | None) -> Attributes:
    """``graph_attr``, ``node_attr`` or ``edge_attr``, unfiltered."""
    if attributes is not None and not isinstance(attributes, Mapping):
        raise TypeError(f"{kind}_attr must be a dict or None, not {attributes!r}")
    return _as_text(attributes or {})


def _as_text(attributes: Mapping[Any, Any]) -> Attributes:
    """Values as strings, without those that are None."""
    return {
        str(name): str(value) for name, value in attributes.items() if value is not None
    }


def carried_over(
    kind: str, data: Mapping[Any, Any], explicit: Attributes
) -> Attributes:
    """The data of a graph, node or edge that is safe to write and not overridden."""
    if not data:
        return {}
    left_out = LEFT_OUT[kind]
    kept = {
        name: value
        for name, value in data.items()
        if str(name) not in left_out and str(name) not in explicit
    }
    return {
        name: value
        for name, value in _as_text(kept).items()
        if (name not in LARGEST or 0 <= number(value, math.nan) <= LARGEST[name])
        and not (name == "shape" and value in _FILE_SHAPES)
    }


def number(text: str | None, default: float) -> float:
    try:
        value = float(text or "")
    except ValueError:
        return default
    return value if math.isfinite(value) else default
