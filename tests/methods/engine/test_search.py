"""The search runs each strategy for as long as it can win, and no longer."""

from types import SimpleNamespace

from nx_monotone.methods.engine.objective import Candidate
from nx_monotone.methods.engine.progress import Progress
from nx_monotone.methods.engine.search import (
    FIRST,
    LAST_RESORT,
    Strategy,
    best_drawing,
)
from nx_monotone.methods.engine.work import Work

# A drawing is a number here, and is its own score.
OBJECTIVE = SimpleNamespace(
    score=float, network=SimpleNamespace(n=100, progress=Progress(), work=Work(100))
)


def search(**strategies):
    """Return the winner, and the names of the strategies in the order they yielded."""
    steps = []

    def run(name, candidates):
        for candidate in candidates:
            steps.append(name)
            yield Candidate(*candidate)

    listed = [
        Strategy(name, threshold, run(name, candidates))
        for name, (threshold, candidates) in strategies.items()
    ]
    return best_drawing(OBJECTIVE, listed), steps


def test_a_drawing_that_is_good_enough_starts_no_other_strategy():
    found = search(repair=(FIRST, [(101, 9), (105, 0)]), cones=(115, [(100, 0)]))
    assert found == (105, ["repair", "repair"])


def test_a_repair_that_cannot_win_is_abandoned():
    repair = [(105, 900), (120, 500), (129, 0)]
    found = search(repair=(FIRST, repair), cones=(115, [(130, 0)]))
    assert found == (130, ["repair", "cones", "repair"])


def test_a_repair_that_has_nearly_won_is_finished():
    repair = [(120, 2)] * 50 + [(121, 0)]
    assert search(repair=(FIRST, repair), cones=(115, [(130, 0)]))[0] == 121


def test_an_invalid_candidate_never_wins():
    assert search(repair=(FIRST, [(100, 1)]), cones=(115, [(300, 0)]))[0] == 300


def test_the_last_resort_runs_only_if_all_else_has_failed():
    wedge = LAST_RESORT, [(500, 0)]
    assert search(wedge=wedge, repair=(FIRST, [(900, 0)])) == (900, ["repair"])
    assert search(wedge=wedge, repair=(FIRST, [(100, 1)])) == (500, ["repair", "wedge"])
