"""The helpers that judge figures must themselves see the faults that they look for."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from tests.helpers.figures import least_contrast, overlap


def test_overlap_tells_rotated_squares_that_meet_from_those_that_do_not():
    square = np.array([0, 1j, 1 + 1j, 1])
    assert overlap(square, square * np.exp(0.5j) + 0.9)
    assert not overlap(square, square * np.exp(0.8j) + 1.8)


def test_least_contrast_sees_white_on_white():
    ax = FigureCanvasAgg(Figure()).figure.add_subplot()
    text = ax.text(0.5, 0.5, "text", color="white")
    assert least_contrast(ax) == pytest.approx(1)
    text.set_bbox({"facecolor": "black"})
    assert least_contrast(ax) == pytest.approx(21)
