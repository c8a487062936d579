"""Make figures for the tests, and judge them by matplotlib's extents and pixels."""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
from matplotlib.colors import to_rgb

from nx_monotone import draw_monotone
from tests.helpers.corpus import named


def drawn(G, *args, size=(10, 10), **kwds):
    """Draw G with labels on a new figure, render it, and return the axes."""
    figure = plt.figure(figsize=size)
    draw_monotone(G, *args, **{"with_labels": True} | kwds)
    figure.canvas.draw()
    return figure.axes[0]


def network():
    """Return a named graph, and positions on a spiral that depend on no layout."""
    G = named(nx.barabasi_albert_graph(24, 2, seed=1), 8)
    spiral = [i**0.5 * np.array([np.cos(2.4 * i), np.sin(2.4 * i)]) for i in range(24)]
    return G, dict(zip(G, spiral))


def corners(text):
    """Return the corners of a text's rotated rectangle, as x + iy in pixels."""
    angle = text.get_rotation()
    text.set_rotation(0)
    horizontal = text.get_window_extent().corners()[[0, 1, 3, 2]] @ [1, 1j]
    text.set_rotation(angle)
    anchor = complex(*text.get_transform().transform(text.get_position()))
    return anchor + (horizontal - anchor) * np.exp(1j * np.radians(angle))


def overlap(a, b):
    """Return whether two rectangles overlap, by the separating axis theorem."""
    sides = [a[1] - a[0], a[2] - a[1], b[1] - b[0], b[2] - b[1]]
    projections = [((a / side).real, (b / side).real) for side in sides]
    return all(s.max() > t.min() and t.max() > s.min() for s, t in projections)


def assert_readable(ax, count, smallest_font=4):
    """Assert that there are ``count`` labels, all apart and inside the axes."""
    boxes = list(map(corners, ax.texts))
    assert len(boxes) == count
    assert min(text.get_fontsize() for text in ax.texts) >= smallest_font
    centres = np.mean(boxes, axis=1)
    radii = np.array([abs(box[0] - box[2]) / 2 for box in boxes])
    close = np.abs(centres[:, None] - centres) < radii[:, None] + radii
    pairs = np.argwhere(np.triu(close, 1))
    assert not any(overlap(boxes[i], boxes[j]) for i, j in pairs)
    assert all(ax.bbox.contains(z.real, z.imag) for box in boxes for z in box)


def pixels(figure):
    """Render the figure to a (height, width, 3) array in [0, 1], bottom row first."""
    figure.canvas.draw()
    return np.asarray(figure.canvas.buffer_rgba())[::-1, :, :3] / 255


def luminance(rgb):
    """Return the relative luminance that WCAG defines."""
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def least_contrast(ax):
    """Return the lowest WCAG contrast of a label with the pixels behind it.

    The worst tenth of each label's pixels is ignored. The labels must be horizontal.
    """
    ax.figure.draw_without_rendering()
    texts = list(ax.texts)
    colours = [text.get_color() for text in texts]
    plt.setp(texts, color="none")
    image, contrasts = pixels(ax.figure), []
    for text, colour in zip(texts, colours):
        text.set_color(colour)
        x0, y0, x1, y1 = np.rint(text.get_window_extent().extents).clip(0).astype(int)
        behind = luminance(image[y0:y1, x0:x1])
        ratio = (behind + 0.05) / (luminance(np.array(to_rgb(colour))) + 0.05)
        contrasts.append(np.quantile(np.maximum(ratio, 1 / ratio), 0.1))
    return min(contrasts)
