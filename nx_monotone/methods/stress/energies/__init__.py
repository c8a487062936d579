"""What the descent minimises: each energy gives a value and its gradient."""
