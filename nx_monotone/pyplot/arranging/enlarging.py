"""How much larger a page has to be to hold all labels."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from nx_monotone._types import Complexes, Ints
from nx_monotone.geometry.points import as_rows, kd_tree
from nx_monotone.pyplot.arranging.drawing import Drawing
from nx_monotone.pyplot.arranging.font_search import Trials
from nx_monotone.pyplot.arranging.labels import FONTS

_FACTORS = [1.4**k for k in range(1, 16)]
_BUDGET_SHARE = 1 / 4
"""Bisection takes four trials, which together cost no more than one search."""
_KNOT, _REGION = 5, 50
"""The numbers of labels whose closeness makes a knot, and a dense region."""
_IN_KNOTS, _IN_REGION = 100, (150, 1000)
"""So many are tried from the tightest knots, and within these bounds a quarter of all
from the densest region. Too few could spill into the room of those not tried."""
_FOR_THE_UNTRIED = 1.3


def needed_enlargement(drawing: Drawing) -> float | None:
    """A factor for the page, or None if none is in sight."""
    tried = _most_crowded(drawing.anchors)
    margin = 1 if len(tried) == len(drawing.anchors) else _FOR_THE_UNTRIED
    sample = replace(drawing, labels=drawing.labels.only(tried))

    def holds_all(factor: float) -> bool:
        trials = Trials(sample.enlarged(factor), _BUDGET_SHARE)
        return trials.with_all_labels(FONTS[-1]) is not None

    k = bisect_left(_FACTORS, True, key=holds_all)
    return margin * _FACTORS[k] if k < len(_FACTORS) else None


def _most_crowded(z: Complexes) -> Ints:
    knot, region = kd_tree(z).query(as_rows(z), k=[_KNOT, _REGION])[0].T
    nearest = np.argsort(np.abs(z - z[region.argmin()]), kind="stable")
    count = np.clip(len(z) // 4, *_IN_REGION)
    return np.union1d(nearest[:count], np.argsort(knot, kind="stable")[:_IN_KNOTS])
