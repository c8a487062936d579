"""The estimate of the size of text."""

import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from nx_monotone.dot.boxes import text_size


def ems(text):
    return text_size(text, 1, "Helvetica")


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
    assert real <= text_size(text, 100, face).real <= 1.3 * real


def test_lines_stack_and_accents_and_wide_characters_are_allowed_for():
    assert ems("ab\nabc") == complex(ems("abc").real, 2 * ems("abc").imag)
    assert ems("e\u0301") == ems("e")
    assert ems("日本").real >= 2
