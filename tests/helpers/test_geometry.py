"""The tests' own judges must be able to say no."""

import random
from collections import Counter

import networkx as nx

from tests.helpers import geometry


def test_the_two_monotonicity_judges_agree():
    rng = random.Random(0)
    answers = Counter()
    for _ in range(4000):
        T = nx.random_labeled_tree(rng.randint(2, 6), seed=rng)
        pos = {v: (rng.randrange(4), rng.randrange(4)) for v in T}
        answer = geometry.monotone(T, pos)
        assert geometry.monotone_tree(T, pos) == answer
        answers[answer] += 1
    assert min(answers[True], answers[False]) > 500


def test_a_u_turn_is_crossing_free_but_neither_monotone_nor_convex():
    T, pos = nx.path_graph(4), {0: (0, 1), 1: (0, 0), 2: (1, 0), 3: (1, 1)}
    assert geometry.crossing_free(T, pos)
    assert not geometry.monotone(T, pos)
    assert not geometry.convex(T, pos)


def test_crossings_and_touching_are_found():
    T = nx.path_graph(4)
    assert not geometry.crossing_free(T, {0: (0, 0), 1: (2, 2), 2: (2, 0), 3: (0, 2)})
    assert not geometry.crossing_free(T, {0: (0, 0), 1: (2, 2), 2: (2, 0), 3: (1, 1)})
