"""Hang a graph with cycles: find a spanning tree whose cones suit the other edges."""

from __future__ import annotations

import numpy as np

from nx_monotone._types import Complexes, Floats, Ints
from nx_monotone.geometry.doubling import gather_from_below
from nx_monotone.geometry.forest import Forest
from nx_monotone.methods.radial.angles import SECTOR
from nx_monotone.methods.stress.cones.slots import Cones
from nx_monotone.methods.stress.descent import descend, total
from nx_monotone.methods.stress.hanging.energy import (
    MOST_EDGES,
    STEPS,
    Advance,
    HangingEnergy,
)
from nx_monotone.methods.stress.hanging.fan import fanned
from nx_monotone.methods.stress.hanging.layers import Layers
from nx_monotone.methods.stress.network import Network

_LEAST_TRIALS, _MOST_TRIALS = 2, 9
"""The best of nine spanning trees has about a quarter fewer crossings than one."""
_EFFORT = 1200
"""Trials times edges."""
_LEANS = 1, 0, 0
"""How much the trials in turn favour a parent on the left. In a lattice that makes a
comb, which has ten times the room. Elsewhere the nearest parent crosses less."""
_FREE_STEPS, _TRIAL_STEPS, _TOLERANCE = 30, 30, 1e-3
"""Enough to tell the trials apart."""
_SHAKE = 0.3
"""Of an edge's length. It parts twins, and makes the trials differ."""
_LEAST_DROP = 0.3
"""Of its target: how far an edge that must descend does so, whatever the energy."""


def hang_graph(network: Network, layers: Layers) -> Complexes:
    if network.m > MOST_EDGES:
        # With the highest parents, no other edge runs along a path of the tree.
        parent = _parents(layers, layers.depth[layers.upper])
        tree = Forest.from_parents(parent, np.arange(network.n))
        return _lowered(network, layers, tree, fanned(network, tree))

    ends = np.array([layers.upper, layers.lower])
    spans = layers.depth[layers.lower] - layers.depth[layers.upper]
    energy = HangingEnergy(network, spans, ends[:, layers.carries])
    free = total(energy.stress, Advance(network, ends[:, layers.carries]))
    noise = np.random.default_rng(0)

    def trial(lean: int) -> Cones:
        z = _across(energy.stress.distance, layers.depth, noise) - 1j * layers.depth
        z += _SHAKE * network.shortest * noise.normal(size=network.n)
        z = descend(free, z, energy.stress.precondition, _FREE_STEPS, _TOLERANCE)
        cones = Cones(network, _tree_near(layers, z, lean), z, SECTOR)
        cones.minimise(energy.total, _TRIAL_STEPS)
        return cones

    def points(cones: Cones) -> Complexes:
        return _lowered(network, layers, cones.tree, cones.points())

    count = max(min(_EFFORT // network.m, _MOST_TRIALS), _LEAST_TRIALS)
    trials = [trial(_LEANS[k % len(_LEANS)]) for k in range(count)]
    best = min(trials, key=lambda cones: energy.score(points(cones)))
    network.report("spanning tree chosen")
    best.minimise(energy.total, STEPS)
    return points(best)


def _across(distance: Floats, depth: Floats, noise: np.random.Generator) -> Floats:
    """Places from left to right, along some way in which the graph is wide.

    It is one step of classical scaling from a random vector, with depth taken out.
    """
    squares, down = distance**2, depth - depth.mean()
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    squares -= np.outer(down, down @ squares) / (down @ down)
    x: Floats = squares @ (noise.normal(size=len(depth)) @ squares)
    return x / (x.std() or 1)


def _parents(layers: Layers, cost: Floats) -> Ints:
    """Each vertex hangs from the cheapest edge that may carry it."""
    edges = np.flatnonzero(layers.carries)
    edges = edges[np.argsort(cost[edges], kind="stable")]
    children, cheapest = np.unique(layers.lower[edges], return_index=True)
    parent = np.full(len(layers.order), -1)
    parent[children] = layers.upper[edges[cheapest]]
    return parent


def _tree_near(layers: Layers, z: Complexes, lean: int) -> Forest:
    """Each vertex hangs from a near one, and siblings go as they lie in z."""
    up = z[layers.upper] - z[layers.lower]
    parent = _parents(layers, np.abs(up) + lean * up.real)
    size = gather_from_below(np.add, parent, np.ones_like(parent))
    centre = gather_from_below(np.add, parent, z) / size
    return Forest.from_parents(parent, np.angle(1j * (centre - z[parent])))


def _lowered(network: Network, layers: Layers, tree: Forest, z: Complexes) -> Complexes:
    """The drawing, with tree edges lengthened until all that must descend do.

    No tree edge turns, so it stays monotone.
    """
    parent = tree.by_node(tree.node[tree.parent])
    others = layers.descends & (layers.upper != parent[layers.lower])
    columns = layers.upper, layers.lower, _LEAST_DROP * network.lengths
    above: list[list[tuple[int, float]]] = [[] for _ in z]
    for u, v, drop in zip(*(column[others].tolist() for column in columns)):
        above[v].append((u, drop))

    point, vector, parents = z.tolist(), (z - z[parent]).tolist(), parent.tolist()
    for v in layers.order[1:].tolist():
        point[v] = point[parents[v]] + vector[v]
        for u, drop in above[v]:
            if (lack := drop - (point[u] - point[v]).imag) > 0:
                point[v] -= vector[v] * lack / vector[v].imag
    return np.array(point)
