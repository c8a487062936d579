"""The exhaustive tests may draw their trees together, because it changes nothing."""

import pytest

from nx_monotone import monotone_grid_layout
from tests.helpers.batches import drawn_together
from tests.helpers.trees import small_free_trees, small_ordered_trees


@pytest.mark.parametrize("method", ["1q", "convex", "2q", "4q", "compact"])
@pytest.mark.parametrize("family", [small_ordered_trees, small_free_trees])
def test_a_tree_is_drawn_in_a_batch_as_it_is_alone(family, method):
    trees = family()[:10] + family()[:: len(family()) // 50]
    alone = [monotone_grid_layout(T, method) for T in trees]
    assert drawn_together(trees, method) == alone
