"""Set cover: the fewest of some sets that together hold all their elements."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, count
from typing import Any

from ....definition import counted, shortened
from ....errors import InputError
from ....io.formats import ReadOptions
from ....io.formats.set_family import load_sets
from .source import Source, Witness, meet_by_ilp, meet_by_sat

RANDOM_ELEMENTS = 5
MAX_LISTED_ELEMENTS, MAX_ELEMENTS = 16, 1000


@dataclass(frozen=True)
class SetCover:
    """The elements are those of the sets: all integers, or all names."""

    sets: tuple[frozenset[Any], ...]
    optimum: int | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "sets", tuple(map(frozenset, self.sets)))
        if not self.sets or not all(self.sets):
            raise InputError("an instance needs at least one set, and none may be empty")

    @property
    def elements(self) -> tuple[Any, ...]:
        return tuple(sorted(frozenset().union(*self.sets)))

    def smaller(self) -> Iterator[SetCover]:
        """Without a set, and the elements that it alone had; or without an element."""
        families = [self.sets[:at] + self.sets[at + 1 :] for at in range(len(self.sets))]
        families += (tuple(filter(None, (s - {x} for s in self.sets))) for x in self.elements)
        return map(SetCover, filter(None, families))

    def to_text(self) -> str:
        def written(element: Any) -> str:
            return str(element) if isinstance(element, int) else f'"{element}"'

        rows = enumerate((" ".join(map(written, sorted(members))) for members in self.sets), 1)
        return "".join(f"S{number}: {row}\n" for number, row in rows)


def _read(path: str, options: ReadOptions) -> list[SetCover]:
    rows = load_sets(path, options.header, sheet=options.sheet)
    names = [name for row in rows for name in row]
    are_numbers = all(name.isascii() and name.isdigit() and len(name) < 19 for name in names)
    return [SetCover(tuple(frozenset(map(int, row) if are_numbers else row) for row in rows))]


def _every(order: int, most: int | None) -> Iterator[SetCover]:
    """The families of distinct sets that cover 1..order."""
    if order > MAX_LISTED_ELEMENTS:
        raise InputError(f"all families can be listed on {MAX_LISTED_ELEMENTS} elements at most")
    elements = range(1, order + 1)
    subsets = [frozenset(c) for size in elements for c in combinations(elements, size)]
    sizes = range(1, min(most or order, len(subsets)) + 1)
    families = (family for size in sizes for family in combinations(subsets, size))
    return (SetCover(family) for family in families if len(frozenset().union(*family)) == order)


def _sample(order: int | None, most: int | None, rng: random.Random) -> Iterator[SetCover]:
    elements = range(1, (order or RANDOM_ELEMENTS) + 1)
    if len(elements) > MAX_ELEMENTS:
        raise InputError(f"a sweep takes {MAX_ELEMENTS:,} elements at most")

    def draw(_: int) -> SetCover:
        density = rng.choice([0.1, 0.25, 0.4])
        sets = [
            {rng.choice(elements), *(x for x in elements if rng.random() < density)}
            for _ in range(rng.randint(1, most or len(elements)))
        ]
        for missed in sorted(set(elements).difference(*sets)):
            rng.choice(sets).add(missed)
        return SetCover(tuple(dict.fromkeys(map(frozenset, sets))))

    return map(draw, count())


def _rows(instance: SetCover) -> list[list[int]]:
    return [[at for at, s in enumerate(instance.sets) if x in s] for x in instance.elements]


def _by_ilp(instance: SetCover, ilp_solver: str | None) -> Witness | None:
    return meet_by_ilp(_rows(instance), ilp_solver)


def _by_sat(instance: SetCover, _: str | None) -> Witness:
    return meet_by_sat(_rows(instance))


def _value_of(instance: SetCover, chosen: Witness) -> int | None:
    covered = frozenset().union(*(instance.sets[at] for at in chosen))
    return len(chosen) if len(covered) == len(instance.elements) else None


def _keys(instance: SetCover, chosen: Witness | None) -> dict[str, Any]:
    sets = list(map(sorted, instance.sets))
    cover = chosen and [sets[at] for at in chosen]
    return {"elements": instance.elements, "sets": sets, "cover": cover}


def _describe(instance: SetCover, chosen: Witness | None) -> list[str]:
    sets = [f"{{{' '.join(map(str, sorted(members)))}}}" for members in instance.sets]
    lines = [
        f"{counted(len(instance.elements), 'element')}, {counted(len(sets), 'set')}",
        f"sets: {shortened(sets)}",
    ]
    cover = shortened(sets[at] for at in chosen or ())
    return [*lines, f"a smallest cover: {cover}"] if chosen else lines


SET_COVER = Source(
    name="set-cover",
    kind=SetCover,
    answer="optimum",
    parts="set or element",
    suffix=".txt",
    read=_read,
    every=_every,
    sample=_sample,
    methods={"ilp": _by_ilp, "sat": _by_sat},
    value_of=_value_of,
    keys=_keys,
    describe=_describe,
)
