"""Draw a spanning tree in disjoint cones, which is monotone by construction.

The full circle of directions, or a sector of it, is divided into one *slot* for each
leaf, in the order of the leaves. The *cone* of an edge is the union of the slots of the
leaves below it. If every edge points into its cone and no cone is wider than pi, then
the tree is monotone (Angelini et al. call this slope-disjoint), and so is the graph.

The unknowns are, end to end, the *share* of each slot, the *position* of each edge
across its cone from 0 to 1, and the *stretch* of each edge over its target length. Any
values within their bounds give a monotone drawing, so L-BFGS-B needs no other checks.
"""

from __future__ import annotations

from collections.abc import Callable
from math import pi, tau
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, isotonic_regression, minimize

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.forest import Forest, sums_from_above
from nx_monotone.geometry.rounding import min_length
from nx_monotone.methods.engine.lbfgs import Energy
from nx_monotone.methods.engine.network import Network, sum_at

_MIN_SHARE = 0.04
"""No slot's share is below this, where even slots start with 1 each. An edge also keeps
this fraction of a slot from the sides of its cone, to allow for rounding. That fraction
is capped at half the number of leaves over the number of vertices.
"""
_INITIAL_EVENNESS = 0.15
"""The initial slots are a blend of those of the guide layout and, with this weight,
even ones, so that no slot starts on its bound."""
_MIN_STRETCH = 0.1
"""No edge is shorter than this share of its target length, so that it stays visible."""
_MAX_STRETCH = 20
"""No edge is longer than this many times its target length."""
_MIN_INITIAL_STRETCH = 0.3
"""An edge that the guide layout has collapsed starts with this stretch."""
_TINY = 1e-12
"""A boundary between two slots counts as at least this many radians from an edge, to
avoid dividing by zero."""

_TOLERANCE = 1e-5
"""Minimising stops when a step gains less than this share of the energy per vertex, or
than this itself if that energy is below 1.
"""


class SlotAssignment(NamedTuple):
    """These arrays say how the slots are shared among the edges of a tree."""

    first: Ints
    stop: Ints
    """The cone of edge i consists of the slots from ``first[i]`` to ``stop[i] - 1``."""
    sector: Ints
    """Each slot is in the sector with this number. The slots of a sector divide an
    angle of ``Cones.span``. `Cones` has only sector 0; a subclass may have several.
    """
    part: Ints
    """Each slot is in the part with this number. No two sectors use the same number,
    except for 0. A part other than 0 gets at most half of its sector, which keeps each
    branch of the root within pi.
    """


class Cones:
    """Hold the unknowns of a drawing of a spanning tree in cones, and optimise them.

    The tree's vertices are numbered in preorder, and edge i enters vertex i + 1. The
    unknowns start as near to the layout ``guide`` as the cones allow, or else even. The
    root's branches must be sorted by their angles in the guide, from -pi to pi.

    The slots run counter-clockwise between the two angles of ``sector``, which are at
    most pi apart. By default they fill the circle, rotated as the guide is.
    """

    def __init__(
        self,
        network: Network,
        tree: Forest,
        guide: Complexes | None,
        sector: tuple[float, float] | None = None,
    ) -> None:
        self.network, self.tree, self.sector = network, tree, sector
        self.span = tau if sector is None else sector[1] - sector[0]
        self.root_edges = np.flatnonzero(tree.parent[1:] == 0)
        self.first, self.stop, self._sector_of, self._part_of = self._assign_slots()
        self.slot_count = count = len(self._part_of)
        self.length = network.lengths_between(tree.node[tree.parent[1:]], tree.node[1:])

        inset = min(_MIN_SHARE, count / network.n / 2) / (self.stop - self.first)
        even, ones = np.ones(count), np.ones(len(self.length))
        self.lower = np.concatenate([_MIN_SHARE * even, inset, _MIN_STRETCH * ones])
        self.upper = np.concatenate([count * even, 1 - inset, _MAX_STRETCH * ones])
        self.start_angle: float | Floats = 0 if sector is None else sector[0]
        x = np.concatenate([even, ones / 2, ones])
        if guide is not None:
            self.start_angle, x = self._fit(guide[tree.node] - guide[tree.node[0]])
        self.x = np.clip(x, self.lower, self.upper)

    def minimise(self, energy: Energy, steps: int) -> float:
        """Improve the unknowns in place, and return the energy per vertex."""
        # The unknowns are scaled to similar curvatures. An edge moves its whole
        # subtree, and its position turns it by the width of its cone.
        mass = np.sqrt(self.tree.size[1:])
        width = self.span * (self.stop - self.first) / self.slot_count
        scale = np.concatenate([np.ones(self.slot_count), mass * np.sqrt(width), mass])
        n = self.network.n

        def scaled_energy(x: Floats) -> tuple[float, Floats]:
            z, pull_back = self._draw(x / scale)
            value, gradient = energy(z)
            return value / n, pull_back(gradient) / (n * scale)

        result = minimize(
            scaled_energy,
            self.x * scale,
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(self.lower * scale, self.upper * scale),
            options={"maxiter": steps, "ftol": _TOLERANCE},
        )
        self.x = np.clip(result.x / scale, self.lower, self.upper)
        return float(result.fun)

    def points(self) -> Complexes:
        """Return the drawing, with its root at 0.

        An edge is lengthened if rounding could otherwise turn it out of its cone.
        """
        shares, position, stretch = self._split(self.x)
        side, width = self._cones(self._slot_widths(shares)[0])
        margin = np.minimum(np.minimum(position, 1 - position) * width, 1)
        shortest = min_length(self.network.rounding, margin)
        length = np.maximum(stretch * self.length, shortest)
        vector = length * np.exp(1j * (self.start_angle + side + position * width))
        z = sums_from_above(self.tree.parent_or_none, np.append(0, vector))
        return self.tree.by_node(z)

    def _split(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the shares, the positions and the stretches."""
        edges = len(self.length)
        return x[: self.slot_count], x[self.slot_count : -edges], x[-edges:]

    def _assign_slots(self) -> SlotAssignment:
        """Give each leaf a slot. On the circle, each branch of the root is a part."""
        first, stop = (ends[1:] for ends in self.tree.leaf_spans)
        branch = np.searchsorted(first[self.root_edges], np.arange(stop[-1]), "right")
        zeros = np.zeros_like(branch)
        return SlotAssignment(
            first, stop, zeros, branch if self.sector is None else zeros
        )

    def _slot_widths(self, shares: Floats) -> tuple[Floats, Ints, Floats]:
        """Return each slot's width, its group, and the angle that its group divides.

        A sector is one group, unless a part has over half of its shares. Then that part
        and the rest of the sector are two groups, and each gets half of the sector.
        """
        sector, part = self._sector_of, self._part_of
        in_sector = np.bincount(sector, shares)[sector]
        is_capped = (part > 0) & (2 * np.bincount(part, shares)[part] > in_sector)
        group = 2 * sector + is_capped
        span = self.span / (1 + (np.bincount(sector, is_capped) > 0))[sector]
        return shares * span / np.bincount(group, shares)[group], group, span

    def _cones(self, slots: Floats) -> tuple[Floats, Floats]:
        """Return each cone's clockwise side, from the start angle, and its width."""
        boundary = np.append(0, np.cumsum(slots))
        return boundary[self.first], boundary[self.stop] - boundary[self.first]

    def _draw(self, x: Floats) -> tuple[Complexes, Callable[[Complexes], Floats]]:
        """Return the points, and the function that applies the chain rule to them.

        It takes a gradient with respect to the points to one with respect to x.
        """
        tree, boundaries = self.tree, self.slot_count + 1
        shares, position, stretch = self._split(x)
        slots, group, span = self._slot_widths(shares)
        side, width = self._cones(slots)
        angle = self.start_angle + side + position * width
        unstretched = np.exp(1j * angle) * self.length
        vector = unstretched * stretch
        # In preorder, an edge shifts the slice of its subtree, so prefix sums suffice.
        change = np.append(0, vector) - sum_at(tree.end[1:], vector, len(tree) + 1)[:-1]

        def pull_back(gradient: Complexes) -> Floats:
            sums = np.append(0, np.cumsum(gradient[tree.node]))
            force = (sums[tree.end[1:]] - sums[1:-1]) * unstretched.conj()
            torque = force.imag * stretch
            by_boundary = np.bincount(self.first, torque * (1 - position), boundaries)
            by_boundary += np.bincount(self.stop, torque * position, boundaries)
            by_slot = np.cumsum(by_boundary[:0:-1])[::-1]
            group_mean = np.bincount(group, by_slot * slots)[group] / span
            by_share = (by_slot - group_mean) * slots / shares
            return np.concatenate([by_share, torque * width, force.real])

        return tree.by_node(np.cumsum(change)), pull_back

    def _fit(self, z: Complexes) -> tuple[float, Floats]:
        """Return a start angle and unknowns near z, in preorder with the root at 0."""
        vector = (z - z[self.tree.parent])[1:]
        angle = self._leaf_angles(z, vector)
        if self.sector is None:
            wrap = angle[0] + tau - angle[-1]
            gaps = np.r_[wrap, np.diff(angle), wrap]
        else:  # The outer leaves are mirrored in the sides of the sector.
            low, high = self.sector
            gaps = np.diff(np.r_[2 * low - angle[0], angle, 2 * high - angle[-1]])
        gaps = np.maximum(gaps * self.slot_count / self.span, 0)
        gaps = (1 - _INITIAL_EVENNESS) * gaps + _INITIAL_EVENNESS
        shares = (gaps[:-1] + gaps[1:]) / 2
        slots = self._slot_widths(shares)[0]
        if self.sector is None:
            start = float((angle - np.cumsum(slots) + slots / 2).mean())
        else:
            start = self.sector[0]

        side, width = self._cones(slots)
        off_centre = np.angle(vector * np.exp(-1j * (start + side + width / 2)))
        stretch = np.maximum(np.abs(vector) / self.length, _MIN_INITIAL_STRETCH)
        return start, np.concatenate([shares, 0.5 + off_centre / width, stretch])

    def _leaf_angles(self, z: Complexes, vector: Complexes) -> Floats:
        """Return increasing angles that approximate the directions of the leaves.

        A leaf's direction is the mean of that from the root and that from its nearest
        ancestor with several children.
        """
        has_one_leaf = self.stop - self.first == 1
        from_fork = sum_at(
            self.first[has_one_leaf], vector[has_one_leaf], self.slot_count
        )
        from_root = z[self.tree.size == 1]
        direction = np.exp(1j * np.angle(from_root)) + np.exp(1j * np.angle(from_fork))
        if self.sector is None:
            centre = self._branch_angles(z)
        else:
            centre = np.full(self.slot_count, np.mean(self.sector))
        unwrapped = centre + np.angle(direction * np.exp(-1j * centre))
        angle: Floats = isotonic_regression(unwrapped).x
        return angle

    def _branch_angles(self, z: Complexes) -> Floats:
        """Return for each slot the angle of the centroid of its branch of the root."""
        return np.angle(np.add.reduceat(z, self.root_edges + 1))[self._part_of - 1]


class RecoveredCones(Cones):
    """These cones fill the circle, and reproduce a guide that was drawn in cones.

    Each boundary between two slots starts midway between the edges that it separates.
    """

    def _fit(self, z: Complexes) -> tuple[float, Floats]:
        vector = (z - z[self.tree.parent])[1:]
        centre = self._branch_angles(z)[self.first]
        angle = centre + np.angle(vector * np.exp(-1j * centre))

        # For each slot, the extreme angles of the edges whose cones end or start there.
        ending, starting = np.full((2, self.slot_count), [[-np.inf], [np.inf]])
        np.maximum.at(ending, self.stop - 1, angle)
        np.minimum.at(starting, self.first, angle)
        midway = (np.append(ending[-1] - tau, ending[:-1]) + starting) / 2
        boundary = isotonic_regression(midway).x

        # A branch of the root that would get more than pi is narrowed at both ends.
        # The boundary between two branches can move either way by its slack.
        between = self.first[self.root_edges]
        slack = np.maximum(starting - boundary, _TINY)[between]
        excess = np.diff(boundary[between], append=boundary[0] + tau) - pi
        narrowing = np.clip(excess / (slack + np.roll(slack, -1)), 0, 1)
        boundary[between] += slack * (narrowing - np.roll(narrowing, 1))

        shares = np.diff(boundary, append=boundary[0] + tau) * self.slot_count / tau
        shares = np.maximum(shares, self.lower[: self.slot_count])
        slots = self._slot_widths(shares)[0]
        start = float((boundary - np.cumsum(slots) + slots).mean())
        side, width = self._cones(slots)
        position, stretch = (angle - start - side) / width, np.abs(vector) / self.length
        return start, np.concatenate([shares, position, stretch])
