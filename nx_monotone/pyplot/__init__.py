"""Draw with matplotlib. Only `draw` is imported before matplotlib is needed."""
