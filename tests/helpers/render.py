"""Render DOT with real Graphviz, and read the SVG back."""

import os
import re
import shutil
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pygraphviz
import pytest

SVG = "{http://www.w3.org/2000/svg}"
XLINK = "{http://www.w3.org/1999/xlink}"

needs_neato = pytest.mark.skipif(
    not shutil.which("neato") and not os.environ.get("REQUIRE_NEATO"),
    reason="Graphviz is not installed",
)


def command(*words):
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


class Picture:
    """Nodes and edges in the order of the DOT file."""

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
        """Whether the boxes round any two nodes' outlines meet, for any shape."""
        return any(meet(*pair) for pair in combinations(map(outline, self.nodes), 2))

    def shows(self, pos, unit=None):
        """Whether the nodes are at ``pos``, up to a shift and one positive factor."""
        wanted = np.array([p[:2] for p in pos.values()], dtype=float)
        wanted, centres = wanted - wanted[0], self.centres - self.centres[0]
        unit = unit or np.abs(centres).max() / np.abs(wanted).max()
        return unit > 0 and np.allclose(centres, wanted * unit, rtol=0, atol=0.03)


def points(spelt):
    return np.array(re.findall(r"-?[\d.]+", spelt), dtype=float).reshape(-1, 2)


def outline(node):
    """The lower and the upper corner of the box round a node's shapes."""
    found = []
    for part in node.iter():
        if part.tag == SVG + "ellipse":
            x, y, rx, ry = (float(part.get(k)) for k in ("cx", "cy", "rx", "ry"))
            found += [(x - rx, y - ry), (x + rx, y + ry)]
        found += list(points(part.get("points") or part.get("d") or ""))
    return np.min(found, axis=0), np.max(found, axis=0)


def meet(a, b):
    return (a[0] < b[1]).all() and (b[0] < a[1]).all()


def text(group):
    lines = (line.text or "" for line in group.iter(SVG + "text"))
    return "\n".join(lines).replace("\xa0", " ")
