"""Judge any drawing, exactly. Nothing here is shared with the layout methods."""
