"""Place the drawings of the components of a graph relative to each other."""
