"""Which of a graph's data may go into the DOT file. docs/graphviz.md has the list."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

from nx_monotone.dot.read.markup import (
    Markup,
    as_markup,
    is_label,
    is_tooltip,
    looks_like_markup,
    unquoted,
    without_images,
)
from nx_monotone.dot.read.settings import RECORDS, is_colour, is_setting, setting
from nx_monotone.inputs.values import is_missing

Attributes: TypeAlias = dict[str, str]

_EVERYWHERE = "pos _draw_ _ldraw_ showboxes"
_BY_KIND = {
    "graph": """
        layout inputscale notranslate overlap splines ratio normalize scale
        pack packmode rotate rotation orientation landscape center
        concentrate nodesep dim dimen size page pad margin dpi resolution
        viewport quantum bb lp lwidth lheight _background layers layerselect
        charset linelength imagepath fontpath stylesheet
    """,
    "node": """
        width height fixedsize margin samplepoints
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


class Converter:
    """Turns the values of one graph into attributes: `shared` first, then `own`."""

    def __init__(self, markup: bool, from_reader: bool, stripped: bool) -> None:
        self.suspect: str | None = None
        """A value that was taken as text, though it looks like markup."""
        self._markup, self._from_reader, self._stripped = markup, from_reader, stripped
        self._explicit: dict[str, Attributes] = {}
        self._shared: dict[str, Attributes] = {}

    def shared(
        self, kind: str, stored: Mapping[Any, Any], given: Mapping[str, Any] | None
    ) -> Attributes:
        """G's stored defaults under the caller's attributes, which are not filtered."""
        if given is not None and not isinstance(given, Mapping):
            raise TypeError(f"{kind}_attr must be a dict or None, not {given!r}")
        present = _present(given or {})
        scheme = str(present.get("colorscheme", stored.get("colorscheme", "")))
        explicit = self._explicit[kind] = {}
        for name, value in present.items():
            if is_setting(name):
                known = is_colour(name) and setting(kind, name, value, unquoted(scheme))
                explicit[name] = self._setting(known or unquoted(str(value)))
            else:
                text = str(value)
                explicit[name] = as_markup(name, text) if self._markup else text
        self._shared[kind] = explicit
        self._shared[kind] = self.own(kind, stored) | explicit
        return self._shared[kind]

    def own(self, kind: str, data: Mapping[Any, Any]) -> Attributes:
        """The data of a graph, node or edge that is safe and not overridden."""
        if not data:
            return {}
        explicit, shared = self._explicit[kind], self._shared[kind]
        present = _present(data)
        scheme = str(present.get("colorscheme", shared.get("colorscheme", "")))
        scheme = explicit.get("colorscheme", unquoted(scheme))
        attributes = {}
        for name, value in present.items():
            if name in LEFT_OUT[kind] or name in explicit:
                continue
            if not is_setting(name):
                attributes[name] = self.text(name, str(value))
            elif isinstance(value, str) and not unquoted(value):
                if name in shared:  # It was made before the default was set.
                    attributes[name] = ""
            elif (text := setting(kind, name, value, scheme)) is not None:
                attributes[name] = self._setting(text)
        record = (shared | attributes).get("shape") in RECORDS
        if record and self._from_reader and "|" in attributes.get("label", ""):
            self.suspect = self.suspect or attributes["label"]
        return attributes

    def text(self, name: str, value: str) -> str:
        if self._markup:
            return without_images(as_markup(name, value, stripped=self._stripped))
        shown = self.suspect is None and (is_label(name) or is_tooltip(name))
        if shown and looks_like_markup(name, value, from_reader=self._from_reader):
            self.suspect = value
        return value

    def name(self, name: str) -> str:
        """A node's name as a DOT reader gave it."""
        if "\\" not in name and "&" not in name:
            return name
        if not self._markup:
            return self.text("label", name)
        # pydot strips an escaped quote from the end along with the closing one.
        return Markup(name + '"' * ((len(name) - len(name.rstrip("\\"))) % 2))

    def _setting(self, text: str) -> str:
        return Markup(text) if self._markup else text


def _present(data: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(name): value for name, value in data.items() if not is_missing(value)}
