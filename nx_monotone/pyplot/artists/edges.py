"""The lines and arrows that networkx has drawn for the edges."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import ConnectionStyle
from matplotlib.path import Path

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.points import as_complex, as_rows
from nx_monotone.pyplot.arranging.loops import Loops
from nx_monotone.pyplot.arranging.routes import ALONG_CURVE, Routes, arc_bends, arcs
from nx_monotone.pyplot.arranging.sizes import grown_arrow_sizes
from nx_monotone.pyplot.artists.colours import Colour
from nx_monotone.pyplot.artists.defaults import Defaults
from nx_monotone.pyplot.view import in_data


class Edges:
    def __init__(
        self,
        ax: Axes,
        ends: Ints,
        lines: LineCollection | None,
        arrows: dict[int, Any],
        directed: bool,
        kwds: dict[str, Any],
    ) -> None:
        """Either every edge has an arrow, or there are ``lines`` and loops have one."""
        self.ax, self.ends, self._lines, self._arrows = ax, ends, lines, arrows
        self._arrowheads = directed and lines is None
        self._own_curves = lines is None and "connectionstyle" in kwds
        self._margins = {i: (a.shrinkA, a.shrinkB) for i, a in arrows.items()}
        self._defaults = Defaults()
        self.artists = [*arrows.values(), *([lines] if lines else [])]
        for artist in self.artists:
            if "width" not in kwds:
                self._defaults.claim(artist, "linewidth")
            if "edge_color" not in kwds:
                self._defaults.claim(artist, "edgecolor")
        for i, arrow in arrows.items():
            arrow.set_joinstyle("miter")
            if "arrowsize" not in kwds:
                self._defaults.claim(arrow, "mutation_scale")
            if "edge_color" not in kwds:
                self._defaults.claim(arrow, "facecolor")
            if not self._own_curves and ends[i, 0] != ends[i, 1]:
                self._defaults.claim(arrow, "connectionstyle")

    def bend(self, points: Complexes) -> Routes:
        """Part the edges that join the same nodes. The caller's curves are kept."""
        a, b = points[self.ends.T]
        if self._own_curves:
            bent = np.flatnonzero(a != b)
            traced = [_traced(self._arrows[i], a[i], b[i]) for i in bent.tolist()]
            curves = np.array(traced, dtype=complex).reshape(-1, len(ALONG_CURVE))
            return Routes(self.ends, bent, curves, *self._thickness(np.abs(b - a)))
        bends = arc_bends(points, self.ends)
        bent = np.flatnonzero(bends)
        curves = arcs(a[bent], b[bent], bends[bent])
        if self._lines is None:
            for i in bent.tolist():
                style = ConnectionStyle.Arc3(bends[i])
                self._defaults.update(self._arrows[i], connectionstyle=style)
        elif len(bent):
            segments = [path.vertices for path in self._lines.get_paths()]
            rows = as_rows(in_data(self.ax, curves.ravel())).reshape(len(bent), -1, 2)
            for i, row in zip(bent.tolist(), rows):
                segments[i] = row
            self._lines.set_segments(segments)
        return Routes(self.ends, bent, curves, *self._thickness(np.abs(b - a)))

    def shape_loops(self, loops: Loops, spans: Floats) -> None:
        looped = np.flatnonzero(self.ends[:, 0] == self.ends[:, 1]).tolist()
        columns = loops.centre, loops.radius * loops.way, spans
        for i, centre, to_tip, angles in zip(looped, *columns):
            arc = Path.arc(*angles)
            points = in_data(
                self.ax, centre + to_tip * as_complex(np.asarray(arc.vertices))
            )
            if i in self._arrows:
                path = Path(as_rows(points), arc.codes)
                self._arrows[i].set_connectionstyle(_FixedPath(self.ax, path))

    def resize(self, width: float, arrow_size: float, points: Complexes) -> None:
        for artist in self.artists:
            self._defaults.update(artist, linewidth=width)
        a, b = points[self.ends.T]
        sizes = grown_arrow_sizes(arrow_size, self._widths(), np.abs(b - a))
        for i, arrow in self._arrows.items():
            self._defaults.update(arrow, mutation_scale=sizes[i])

    def _widths(self) -> Floats:
        widths = np.ones(len(self.ends))
        if self._lines and not self._defaults.is_ours(self._lines, "linewidth"):
            widths = np.resize(self._lines.get_linewidth(), len(widths)).astype(float)
        for i, arrow in self._arrows.items():
            if not self._defaults.is_ours(arrow, "linewidth"):
                widths[i] = arrow.get_linewidth()
        return np.nan_to_num(widths)

    def _thickness(self, lengths: Floats) -> tuple[Floats, Floats]:
        widths = self._widths()
        sizes = grown_arrow_sizes(10, widths, lengths)
        for i, arrow in self._arrows.items():
            if not self._defaults.is_ours(arrow, "mutation_scale"):
                sizes[i] = arrow.get_mutation_scale()
        return widths, self._arrowheads * (sizes + 4 * widths) / 14

    def stop_arrows(self, ways: Complexes, radii: Floats, on_nodes: Complexes) -> None:
        """At their nodes, or at the labels that cover these, by the ways they leave."""
        labels = on_nodes[self.ends]
        with np.errstate(divide="ignore", invalid="ignore"):
            out = np.fmin(labels.real / abs(ways.real), labels.imag / abs(ways.imag))
        stops = np.maximum(radii, out)
        for i, arrow in self._arrows.items():
            arrow.shrinkA, arrow.shrinkB = np.maximum(self._margins[i], stops[i])

    def recolour(self, colour: Colour) -> None:
        for artist in self.artists:
            self._defaults.recolour(artist, "edgecolor", colour)
            self._defaults.recolour(artist, "facecolor", colour)


class _FixedPath:
    """A connection style that is a path in the axes' data."""

    def __init__(self, ax: Axes, path: Path) -> None:
        self.ax, self.path = ax, path

    def __call__(self, *ends: Any, **shrinks: Any) -> Path:
        return Path(self.ax.transData.transform(self.path.vertices), self.path.codes)


def _traced(arrow: Any, a: complex, b: complex) -> Complexes:
    """Evenly spaced points along the caller's connection style."""
    connect = arrow.get_connectionstyle()
    path = connect((a.real, a.imag), (b.real, b.imag), shrinkA=0, shrinkB=0)
    line = as_complex(np.concatenate(path.to_polygons(closed_only=False)))
    walked = np.append(0, np.abs(np.diff(line)).cumsum())
    points: Complexes = np.interp(ALONG_CURVE * walked[-1], walked, line)
    return points
