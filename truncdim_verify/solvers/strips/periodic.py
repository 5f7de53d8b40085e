"""Sequences that are linear plus periodic in the end, and sets that repeat with them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from itertools import chain
from typing import Any

Word = list[int]
"""A number for each cell, with a bit for each of its sensors."""


class _Undefined(Enum):
    """The value at an n of which nothing is said. It stays itself under addition."""

    UNDEFINED = "undefined"

    def __add__(self, _: object) -> "_Undefined":
        return self


UNDEFINED = _Undefined.UNDEFINED


@dataclass(frozen=True)
class Periodic:
    """`values` are those from `first` on. Each later one is `increase` more than a `period` before.

    A value may be infinite, or `UNDEFINED`.
    """

    first: int
    values: Sequence[Any]
    period: int
    increase: int

    @classmethod
    def sampled(
        cls, value: Callable[[int], Any], first: int, start: int, period: int, slope: Fraction
    ) -> "Periodic":
        """The shortest form of a function that is known to have this period from `start` on."""
        start, period = max(first, start), math.lcm(period, slope.denominator)
        values = list(map(value, range(first, start + 2 * period)))

        def repeats(at: int, shift: int) -> bool:
            return bool(values[at + shift] == values[at] + int(slope * shift))

        tail = range(start - first, start - first + period)
        shifts = range(slope.denominator, period + 1, slope.denominator)
        period = next(p for p in shifts if period % p == 0 and all(repeats(at, p) for at in tail))
        early = next((at + 1 for at in reversed(range(tail.start)) if not repeats(at, period)), 0)
        return cls(first, values[: early + period], period, int(slope * period))

    @property
    def start(self) -> int:
        """The rule holds from here on."""
        return self.end - self.period

    @property
    def end(self) -> int:
        return self.first + len(self.values)

    @property
    def slope(self) -> Fraction:
        return Fraction(self.increase, self.period)

    def __call__(self, n: int) -> Any:
        laps = max(0, (n - self.start) // self.period)
        return self.values[n - laps * self.period - self.first] + laps * self.increase

    @property
    def ends_infinite(self) -> bool:
        return all(value == math.inf for value in self.values[-self.period :])

    def lesser(self, other: "Periodic") -> "Periodic":
        """Either both have one slope, or each is finite or else infinite for all large n."""
        flat, steep = sorted((self, other), key=lambda one: (one.ends_infinite, one.slope))
        start, period = max(self.start, other.start), math.lcm(self.period, other.period)
        while flat.slope < steep.slope and any(
            steep(n) < flat(n) for n in range(start, start + period)
        ):
            start += period
        return Periodic.sampled(
            lambda n: min(self(n), other(n)), self.first, start, period, flat.slope
        )


@dataclass(frozen=True)
class Construction:
    """A fixed word, a loop, a fixed word, and so on. All loops are taken equally often."""

    words: list[Word]

    @property
    def cells(self) -> int:
        """With no loop."""
        return sum(map(len, self.words[::2]))

    @property
    def growth(self) -> int:
        return sum(map(len, self.words[1::2]))

    def word(self, n: int) -> Word | None:
        """Its set for n cells, if it has one."""
        laps, rest = divmod(n - self.cells, self.growth) if self.growth else (0, n - self.cells)
        if rest or laps < 0:
            return None
        parts = (word * (laps if at % 2 else 1) for at, word in enumerate(self.words))
        return list(chain.from_iterable(parts))

    def is_smallest(self, values: Periodic) -> bool:
        """However often its loops are taken."""
        fixed, looped = (sum(map(weight, self.words[at::2])) for at in (0, 1))
        laps = range(values.end - values.first + values.period + 1)
        return self.cells >= values.first and all(
            values(self.cells + j * self.growth) == fixed + j * looped for j in laps
        )


@dataclass(frozen=True)
class Settled:
    """A value for all n, with sets of that size."""

    values: Periodic
    constructions: list[Construction]

    def word(self, n: int) -> Word | None:
        words = filter(None, (construction.word(n) for construction in self.constructions))
        return next((word for word in words if weight(word) == self.values(n)), None)


def weight(word: Word) -> int:
    return sum(map(int.bit_count, word))
