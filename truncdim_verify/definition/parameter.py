"""What a set of sensors must do. Only code that builds rows or readings looks inside."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from numbers import Integral
from typing import Any

from ..errors import InputError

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


class Reading(Enum):
    """What a sensor learns of an item within its range."""

    DISTANCE = auto()
    PRESENCE = auto()
    OPEN_PRESENCE = auto()
    """As PRESENCE, but nothing of its own vertex."""
    LOCATION = auto()
    """As PRESENCE, but it knows its own vertex, which then needs no other to tell it apart."""
    GEODESIC = auto()
    """It tells u from v only if one of them is on a shortest path to the other."""


class Reach(Enum):
    CLOSED, OPEN = auto(), auto()


@dataclass(frozen=True)
class Kind:
    """`symbol` is its name in a claim. Vertices and edges are the *items* to be told apart."""

    symbol: str
    adjective: str
    has_vertices: bool = True
    has_edges: bool = False
    adjacent_only: bool = False
    reading: Reading = Reading.DISTANCE
    reach: Reach | None = None


KINDS = {
    "resolving": Kind("dim", "resolving"),
    "edge": Kind("edim", "edge resolving", has_vertices=False, has_edges=True),
    "mixed": Kind("mdim", "mixed resolving", has_edges=True),
    "local": Kind("ldim", "locally resolving", adjacent_only=True),
    "strong": Kind("sdim", "strongly resolving", reading=Reading.GEODESIC),
    "identifying": Kind(
        "gamma_id", "an identifying code", reading=Reading.PRESENCE, reach=Reach.CLOSED
    ),
    "locating": Kind(
        "gamma_ld", "locating-dominating", reading=Reading.LOCATION, reach=Reach.CLOSED
    ),
    "open": Kind(
        "gamma_old", "open locating-dominating", reading=Reading.OPEN_PRESENCE, reach=Reach.OPEN
    ),
    "total": Kind(
        "gamma_ltd", "locating-total dominating", reading=Reading.LOCATION, reach=Reach.OPEN
    ),
}


@dataclass(frozen=True)
class Parameter:
    """A valid set stays valid after the loss of any `times` − 1 sensors."""

    name: str = "resolving"
    dominating: bool = False
    times: int = 1

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or self.name not in KINDS:
            raise InputError(f"there is no parameter {self.name!r}; choose from {', '.join(KINDS)}")
        if not isinstance(self.times, Integral) or isinstance(self.times, bool) or self.times < 1:
            raise InputError(f"times must be a positive integer, not {self.times!r}")
        if self.dominating and self.name == "strong":
            raise InputError("strong has no range within which to dominate")
        # Where all must be reached in any case, asking for it changes nothing.
        object.__setattr__(self, "dominating", bool(self.dominating) and not self.kind.reach)
        # Only built-in types can be sealed, and an enum's member may have been given.
        object.__setattr__(self, "name", "".join(self.name))
        object.__setattr__(self, "times", int(self.times))

    @classmethod
    def if_given(cls, name: str | None, dominating: bool, times: int | None) -> Parameter | None:
        """None if the user has said nothing of it."""
        if name is None and times is None and not dominating:
            return None
        return cls("resolving" if name is None else name, dominating, 1 if times is None else times)

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> Parameter:
        name, times = record.get("parameter", "resolving"), record.get("times", 1)
        return cls(name, record["dominating"], times)

    def to_json(self, briefly: bool = False) -> dict[str, Any]:
        """`briefly` leaves out what the earlier versions of a stored file imply."""
        more = {"parameter": self.name, "times": self.times}
        return {"dominating": self.dominating} | ({} if briefly and self.is_classical else more)

    @property
    def kind(self) -> Kind:
        return KINDS[self.name]

    @property
    def reach(self) -> Reach | None:
        return Reach.CLOSED if self.dominating else self.kind.reach

    @property
    def is_classical(self) -> bool:
        """Whether it is dim_k or f_k, the two that the tree algorithms know."""
        return self.name == "resolving" and self.times == 1

    @property
    def is_partition(self) -> bool:
        """Whether a set is valid just when all items, and perhaps a ghost, read differently."""
        return self.times == 1 and self.name not in ("local", "strong", "total")

    @property
    def holes(self) -> int:
        """How many items may be left unreached, if it is a partition; otherwise 0."""
        return int(self.is_partition and not self.reach)

    @property
    def default_range(self) -> Range:
        return 1 if self.kind.reach else math.inf

    @property
    def adjective(self) -> str:
        lost = f", even after the loss of any {self.times - 1}" * (self.times > 1)
        return self.kind.adjective + " and dominating" * self.dominating + lost

    def checked_range(self, k: Range | None) -> Range:
        k = self.default_range if k is None else check_range(k)
        if self.name == "strong" and k != math.inf:
            raise InputError(f"strong needs whole shortest paths, so k must be inf, not {k}")
        return k

    def value_name(self, k: Range | str) -> str:
        """The usual name of the optimum, such as `dim_2` or `f_1`."""
        name = f"{'dominating ' * self.dominating}{self.kind.symbol}".replace("dominating dim", "f")
        return f"{name}_{k}" + f" (times {self.times})" * (self.times > 1)


DIM, F = Parameter(), Parameter(dominating=True)
