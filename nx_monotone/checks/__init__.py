"""Judge any drawing, exactly. Nothing here is imported from the layout methods."""
