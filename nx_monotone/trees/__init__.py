"""Trees as flat arrays, and what can be done with them whatever the method."""
