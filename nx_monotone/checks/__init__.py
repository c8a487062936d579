"""Exact checks for any drawing. They import nothing from the layout methods."""
