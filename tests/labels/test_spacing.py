"""The estimates of the distance between nodes, and of the size of text."""

import math

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from nx_monotone.labels.spacing import text_size, typical_gap


def grid(side):
    return 7.0 * np.indices((side, side)).reshape(2, -1).T


@pytest.mark.parametrize("side", [3, 40])
def test_the_gap_of_a_grid_is_its_step_even_if_each_node_has_a_twin(side):
    assert typical_gap(grid(side)) == 7
    twins = np.vstack([grid(side), grid(side) + 1e-3])
    assert typical_gap(twins) == pytest.approx(7, abs=0.01)


def test_the_gap_does_not_depend_on_the_order_of_the_nodes():
    xy = np.random.default_rng(0).random((500, 2))
    assert typical_gap(xy) == typical_gap(xy[::-1])


@pytest.mark.parametrize("n", [0, 1, 3])
def test_nodes_on_one_point_have_no_gap(n):
    assert typical_gap(np.zeros((n, 2))) == math.inf


@pytest.mark.parametrize(
    ("face", "font"),
    [
        ("Helvetica", {"family": "DejaVu Sans"}),
        ("Helvetica-Bold", {"family": "DejaVu Sans", "weight": "bold"}),
        ("Courier", {"family": "DejaVu Sans Mono"}),
    ],
)
@pytest.mark.parametrize("text", ["Medici", "WM 2024", "Ångström", "привет мир"])
def test_the_estimated_width_is_a_little_above_the_real_one(face, font, text):
    properties = FontProperties(size=100, **font)
    real = text_to_path.get_text_width_height_descent(text, properties, False)[0]
    assert real <= 100 * text_size(text, face)[0] <= 1.3 * real


def test_lines_stack_and_accents_and_wide_characters_are_allowed_for():
    assert text_size("ab\nabc") == (text_size("abc")[0], 2 * text_size("abc")[1])
    assert text_size("e\u0301") == text_size("e")
    assert text_size("日本")[0] >= 2
