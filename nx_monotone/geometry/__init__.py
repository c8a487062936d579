"""Float geometry for the methods and the labels. Points are complex numbers."""
