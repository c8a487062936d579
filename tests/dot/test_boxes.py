"""The estimate of the size of text."""

import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from nx_monotone.dot.boxes import label_size, text_size
from nx_monotone.dot.syntax import Html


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


def html_size(text):
    return label_size(Html(text), {"fontsize": "10"})


def test_html_text_is_measured_in_the_order_in_which_it_is_written():
    assert html_size("one<br/>three") == text_size("one\nthree", 10, "")
    assert html_size("<i>a</i>b<br/>c") == pytest.approx(text_size("ab\nc", 10, ""))


def test_html_text_stays_bold_in_another_face():
    assert html_size('<b><font face="Arial">x</font></b>') == text_size("x", 10, "bold")
