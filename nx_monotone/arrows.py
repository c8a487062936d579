"""Warn when a DAG is drawn with a direction and some of its arrows point back."""

from __future__ import annotations

import networkx as nx
import numpy as np

from nx_monotone._types import Floats
from nx_monotone._warn import warn
from nx_monotone.inputs.job import Job
from nx_monotone.placement.packing import DIRECTIONS


def warn_if_arrows_point_back(job: Job, points: Floats, direction: str) -> None:
    """Count the arrows that do not advance, given a row (x, y) for each vertex.

    There is no warning if no arrow advances, as in an in-tree, since the picture is
    then consistent. Nor is there one for a directed cycle, which must turn back.
    """
    arcs = job.arcs()
    advance = points @ (np.array([0, -1]) @ DIRECTIONS[direction])
    back = int(np.count_nonzero(advance[arcs[:, 1]] <= advance[arcs[:, 0]]))
    if 0 < back < len(arcs) and nx.is_directed_acyclic_graph(nx.DiGraph(arcs.tolist())):
        warn(
            f"{back:,} of the {len(arcs):,} arrows of this DAG "
            f"{'points' if back == 1 else 'point'} back, against "
            f"direction={direction!r}; to avoid that, use Graphviz's dot, or add one "
            "node above all sources, with an edge to each, and use method='stress'"
        )
