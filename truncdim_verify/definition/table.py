"""A parameter that is given by distances, at one k: its entries, and all that follows from them."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

FAR = -1
"""The index of the last entry, which is for all distances beyond the range; and its reading."""


class Entries(NamedTuple):
    """`tells[a][b]` and `reaches[d]`, as the definition gives them."""

    tells: tuple[tuple[bool, ...], ...]
    reaches: tuple[bool, ...] | None

    @property
    def depth(self) -> int:
        return len(self.tells) - 2

    def to_json(self, items: str, pairs: str) -> dict[str, Any]:
        def digits(flags: tuple[bool, ...]) -> str:
            return "".join("01"[flag] for flag in flags)

        tells = None if pairs == "none" else list(map(digits, self.tells))
        reaches = self.reaches and digits(self.reaches)
        adjacent = pairs == "adjacent"
        return {"items": items, "adjacent": adjacent, "tells": tells, "reaches": reaches}


@dataclass(frozen=True, eq=False)
class Table:
    """Distances between which the entries make no difference share a *reading*.

    A reading is named by its least positive distance, or 0, or FAR.
    """

    readings: tuple[int, ...]
    """By distance."""
    told: frozenset[tuple[int, int]] | None
    """The pairs of readings that tell one item from another; None if it is all unequal pairs."""
    reaching: frozenset[int] | None
    """The readings that reach an item; None if no item need be reached."""
    pairs: str

    @classmethod
    def of(cls, entries: Entries, pairs: str) -> "Table":
        tells, reaches = entries
        columns = list(zip(*tells, strict=True))
        names: dict[object, int] = {}
        for d in FAR, *range(1, entries.depth + 1), 0:
            names.setdefault((tells[d], columns[d], reaches and reaches[d]), d)
        readings = (
            names[tells[d], columns[d], reaches and reaches[d]] for d in range(len(tells) - 1)
        )
        kept = list(names.values())
        is_plain = all(tells[a][b] == (a != b) for a in kept for b in kept) and pairs != "none"
        told = None if is_plain else frozenset((a, b) for a in kept for b in kept if tells[a][b])
        reaching = frozenset(d for d in kept if reaches[d]) if reaches else None
        return cls(tuple(readings), told, reaching, pairs)

    def extended(self, depth: int) -> "Table":
        """For a rule that treats all distances from 2 to k alike, but for their being equal."""
        if not self.reads_distance:
            more = self.readings[-1:] * (depth + 1 - len(self.readings))
            return replace(self, readings=self.readings + more)
        readings = tuple(range(depth + 1))
        return replace(self, readings=readings, reaching=self.reaching and frozenset(readings))

    def tells(self, one: int, other: int) -> bool:
        """By their readings."""
        return one != other if self.told is None else (one, other) in self.told

    @cached_property
    def near_readings(self) -> frozenset[int]:
        return frozenset(self.readings) - {FAR}

    @cached_property
    def reads_distance(self) -> bool:
        return self.told is None and len(self.near_readings) == len(self.readings)

    @cached_property
    def is_symmetric(self) -> bool:
        return all((b, a) in (self.told or ()) for a, b in self.told or ())

    @cached_property
    def is_partition(self) -> bool:
        """Whether a set is valid just when all items, and perhaps a ghost, read differently.

        With no ghost, each sensor in range of an item must read it, so that any can stand in.
        """
        is_whole = FAR not in self.readings
        fits = is_whole if self.reaching is None else self.reaching == self.near_readings
        return self.told is None and self.pairs == "all" and fits

    @cached_property
    def parts_twins_by_twins(self) -> bool:
        """Whether a sensor that is as far from one item as from another is of no use to the two."""
        return self.pairs != "none" and not any(a == b for a, b in self.told or ())

    @cached_property
    def own_sensor_suffices(self) -> bool:
        """Whether a sensor on an item does all that is asked for it, so that some set is valid."""
        own, *others = *self.readings, FAR
        tells_all = all(self.tells(own, x) and self.tells(x, own) for x in set(others))
        reaches = self.reaching is None or own in self.reaching
        return reaches and (self.pairs == "none" or (own not in others and tells_all))

    @cached_property
    def far_sides(self) -> tuple[frozenset[int], frozenset[int]]:
        """The readings that tell an item from one out of range, and one out of range from it."""
        near = self.near_readings
        first = frozenset(x for x in near if self.tells(x, FAR))
        return first, frozenset(x for x in near if self.tells(FAR, x))

    @cached_property
    def has_far_pairs(self) -> bool:
        """Whether two items that no sensor both reads ask for more than being reached does."""
        is_implied = self.reaching is not None and any(self.reaching <= x for x in self.far_sides)
        return self.pairs == "all" and not is_implied

    @cached_property
    def is_bounded_by_far_sides(self) -> bool:
        """Whether what tells two items apart would also do so if one of them were out of range."""
        first, second = self.far_sides
        pairs = product(self.near_readings - first, self.near_readings - second)
        return not any(self.tells(a, b) for a, b in pairs)
