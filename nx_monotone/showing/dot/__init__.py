"""Export to Graphviz, with every node pinned."""
