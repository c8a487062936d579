"""Place labels so that they avoid each other, for matplotlib and for DOT alike.

`candidates` proposes positions for one label, `obstacles` counts what each would cover,
and `placement` chooses among them. `spacing` estimates the room between nodes and the
size of text. Lengths are in points (1/72 inch), and points and vectors of the plane are
complex numbers x + iy.
"""
