"""The queries on points, against trying every pair."""

import numpy as np
import pytest

from nx_monotone.geometry.points import (
    angular_neighbours,
    as_rows,
    close_boxes,
    is_flat,
    near_batches,
    separating_scale,
    standardised,
)


def random_boxes(n):
    rng = np.random.default_rng(n)
    z = (rng.random(n) + 1j * rng.random(n)) * n**0.5
    return z, rng.lognormal(-1, 1, (n, 2)) * (rng.random((n, 1)) < 0.9)


def distances_and_reaches(z, sizes):
    i, j = np.triu_indices(len(z), 1)
    return i, j, np.abs(as_rows(z[i] - z[j])), (sizes[i] + sizes[j]) / 2


@pytest.mark.parametrize("n", [40, 700], ids=["one batch", "several"])
@pytest.mark.parametrize("gap", [0, 0.5])
def test_close_boxes_are_found_in_order(n, gap):
    z, sizes = random_boxes(n)
    i, j, apart, reach = distances_and_reaches(z, sizes)
    close = (apart < reach + gap).all(axis=1)
    assert close.any()
    np.testing.assert_array_equal(close_boxes(z, sizes, gap), [i[close], j[close]])


def test_a_batch_with_too_many_pairs_is_split_and_no_pair_is_lost(monkeypatch):
    z, sizes = random_boxes(700)
    expected = close_boxes(z, sizes)
    monkeypatch.setattr("nx_monotone.geometry.points._MAX_PAIRS", 500)
    np.testing.assert_array_equal(close_boxes(z, sizes), expected)
    batches = list(near_batches(z, z, z - 3 - 3j, z + 3 + 3j))
    assert all(len(part) // 2 * len(near) <= 500 for part, near in batches)


@pytest.mark.parametrize("n", [2, 40, 700])
def test_the_separating_scale_is_set_by_the_worst_pair(n):
    z, sizes = random_boxes(n)
    _, _, apart, reach = distances_and_reaches(z, sizes)
    assert separating_scale(z, sizes) == pytest.approx((reach / apart).min(1).max())


def test_boxes_on_one_point_are_not_compared():
    assert separating_scale(np.array([0j, 0j]), np.ones((2, 2))) == 0
    assert separating_scale(np.array([0j, 0j, 2]), np.ones((3, 2))) == 0.5


@pytest.mark.parametrize("unit", [1e-300, 1, 1e307])
def test_standardising_ignores_nan_and_survives_any_unit(unit):
    z, centre, radius = standardised(np.array([2 + 1j, np.nan, 8 + 9j]) * unit)
    np.testing.assert_allclose(z, [-0.6 - 0.8j, np.nan, 0.6 + 0.8j])
    assert (centre / unit, radius / unit) == pytest.approx((5 + 5j, 5))


def test_coinciding_points_have_no_radius():
    z, centre, radius = standardised(np.array([3j, 3j]))
    assert (z.tolist(), centre, radius) == ([0, 0], 3j, 0)


@pytest.mark.parametrize(("length", "flat"), [(44, False), (46, True)])
def test_points_are_flat_from_45_times_as_long_as_wide(length, flat):
    corners = np.array([0, length, length + 1j, 1j, np.nan])
    assert is_flat(corners * np.exp(1j)) is flat


def test_angular_neighbours_go_counter_clockwise_round_each_tail():
    tail, vector = np.array([4, 2, 4, 4]), np.array([1, 1, -1j, -1 + 1j])
    assert angular_neighbours(tail, vector).tolist() == [3, 1, 0, 2]
