"""Export to Graphviz's DOT language, with every node pinned at its position.

An export has three steps. `graph` reads the networkx graph into Graphviz attributes,
`fitting` chooses the scale and where the labels go, and `document` writes the DOT
statements. `attributes`, `colours` and `syntax` convert single values, and `boxes` and
`edge_labels` measure them. Lengths are in points (1/72 inch) unless a name or a
docstring says otherwise, and points of the plane are complex numbers x + iy.
"""
