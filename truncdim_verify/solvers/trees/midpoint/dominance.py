"""Drop the entries that another entry beats in cost and in every field."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from .states import State

Entry = tuple[int, State]
"""A number of sensors, and the state that they leave."""


# Up to this many entries, comparing them in pairs is quicker than building an index.
FEW_ENTRIES = 60


def undominated(entries: Iterable[Entry]) -> list[Entry]:
    """The entries worth keeping, in an order that depends on nothing but the entries."""
    # In this order an entry can only be beaten by an earlier one, whose cost is then no higher.
    ordered = sorted(entries)
    return _by_pairs(ordered) if len(ordered) <= FEW_ENTRIES else _by_index(ordered)


def _by_pairs(ordered: list[Entry]) -> list[Entry]:
    kept: list[Entry] = []
    for entry in ordered:
        nearest, exposed, mirrored, urgency, holes = entry[1]
        for _, (its_nearest, its_exposed, its_mirrored, its_urgency, its_holes) in kept:
            if (
                its_nearest <= nearest
                and its_holes <= holes
                and its_urgency <= urgency
                and not (its_exposed & ~exposed or its_mirrored & ~mirrored)
            ):
                break
        else:
            kept.append(entry)
    return kept


def _by_index(ordered: list[Entry]) -> list[Entry]:
    """Sets of entries are bit masks over their positions, so each meets all its rivals at once."""
    states = [state for _, state in ordered]
    nearest = _no_worse([state.nearest for state in states])
    urgency = _no_worse([state.urgency for state in states])
    holes = _no_worse([state.holes for state in states])
    exposed = _subsets([state.exposed for state in states])
    mirrored = _subsets([state.mirrored for state in states])

    kept = []
    kept_positions = 0
    for position, state in enumerate(states):
        rivals = (
            kept_positions & nearest[state.nearest] & urgency[state.urgency] & holes[state.holes]
        )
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
    by_mask = _positions(masks)
    width = max(masks, default=0).bit_length()
    # All masks as one text, from which a slice reads off the positions that hold an element.
    digits = "".join([format(mask, f"0{width}b") for mask in reversed(masks)])
    holders = cache(lambda element: int(digits[width - 1 - element :: width], 2))

    def narrow(mask: int, rivals: int) -> int:
        unchecked = rivals
        while unchecked:
            rival = masks[unchecked.bit_length() - 1]
            if extra := rival & ~mask:
                # One element too many rules out every rival that has it, not only this one.
                rivals &= ~holders(extra.bit_length() - 1)
                unchecked &= rivals
            else:
                unchecked &= ~by_mask[rival]
        return rivals

    return narrow
