"""Start from the given positions, and stay near them. docs/stability.md tells how."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...._types import Complexes
from ..descent import total
from ..energies.stress import SparseStress, Stress
from ..energies.tether import Tether
from ..objective import Objective, objective_for


def given_starts(
    stress: Stress | SparseStress, given: Complexes
) -> tuple[Objective, list[Complexes]]:
    network = stress.network
    z = np.nan_to_num(given)
    z = z / np.abs(network.vectors(z)).mean()
    free, tether = objective_for(stress, z), Tether(z, ~np.isnan(given) * 1.0)
    objective = replace(
        free, energy=total(free.energy, tether), outline=total(free.outline, tether)
    )
    return objective, [objective.relax(z, 20)]
