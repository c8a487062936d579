"""Name the types of graphs and arrays that the whole package uses."""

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
"""A point or a vector of the plane is the complex number x + iy."""
Coordinates: TypeAlias = NDArray[Any]
"""Coordinates have the shape (n, 2), and are integers only in a grid drawing."""
