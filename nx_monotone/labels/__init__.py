"""Where labels go, for matplotlib and for DOT alike. Lengths are in points."""
