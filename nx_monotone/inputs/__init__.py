"""Read a networkx graph and the caller's values into checked arrays."""
