"""Step 2: where nodes and labels go, and at what scale. Lengths are in points."""
