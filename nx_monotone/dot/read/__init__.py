"""Step 1: a graph's data and the caller's choices, as Graphviz attributes."""
