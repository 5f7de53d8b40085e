"""Drop the entries that another entry beats in cost and in every field."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from .states import State

Entry = tuple[int, State]
"""A number of sensors, and the state that they leave."""


def undominated(entries: Iterable[Entry]) -> list[Entry]:
    """The entries worth keeping, in an order that depends on nothing but the entries.

    Sets of entries are bit masks over their positions, so one entry is compared with all the
    others in a few operations.
    """
    # In this order an entry can only be beaten by an earlier one, whose cost is then no higher.
    ordered = sorted(entries, key=lambda e: (e[0], *e[1][:3], -e[1].need, e[1].holes))
    states = [state for _, state in ordered]
    nearest = _no_worse([state.nearest for state in states])
    need = _no_worse([-state.need for state in states])
    holes = _no_worse([state.holes for state in states])
    exposed = _subsets([state.exposed for state in states])
    mirrored = _subsets([state.mirrored for state in states])

    kept = []
    kept_positions = 0
    for position, state in enumerate(states):
        rivals = kept_positions & nearest[state.nearest] & need[-state.need] & holes[state.holes]
        if not mirrored(state.mirrored, exposed(state.exposed, rivals)):
            kept.append(ordered[position])
            kept_positions |= 1 << position
    return kept


def _positions(values: list[int]) -> dict[int, int]:
    positions: dict[int, int] = defaultdict(int)
    for position, value in enumerate(values):
        positions[value] |= 1 << position
    return positions


def _no_worse(values: list[int]) -> dict[int, int]:
    """For each value, the positions that hold it or a smaller one."""
    positions = _positions(values)
    so_far = 0
    for value in sorted(positions):
        so_far = positions[value] = so_far | positions[value]
    return positions


def _subsets(masks: list[int]) -> Callable[[int, int], int]:
    """A function that narrows some positions to those that hold a subset of a given mask."""
    holders: dict[int, int] = {}

    def narrow(mask: int, rivals: int) -> int:
        unchecked = rivals
        while unchecked:
            last = unchecked.bit_length() - 1
            extra = masks[last] & ~mask
            if extra:
                # One element too many rules out every rival that has it, not only this one.
                element = extra.bit_length() - 1
                if element not in holders:
                    holders[element] = sum(at for m, at in by_mask.items() if m >> element & 1)
                rivals &= ~holders[element]
                unchecked &= rivals
            else:
                unchecked &= ~by_mask[masks[last]]
        return rivals

    by_mask = _positions(masks)
    return narrow
