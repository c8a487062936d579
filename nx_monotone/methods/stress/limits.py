"""The sizes at which the stress methods change their ways."""

MOST_NODES = 100_000
ALL_PAIRS_UP_TO = 2000
"""Larger components take the route that never looks at all pairs."""
REPAIR_TREES_BELOW = 100
"""Nodes. The repair draws a small tree sooner, and cones a large one, equally well."""
