"""Export to Graphviz, with every node pinned. `pipeline` shows the three steps."""
