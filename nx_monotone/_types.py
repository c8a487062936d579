"""Type aliases used across the package."""

from __future__ import annotations

from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

Graph: TypeAlias = "nx.Graph[Any]"
Bools: TypeAlias = NDArray[np.bool_]
Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complexfloating[Any, Any]]
"""These are points or vectors of the plane, as x + iy."""
Coordinates: TypeAlias = NDArray[Any]
"""This is an (n, 2) array, of integers for a grid drawing and of floats otherwise."""
