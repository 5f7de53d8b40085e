"""What a set of sensors must do. Only code that builds rows or readings looks inside."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Parameter:
    dominating: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "dominating", bool(self.dominating))

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> Parameter:
        return cls(record["dominating"])

    def to_json(self) -> dict[str, Any]:
        return {"dominating": self.dominating}

    @property
    def holes(self) -> int:
        """How many vertices may be left unreached."""
        return 0 if self.dominating else 1

    @property
    def default_range(self) -> Range:
        return math.inf

    @property
    def adjective(self) -> str:
        return "resolving and dominating" if self.dominating else "resolving"

    def value_name(self, k: Range | str) -> str:
        """The usual name of the optimum, such as `dim_2` or `f_1`."""
        return f"{'f' if self.dominating else 'dim'}_{k}"


DIM, F = Parameter(), Parameter(dominating=True)
