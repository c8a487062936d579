"""Trees as arrays, and geometry in floats, for the methods and the labels."""
