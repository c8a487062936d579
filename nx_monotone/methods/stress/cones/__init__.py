"""Drawings that are monotone by construction: a spanning tree in disjoint cones."""
