"""Which lemmas a proof rests on, and until when. The checker then has far fewer clauses to watch.

The proof is walked backwards, and each clause that is needed is derived again by unit propagation,
from needed clauses if those will do. Nothing here is trusted: a wrong cut fails the check.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pysat.solvers import Cadical195

from ..errors import UndecidedError
from ..solvers.compiling import Array, compiled, helper
from ..solvers.hitting_set.arrays.rows import Rows
from ..solvers.hitting_set.cadical import proof_lines

NEVER = -1
_NONE = -1


class _Walk(NamedTuple):
    """Literal x has the negation x ^ 1. Clause c is watched at its first two: 2c and 2c + 1."""

    clauses: Rows
    last_use: Array
    first_watch: Array
    """For each literal, a list of watches of needed clauses, and one for the others."""
    next_watch: Array
    is_true: Array
    reason: Array
    is_cause: Array
    trail: Array
    """The true literals, after their number."""


def last_uses(
    clauses: Sequence[Sequence[int]], goals: list[int], given: list[int], ends: dict[int, int]
) -> list[int] | None:
    """For each clause, the last that is derived with it, or NEVER. None if a step does not follow.

    `goals` are needed, and the `given` need no proof. Clause c is gone from clause `ends[c]` on.
    """
    rows, count = Rows.of(clauses), len(clauses)
    variables, numbers = np.unique(np.abs(rows.entries), return_inverse=True)
    rows = Rows(rows.starts, (2 * numbers + (rows.entries < 0)).astype(np.int32))
    literals = 2 * len(variables)
    last_use, is_given, gone = np.full(count, NEVER), np.zeros(count, bool), np.full(count, count)
    last_use[goals], is_given[given], gone[list(ends)] = count, True, list(ends.values())
    watched = np.flatnonzero(rows.lengths > 1)
    watched = watched[np.argsort(-gone[watched], kind="stable")]
    walk = _Walk(
        rows,
        last_use,
        first_watch=np.full((literals, 2), _NONE),
        next_watch=np.empty(2 * count, np.int32),
        is_true=np.zeros(literals, bool),
        reason=np.empty(literals, np.int64),
        is_cause=np.zeros(literals, bool),
        trail=np.zeros(literals + 1, np.int64),
    )
    units = np.flatnonzero(rows.lengths == 1)
    follows = compiled(_walk_back)(walk, is_given, watched, gone, units)
    return last_use.tolist() if follows else None


@helper
def _watch(walk: _Walk, watch: int) -> None:
    literal = walk.clauses.entries[walk.clauses.starts[watch >> 1] + (watch & 1)]
    tier = 1 if walk.last_use[watch >> 1] == NEVER else 0
    walk.next_watch[watch], walk.first_watch[literal, tier] = walk.first_watch[literal, tier], watch


@helper
def _assign(walk: _Walk, literal: int, reason: int) -> None:
    walk.trail[0] += 1
    walk.trail[walk.trail[0]], walk.is_true[literal], walk.reason[literal] = literal, True, reason


@helper
def _visit(walk: _Walk, false: int, tier: int, now: int) -> int:
    """Move the watches off a false literal. Returns a clause that has become false, if any."""
    (starts, entries), conflict = walk.clauses, _NONE
    following, walk.first_watch[false, tier] = walk.first_watch[false, tier], _NONE
    while following != _NONE:
        watch, following = following, walk.next_watch[following]
        clause = watch >> 1
        if clause >= now:
            continue
        own, other = starts[clause] + (watch & 1), entries[starts[clause] + 1 - (watch & 1)]
        if conflict == _NONE and not walk.is_true[other]:
            at = starts[clause] + 2
            while at < starts[clause + 1] and walk.is_true[entries[at] ^ 1]:
                at += 1
            if at < starts[clause + 1]:
                entries[own], entries[at] = entries[at], false
            elif walk.is_true[other ^ 1]:
                conflict = clause
            else:
                _assign(walk, other, clause)
        _watch(walk, watch)
    return conflict


@helper
def _refute(walk: _Walk, now: int, units: Array) -> int:
    """The clause that becomes false when this one is."""
    starts, entries = walk.clauses
    for at in range(starts[now], starts[now + 1]):
        _assign(walk, entries[at] ^ 1, _NONE)
    for unit in units:
        if unit < now and not walk.is_true[entries[starts[unit]]]:
            if walk.is_true[entries[starts[unit]] ^ 1]:
                return unit  # type: ignore[no-any-return]
            _assign(walk, entries[starts[unit]], unit)
    conflict, by_needed, by_others = _NONE, 0, 0
    while conflict == _NONE and by_others < walk.trail[0]:
        tier = 1 if by_needed == walk.trail[0] else 0
        by_needed, by_others = by_needed + 1 - tier, by_others + tier
        conflict = _visit(walk, walk.trail[by_others if tier else by_needed] ^ 1, tier, now)
    return conflict


@helper
def _need(walk: _Walk, clause: int, now: int) -> None:
    walk.last_use[clause] = max(walk.last_use[clause], now)
    for at in range(walk.clauses.starts[clause], walk.clauses.starts[clause + 1]):
        walk.is_cause[walk.clauses.entries[at] ^ 1] |= walk.is_true[walk.clauses.entries[at] ^ 1]


def _walk_back(walk: _Walk, is_given: Array, watched: Array, gone: Array, units: Array) -> bool:
    revived = 0
    for now in range(len(is_given) - 1, -1, -1):
        while revived < len(watched) and gone[watched[revived]] > now:
            for side in range(2):
                _watch(walk, 2 * watched[revived] + side)
            revived += 1
        if is_given[now] or walk.last_use[now] == NEVER:
            continue
        conflict = _refute(walk, now, units)
        if conflict == _NONE:
            return False
        _need(walk, conflict, now)
        for at in range(walk.trail[0], 0, -1):
            literal = walk.trail[at]
            if walk.is_cause[literal] and walk.reason[literal] != _NONE:
                _need(walk, walk.reason[literal], now)
            walk.is_true[literal] = walk.is_cause[literal] = False
        walk.trail[0] = 0
    return True


def refutation(clauses: list[list[int]]) -> str | None:
    """A DRAT proof of which each step is seen to follow, or None if there is a solution."""
    with Cadical195(bootstrap_with=clauses, with_proof=True) as solver:
        if solver.solve():
            return None
        lines = proof_lines(solver)
    # The solver leaves out the last step if it met the contradiction while loading.
    lines = lines[: lines.index("0") + 1] if "0" in lines else [*lines, "0"]
    if not _follows(clauses, lines):
        raise UndecidedError("the solver's proof does not pass its check")
    return "".join(f"{line}\n" for line in lines)


def _follows(given: list[list[int]], lines: list[str]) -> bool:
    clauses, ends = list(given), {}
    copies: dict[frozenset[int], list[int]] = {}
    for line in lines:
        clause = list(map(int, line.removeprefix("d").split()[:-1]))
        places = copies.setdefault(frozenset(clause), [])
        if not line.startswith("d"):
            places.append(len(clauses))
            clauses.append(clause)
        elif places:
            ends[places.pop()] = len(clauses)
    return last_uses(clauses, [len(clauses) - 1], [*range(len(given))], ends) is not None
