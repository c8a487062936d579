"""Draw a graph with matplotlib, and keep the drawing fitted to its axes.

`draw` has the public function, and is the only module that is imported before
matplotlib is needed. `picture` updates the artists of `artists` and `texts` whenever
the figure is drawn. It takes their places and sizes from `fitting`, which works with
`page`, `sizes` and `curves`; these four do not use matplotlib. `keywords` checks the
arguments, and `view` reads and sets the state of the axes.

The *page* is the rectangle of the axes. Lengths on it are in points (1/72 inch), and a
position is a complex number x + iy from its centre. The size of a rectangle is its
width + i height.
"""
