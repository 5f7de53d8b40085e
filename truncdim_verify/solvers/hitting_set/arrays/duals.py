"""The bound of the linear relaxation with cuts, from duals on the rows.

A set that meets all rows has at least as many columns as the demands weighted by their duals, less
what each column's rows weigh beyond 1. That holds for any duals, and is worked out in integers. So
the floating point that finds good ones, by ascent on a proximal Lagrangian, is not trusted.

A *cut* follows from three other rows, and cuts off a fractional solution.
A row has a *demand*: how many of its entries a set must hold. It may list a column several times.
Half the sum of any rows, rounded up on both sides, holds for every set that meets them. So the
floating point that picks the three is not trusted.
"""

from typing import NamedTuple

import numpy as np

from ...compiling import Array, compiled
from ..parts import Part, Steps
from ..tuning import (
    CUT_EFFORT_PER_ENTRY,
    FEWEST_STEPS,
    LEAST_USED_SHARE,
    MOST_DEMAND,
    MOST_LOSS,
    MOST_SLACK,
    ROUNDS,
    SPARE_ENTRIES,
    STEP,
    STEPS_WITHOUT_CUTS,
    SWEEPS_TO_A_CENTRE,
    TRIES_PER_ROW,
)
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


class _Tight(NamedTuple):
    """The rows that a solution barely meets, without the columns that it does not use."""

    rows: Rows
    holders: Rows
    demands: Array
    slacks: Array


def find_cuts(
    rows: Rows, demands: Array, shares: Array, entries: int, random: np.random.Generator
) -> tuple[Rows, Array]:
    """New rows and their demands. The best are taken, as many as fit into so many `entries`."""
    slacks = np.maximum(np.add.reduceat(shares[rows.entries], rows.starts[:-1]) - demands, 0)
    at = np.flatnonzero((slacks < MOST_SLACK) & (demands <= MOST_DEMAND))
    used = rows.at(at).within(shares > LEAST_USED_SHARE)
    tight = _Tight(used, transposed(used, len(shares)), demands[at], slacks[at])
    firsts = random.permutation(np.repeat(np.flatnonzero(used.lengths), TRIES_PER_ROW))
    seconds = _any_entries(tight.holders, _any_entries(used, firsts, random), random)
    triples, losses = np.column_stack([firsts, seconds, firsts]), np.ones(len(firsts))
    room = np.zeros(len(shares), np.bool_), np.zeros(len(at)), np.empty(len(at), np.int64)
    compiled(_find_thirds)(tight, shares, triples, losses, *room, CUT_EFFORT_PER_ENTRY * entries)
    best = np.argsort(losses, kind="stable")[: min(len(shares), (losses < MOST_LOSS).sum())]
    triples = at[triples[best]]
    triples = triples[np.cumsum(rows.lengths[triples].sum(axis=1)) <= 2 * entries]
    return halved_sums(rows, demands, np.unique(np.sort(triples), axis=0), len(shares))


def halved_sums(rows: Rows, demands: Array, triples: Array, width: int) -> tuple[Rows, Array]:
    summed = rows.at(triples.ravel())
    owners = np.repeat(np.arange(triples.size) // 3, summed.lengths)
    keys, counts = np.unique(owners * width + summed.entries, return_counts=True)
    owners, columns = np.divmod(np.repeat(keys, (counts + 1) // 2), width)
    halves = Rows.of_lengths(np.bincount(owners, minlength=len(triples)), columns.astype(np.int32))
    return halves, (demands[triples].sum(axis=1) + 1) // 2


def _any_entries(rows: Rows, positions: Array, random: np.random.Generator) -> Array:
    return rows.entries[rows.starts[positions] + random.integers(rows.lengths[positions])]


def _find_thirds(
    tight: _Tight,
    shares: Array,
    triples: Array,
    losses: Array,
    is_odd: Array,
    overlaps: Array,
    touched: Array,
    effort: int,
) -> None:
    """Complete each pair to the triple of odd demand that loses least in rounding."""
    rows, holders, demands, slacks = tight
    for triple in range(len(losses)):
        first, second = triples[triple, 0], triples[triple, 1]
        pair_loss, count = slacks[first] + slacks[second], 0
        for row in first, second:
            for at in range(rows.starts[row], rows.starts[row + 1]):
                is_odd[rows.entries[at]] ^= True
        for row in first, second:
            for at in range(rows.starts[row], rows.starts[row + 1]):
                column = rows.entries[at]
                if is_odd[column]:
                    is_odd[column] = False
                    pair_loss += shares[column]
                    effort -= holders.starts[column + 1] - holders.starts[column]
                    for place in range(holders.starts[column], holders.starts[column + 1]):
                        third = holders.entries[place]
                        if overlaps[third] == 0:
                            touched[count] = third
                            count += 1
                        overlaps[third] += shares[column]
        for place in range(count):
            third = touched[place]
            loss = pair_loss + demands[third] + 2 * (slacks[third] - overlaps[third])
            overlaps[third] = 0
            if loss < losses[triple] and (demands[first] + demands[second] + demands[third]) & 1:
                losses[triple], triples[triple, 2] = loss, third
        if effort < 0:
            return
