"""From a networkx graph and the caller's values to checked arrays."""
