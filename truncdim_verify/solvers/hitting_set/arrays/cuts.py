"""Rows that follow from three others, and cut off a fractional solution.

A row has a *demand*: how many of its entries a set must hold. It may list a column several times.
Half the sum of any rows, rounded up on both sides, holds for every set that meets them. So the
floating point that picks the three is not trusted.
"""

from typing import NamedTuple

import numpy as np

from ...compiling import Array, compiled
from ..tuning import (
    CUT_EFFORT_PER_ENTRY,
    LEAST_USED_SHARE,
    MOST_DEMAND,
    MOST_LOSS,
    MOST_SLACK,
    TRIES_PER_ROW,
)
from .rows import Rows, transposed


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
