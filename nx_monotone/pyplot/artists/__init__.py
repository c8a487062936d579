"""The nodes, edges and labels as matplotlib holds them."""
