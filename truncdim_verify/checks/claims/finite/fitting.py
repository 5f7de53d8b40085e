"""The simplest rule, linear plus periodic from some point on, that fits a sequence."""

import math
from collections import Counter
from fractions import Fraction

from ....solvers.strips.periodic import UNDEFINED, Periodic

MAX_PERIOD = 64
# A rule must predict at least this many values that it was not made from.
FEWEST_TESTS = 3

Points = list[tuple[int, int]]


def simplest_rule(points: Points, flat: bool = False) -> Periodic | None:
    """Each residue and each point left out costs one. None if no rule is well tested.

    The rule begins at the first point that it fits. A residue that no point has is undefined.
    """
    points = sorted(set(points))
    found = filter(None, (_rule(points, period, flat) for period in range(1, MAX_PERIOD + 1)))
    return min(found, key=lambda entry: entry[0], default=(0, None))[1]


def _rule(points: Points, period: int, flat: bool) -> tuple[int, Periodic] | None:
    """Its cost, and the rule: made from the last points, and followed back while it holds."""
    slope = Fraction(0)
    if not flat:
        same = [point for point in points if (points[-1][0] - point[0]) % period == 0][-2:]
        if len(same) < 2:
            return None
        slope = Fraction(same[1][1] - same[0][1], same[1][0] - same[0][0])
    offsets: dict[int, Fraction] = {}
    kept: list[int] = []
    for n, value in reversed(points):
        if offsets.setdefault(n % period, value - slope * n) != value - slope * n:
            break
        kept.append(n)
    seen = Counter(n % period for n in kept)
    tests = len(kept) - len(offsets) - (not flat)
    if tests < FEWEST_TESTS or min(seen.values()) < 2 or 3 * len(kept) < 2 * len(points):
        return None
    first, whole_period = kept[-1], math.lcm(period, slope.denominator)
    if whole_period > MAX_PERIOD**2:
        return None

    def value_at(n: int) -> object:
        value = offsets[n % period] + slope * n if n % period in offsets else None
        return UNDEFINED if value is None or value % 1 else int(value)

    values = list(map(value_at, range(first, first + whole_period)))
    cost = len(offsets) + len(points) - len(kept)
    return cost, Periodic(first, values, whole_period, int(slope * whole_period))
