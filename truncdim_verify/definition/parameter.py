"""What a set of sensors must do: a kind, and whether it must dominate or survive losses."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from numbers import Integral
from typing import Any

from ..errors import InputError
from .built_in import KINDS, Kind
from .defining import Form, Range, check_range
from .table import Entries, Table

# A table goes at least this deep, or to k, so that most problems share theirs.
USUAL_DEPTH = 16
# A deeper one costs too much to be made deeper than it need be.
SHARED_DEPTH = 256


@dataclass(frozen=True, init=False)
class Parameter:
    """A valid set stays valid after the loss of any `times` − 1 sensors."""

    kind: Kind
    dominating: bool
    times: int

    def __init__(
        self, kind: Kind | str = "resolving", dominating: bool = False, times: int = 1
    ) -> None:
        if not isinstance(kind, Kind):
            if not isinstance(kind, str) or kind not in KINDS:
                raise InputError(f"there is no parameter {kind!r}; choose from {', '.join(KINDS)}")
            kind = KINDS[kind]
        if not isinstance(times, Integral) or isinstance(times, bool) or times < 1:
            raise InputError(f"times must be a positive integer, not {times!r}")
        if dominating and kind.form is not Form.DISTANCES:
            raise InputError(f"{kind.name} has no range within which to dominate")
        if times > 1 and kind.form is Form.TEST:
            raise InputError(f"{kind.name} is given by a test, and so takes no times")
        # Where all must be reached in any case, asking for it changes nothing.
        is_more = bool(dominating) and not kind.outline.has_reach
        vars(self).update(kind=kind, dominating=is_more, times=int(times))

    @classmethod
    def from_json(cls, record: Mapping[str, Any], known: Iterable["Parameter"] = ()) -> "Parameter":
        """A file never makes us run code, so a user's parameter must be among the `known`."""
        name, times = record.get("parameter", "resolving"), record.get("times", 1)
        kind = next((other.kind for other in known if other.name == name), name)
        if isinstance(kind, str) and ":" in kind:
            raise InputError(f"it is about a parameter of your own; give --parameter {name}")
        return cls(kind, record["dominating"], times)

    def to_json(self, briefly: bool = False) -> dict[str, Any]:
        """`briefly` leaves out what the earlier versions of a stored file imply."""
        more = {"parameter": self.name, "times": self.times}
        return {"dominating": self.dominating} | ({} if briefly and self.is_classical else more)

    @property
    def name(self) -> str:
        return self.kind.name

    @property
    def must_reach(self) -> bool:
        return self.dominating or self.kind.outline.has_reach

    @property
    def is_classical(self) -> bool:
        """Whether it is dim_k or f_k, the two that the tree algorithms know."""
        return self.kind is KINDS["resolving"] and self.times == 1

    @property
    def default_range(self) -> Range:
        return self.kind.outline.k

    @property
    def adjective(self) -> str:
        lost = f", even after the loss of any {self.times - 1}" * (self.times > 1)
        return self.kind.adjective + " and dominating" * self.dominating + lost

    def checked_range(self, k: Range | None) -> Range:
        k = self.default_range if k is None else check_range(k)
        if self.kind.form is Form.GEODESICS and k != math.inf:
            raise InputError(f"{self.name} needs whole shortest paths, so k must be inf, not {k}")
        return k

    def value_name(self, k: Range | str) -> str:
        """The usual name of the optimum, such as `dim_2` or `f_1`."""
        name = f"dominating {self.kind.symbol}" if self.dominating else self.kind.symbol
        name = "f" if self.dominating and self.kind is KINDS["resolving"] else name
        return f"{name}_{k}" + f" (times {self.times})" * (self.times > 1)

    def entries(self, k: Range, depth: float = math.inf) -> Entries:
        """For the distances up to k, or at least up to `depth`."""
        return _entries(self.kind, self.dominating, k, _rounded(k, depth))

    def table(self, k: Range, depth: float = math.inf) -> Table:
        return _table(self.kind, self.dominating, k, _rounded(k, depth))


def _rounded(k: Range, depth: float) -> int:
    if depth >= min(k, SHARED_DEPTH):
        return int(min(k, depth))
    return int(min(k, max(USUAL_DEPTH, 1 << int(depth).bit_length())))


@lru_cache(maxsize=256)
def _entries(kind: Kind, dominating: bool, k: Range, depth: int) -> Entries:
    if not kind.has_table:
        raise InputError(f"{kind.name} is given by {kind.form.value}, and not by distances")
    entries: Entries = kind.evaluate(k, depth)
    in_range = (*[True] * (entries.depth + 1), False)
    return entries._replace(reaches=in_range) if dominating else entries


@lru_cache(maxsize=256)
def _table(kind: Kind, dominating: bool, k: Range, depth: int) -> Table:
    if kind.is_built_in and depth > USUAL_DEPTH:
        return _table(kind, dominating, k, USUAL_DEPTH).extended(depth)
    return Table.of(_entries(kind, dominating, k, depth), kind.outline.pairs)


DIM, F = Parameter(), Parameter(dominating=True)
