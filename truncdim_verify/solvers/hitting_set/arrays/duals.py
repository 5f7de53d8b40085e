"""The bound of the linear relaxation with cuts, from duals on the rows.

A set that meets all rows has at least as many columns as the demands weighted by their duals, less
what each column's rows weigh beyond 1. That holds for any duals, and is worked out in integers. So
the floating point that finds good ones, by ascent on a proximal Lagrangian, is not trusted.
"""

import numpy as np

from ...compiling import Array, compiled
from ..parts import Part, Steps
from ..tuning import (
    FEWEST_STEPS,
    ROUNDS,
    SPARE_ENTRIES,
    STEP,
    STEPS_WITHOUT_CUTS,
    SWEEPS_TO_A_CENTRE,
)
from .cuts import find_cuts
from .rows import Rows, transposed

UNIT = 2**30


def dual_steps(part: Part) -> Steps:
    """Raise the part's bound, until the relaxation is seen to have no more to give."""
    rows = Rows.of(part.rows)
    columns, entries = np.unique(rows.entries, return_inverse=True)
    rows = Rows(rows.starts, entries.astype(np.int32))
    demands, random = np.ones(rows.height, np.int64), np.random.default_rng(0)
    duals, centre = np.zeros(rows.height), np.zeros(len(columns))
    share = np.full(len(columns), -STEP)
    values = [0]
    while True:
        compiled(_ascend)(rows, demands, duals, centre, share, ROUNDS)
        whole = np.clip(np.nan_to_num(duals) * UNIT, 0, UNIT).astype(np.int64)
        excess = np.maximum(transposed(rows, len(columns)).sums(whole) - UNIT, 0)
        values.append(max(values[-1], int(whole @ demands) - int(excess.sum())))
        part.learn(bound=-(-values[-1] // UNIT))
        yield False
        # The later half of the work most often gains more than all that would follow.
        gain = values[-1] - values[len(values) // 2]
        if len(values) > FEWEST_STEPS and values[-1] + 2 * gain <= part.bound * UNIT:
            return
        if len(values) > STEPS_WITHOUT_CUTS:
            cuts, asked = find_cuts(rows, demands, centre, len(entries) + SPARE_ENTRIES, random)
            is_kept = (duals > 0) | (np.arange(rows.height) < len(part.rows))
            rows = Rows.joined([rows.where(is_kept), cuts])
            demands = np.append(demands[is_kept], asked)
            duals = np.append(duals[is_kept], np.zeros(cuts.height))


def _ascend(
    rows: Rows, demands: Array, duals: Array, centre: Array, share: Array, rounds: int
) -> None:
    """A column's `share` is its `centre`, moved by the amount that its rows cost beyond 1."""
    for _ in range(rounds):
        for _ in range(SWEEPS_TO_A_CENTRE):
            for row in range(len(duals)):
                start, end = rows.starts[row], rows.starts[row + 1]
                lack = float(demands[row])
                for at in range(start, end):
                    lack -= max(share[rows.entries[at]], 0.0)
                change = max(lack / (STEP * (end - start)), -duals[row])
                if change != 0.0:
                    duals[row] += change
                    for at in range(start, end):
                        share[rows.entries[at]] += STEP * change
        for column in range(len(centre)):
            moved = max(share[column], 0.0)
            share[column] += moved - centre[column]
            centre[column] = moved
