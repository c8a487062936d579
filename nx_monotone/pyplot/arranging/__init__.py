"""Where everything goes on axes of a given size. In points, and without matplotlib."""
