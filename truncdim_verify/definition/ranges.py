"""The range k of the sensors."""

import math
from numbers import Integral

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
