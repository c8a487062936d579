"""Bend a drawing until it is monotone."""
