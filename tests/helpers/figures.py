"""What the tests of draw_monotone measure with: matplotlib's extents and pixels."""

import random

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_rgb

from nx_monotone import draw_monotone


@pytest.fixture(autouse=True)
def close_figures():
    plt.close("all")


def named(G, longest=14):
    rng = random.Random(0)
    return nx.relabel_nodes(
        G,
        {
            v: f"{''.join(rng.choices('Waeijlmnop', k=rng.randint(3, longest)))}{v}"
            for v in G
        },
    )


def drawn(G, *args, size=(10, 10), **kwds):
    figure = plt.figure(figsize=size)
    draw_monotone(G, *args, **{"with_labels": True} | kwds)
    figure.canvas.draw()
    return figure.axes[0]


def network():
    """Names round a hub, at positions that no method's changes will move."""
    G = named(nx.barabasi_albert_graph(24, 2, seed=1), 8)
    spiral = [i**0.5 * np.array([np.cos(2.4 * i), np.sin(2.4 * i)]) for i in range(24)]
    return G, dict(zip(G, spiral))


def corners(text):
    """Of the text's own rectangle, turned as it is drawn."""
    angle = text.get_rotation()
    text.set_rotation(0)
    level = text.get_window_extent().corners()[[0, 1, 3, 2]] @ [1, 1j]
    text.set_rotation(angle)
    anchor = complex(*text.get_transform().transform(text.get_position()))
    return anchor + (level - anchor) * np.exp(1j * np.radians(angle))


def overlap(a, b):
    sides = [a[1] - a[0], a[2] - a[1], b[1] - b[0], b[2] - b[1]]
    shadows = [((a / side).real, (b / side).real) for side in sides]
    return all(s.max() > t.min() and t.max() > s.min() for s, t in shadows)


def assert_readable(ax, count, least=4):
    boxes = list(map(corners, ax.texts))
    assert len(boxes) == count
    assert min(text.get_fontsize() for text in ax.texts) >= least
    middles, radii = (
        np.mean(boxes, axis=1),
        np.array([abs(b[0] - b[2]) / 2 for b in boxes]),
    )
    close = np.abs(middles[:, None] - middles) < radii[:, None] + radii
    assert not any(
        overlap(boxes[i], boxes[j]) for i, j in np.argwhere(np.triu(close, 1))
    )
    assert all(ax.bbox.contains(z.real, z.imag) for box in boxes for z in box)


def test_the_judge_sees_overlaps():
    square = np.array([0, 1j, 1 + 1j, 1])
    assert overlap(square, square * np.exp(0.5j) + 0.9)
    assert not overlap(square, square * np.exp(0.8j) + 1.8)


def pixels(figure):
    """Red, green and blue from 0 to 1, by y from below and then x."""
    figure.canvas.draw()
    return np.asarray(figure.canvas.buffer_rgba())[::-1, :, :3] / 255


def luminance(rgb):
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def least_contrast(ax):
    """Of a level label with nine tenths of the pixels behind it, as WCAG counts."""
    ax.figure.canvas.draw()
    texts = list(ax.texts)
    colours = [text.get_color() for text in texts]
    plt.setp(texts, color="none")
    behind, contrasts = luminance(pixels(ax.figure)) + 0.05, []
    for text, colour in zip(texts, colours):
        text.set_color(colour)
        x0, y0, x1, y1 = np.rint(text.get_window_extent().extents).clip(0).astype(int)
        ratio = behind[y0:y1, x0:x1] / (luminance(np.array(to_rgb(colour))) + 0.05)
        contrasts.append(np.quantile(np.maximum(ratio, 1 / ratio), 0.1))
    return min(contrasts)


def test_the_judge_sees_white_on_white():
    _, ax = plt.subplots()
    text = ax.text(0.5, 0.5, "text", color="white")
    assert least_contrast(ax) == pytest.approx(1)
    text.set_bbox({"facecolor": "black"})
    assert least_contrast(ax) == pytest.approx(21)
