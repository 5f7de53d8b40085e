"""What is asked: a graph, a sensor range, and whether every vertex must be reached."""

from __future__ import annotations

import hashlib
import marshal
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral

from ..errors import InputError
from .graph import Adjacency

Range = int | float
"""A positive integer, or `math.inf` for the ordinary metric dimension."""


def check_range(k: object) -> Range:
    if k in (math.inf, "inf"):
        return math.inf
    if isinstance(k, Integral) and not isinstance(k, bool) and int(k) >= 1:
        return int(k)
    raise InputError(f"k must be a positive integer or inf, not {k!r}")


def range_to_json(k: Range) -> int | str:
    return "inf" if k == math.inf else int(k)


def value_name(k: Range | str, dominating: bool) -> str:
    """The usual name of the optimum, such as `dim_2` or `f_1`."""
    return f"{'f' if dominating else 'dim'}_{k}"


@dataclass(frozen=True)
class Problem:
    """A valid set holds every `required` vertex and no `forbidden` one. Both are sorted.

    Engines are given only problems that have a valid set, so `allowed` is one.
    """

    adjacency: Adjacency
    k: int
    dominating: bool
    required: tuple[int, ...] = ()
    forbidden: tuple[int, ...] = ()

    @classmethod
    def of(
        cls,
        adjacency: Adjacency,
        k: Range,
        dominating: bool,
        required: Iterable[int] = (),
        forbidden: Iterable[int] = (),
    ) -> Problem:
        # No distance reaches n, so all ranges from n up, infinity too, ask the same.
        reach = int(min(check_range(k), max(len(adjacency), 1)))
        conditions = tuple(sorted(set(required))), tuple(sorted(set(forbidden)))
        return cls(adjacency, reach, bool(dominating), *conditions)

    @property
    def has_conditions(self) -> bool:
        return bool(self.required or self.forbidden)

    @property
    def allowed(self) -> Sequence[int]:
        """The vertices that may hold a sensor."""
        vertices = range(self.order)
        return sorted(set(vertices).difference(self.forbidden)) if self.forbidden else vertices

    @property
    def order(self) -> int:
        return len(self.adjacency)

    def digest(self) -> bytes:
        """Equal for equal problems, in any process."""
        # Later versions of marshal also write which objects are shared.
        return hashlib.sha256(marshal.dumps(tuple(vars(self).values()), 2)).digest()

    @property
    def trivial_bound(self) -> int:
        """With no sensor all vertices look alike, and none is reached."""
        return max(len(self.required), int(self.order > (0 if self.dominating else 1)))
