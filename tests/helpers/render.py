"""Render DOT with real Graphviz, and read back its SVG or its JSON.

There are two renderers: the programs on the PATH, and the library that pygraphviz's
wheel contains. They are usually of different versions.
"""

import json
import os
import re
import shutil
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pygraphviz
import pytest

from tests.helpers import geometry

SVG = "{http://www.w3.org/2000/svg}"
XLINK = "{http://www.w3.org/1999/xlink}"
PEER_NODE = {"fontname": "Helvetica", "fontsize": "11", "margin": "0.06,0.03"}
PEER_NODE |= {"width": "0.3", "height": "0.25"}
"""The peer gets our font, and nodes that are no larger than their text."""

needs_neato = pytest.mark.skipif(
    not shutil.which("neato") and not os.environ.get("REQUIRE_NEATO"),
    reason="Graphviz is not installed",
)


def command(*words):
    """Return a function that renders DOT to a `Picture` with this command."""

    def run(dot):
        done = subprocess.run(
            [*words, "-Tsvg"], input=dot.encode(), capture_output=True, check=True
        )
        return Picture(done.stdout, done.stderr.decode(errors="replace"))

    return run


def wheel(dot):
    return Picture(pygraphviz.AGraph().from_string(dot).draw(format="svg", prog="nop"))


WHEEL = pytest.param(wheel, id="wheel")
COMMANDS = [
    pytest.param(command(*line.split()), id=line, marks=needs_neato)
    for line in ("neato -n", "neato -n2", "neato", "dot")
]
both_versions = pytest.mark.parametrize("render", [WHEEL, COMMANDS[0]])
every_engine = pytest.mark.parametrize("render", [WHEEL, *COMMANDS])


def measure_by_wheel(dot):
    return Page(pygraphviz.AGraph().from_string(dot).draw(format="json", prog="nop"))


def measure_by_neato(dot):
    return Page(subprocess.check_output(["neato", "-n", "-Tjson"], input=dot.encode()))


measured_by_both = pytest.mark.parametrize(
    "measure", [measure_by_wheel, pytest.param(measure_by_neato, marks=needs_neato)]
)


class Picture:
    """An SVG rendering, with its nodes and edges in the order of the DOT file."""

    def __init__(self, svg, warnings=""):
        self.warnings = warnings
        self.root = ElementTree.fromstring(svg)
        self.nodes, self.edges = self._groups("node"), self._groups("edge")
        self.side = max(float(self.root.get(k)[:-2]) for k in ("width", "height"))

    def _groups(self, kind):
        found = [g for g in self.root.iter(SVG + "g") if g.get("class") == kind]
        return sorted(found, key=lambda g: int(re.sub(r"\D", "", g.get("id"))))

    def _ellipses(self, *keys):
        ellipses = [next(g.iter(SVG + "ellipse")) for g in self.nodes]
        return np.array([[float(e.get(k)) for k in keys] for e in ellipses])

    @property
    def centres(self):
        return self._ellipses("cx", "cy") * (1, -1)

    @property
    def texts(self):
        return [text(g) for g in self.nodes]

    @property
    def tooltips(self):
        return [next(g.iter(SVG + "a")).get(XLINK + "title") for g in self.nodes]

    def nodes_overlap(self):
        radii, centres = self._ellipses("rx", "ry"), self.centres
        close = np.abs(centres[:, None] - centres) < radii[:, None] + radii
        return close.all(axis=2).sum() > len(centres)

    def boxes_overlap(self):
        """Return whether the bounding boxes of two nodes meet, for any shape."""
        return any(meet(*pair) for pair in combinations(map(outline, self.nodes), 2))

    def shows(self, pos, unit=None):
        """Return whether the nodes are at ``pos``, up to a shift and a scale."""
        wanted = np.array([p[:2] for p in pos.values()], dtype=float)
        wanted, centres = wanted - wanted[0], self.centres - self.centres[0]
        unit = unit or np.abs(centres).max() / np.abs(wanted).max()
        return unit > 0 and np.allclose(centres, wanted * unit, rtol=0, atol=0.03)


class Page:
    """A JSON rendering, which has the extents that Graphviz itself measured.

    Nodes are numbered in the order of the file. ``texts`` has an (owner, box) for each
    line of text, where the owner is a node's number or None, and ``words`` its string.
    """

    def __init__(self, output):
        page = json.loads(output, strict=False)
        self.extent = np.ptp(points(page["bb"]), axis=0) + 8  # With the margin.
        self.side, self.area = self.extent.max(), self.extent.prod()
        self.nodes = nodes = page["objects"]
        self.edges = page.get("edges", [])
        self.graph = nx.Graph((e["tail"], e["head"]) for e in self.edges)
        self.pos, self.sizes, self.texts, self.words = {}, {}, [], []
        for i, node in enumerate(nodes):
            self.pos[i] = tuple(map(float, node["pos"].split(",")))
            self.sizes[i] = 72 * float(node["width"]), 72 * float(node["height"])
        for owner, item in [*enumerate(nodes), *((None, e) for e in self.edges)]:
            for word, box in text_boxes(item):
                self.texts.append((owner, box))
                self.words.append(word)

    @property
    def printed_size(self):
        """The median font of the nodes, once the page is shrunk to 7 by 9 inches."""
        fonts = [high[1] - low[1] for v, (low, high) in self.texts if v is not None]
        shrinkage = min(1, *(np.array([504, 648]) / np.sort(self.extent)))
        return np.median(fonts) * shrinkage if fonts else 1

    def texts_overlap(self):
        return any(meet(a, b) for (_, a), (_, b) in combinations(self.texts, 2))

    def assert_clear(self):
        """Assert that nodes and texts do not overlap, but for a node's own text."""
        assert not geometry.overlapping_boxes(self.pos, self.sizes)
        assert not self.texts_overlap()
        for v, point in self.pos.items():
            half = np.array(self.sizes[v]) / 2
            box = point - half, point + half
            assert not any(meet(box, text) for owner, text in self.texts if owner != v)

    def edges_under_nodes(self):
        return geometry.edges_through_boxes(self.graph, self.pos, self.sizes)


def text_boxes(item):
    """Yield each line of text of a JSON node or edge, with its two corners."""
    for key in "_ldraw_", "_hldraw_", "_tldraw_":
        for step in item.get(key, []):
            if step["op"] == "F":
                font = step["size"]
            elif step["op"] == "T":
                low = np.array(step["pt"]) - (step["width"] / 2, 0.2 * font)
                yield step["text"], (low, low + np.array([step["width"], font]))


def curve(edge):
    """Return closely spaced points along the Bézier curves of a JSON edge."""
    (controls,) = (step["points"] for step in edge["_draw_"] if step["op"] == "b")
    t = np.linspace(0, 1, 200)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    starts = range(0, len(controls) - 1, 3)
    return np.concatenate([weights @ controls[i : i + 4] for i in starts])


def points(spelt):
    return np.array(re.findall(r"-?[\d.]+", spelt), dtype=float).reshape(-1, 2)


def outline(node):
    """Return the lower and the upper corner of the box around a node's shapes."""
    found = []
    for part in node.iter():
        if part.tag == SVG + "ellipse":
            x, y, rx, ry = (float(part.get(k)) for k in ("cx", "cy", "rx", "ry"))
            found += [(x - rx, y - ry), (x + rx, y + ry)]
        found += list(points(part.get("points") or part.get("d") or ""))
    return np.min(found, axis=0), np.max(found, axis=0)


def meet(a, b):
    """Return whether two boxes overlap, each given by its lower and upper corner."""
    return (a[0] < b[1]).all() and (b[0] < a[1]).all()


def text(group):
    lines = (line.text or "" for line in group.iter(SVG + "text"))
    return "\n".join(lines).replace("\xa0", " ")
