"""The simplest rule, linear plus periodic from some point on, that fits a sequence."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

MAX_PERIOD = 64
# A rule must predict at least this many values that it was not made from.
FEWEST_TESTS = 3

Points = list[tuple[int, int]]


@dataclass(frozen=True)
class Rule:
    """From `start` on, the value at n is slope · n + offsets[n mod period].

    `start` is None if no point is left out. A residue that no point has is not in `offsets`.
    """

    slope: Fraction
    period: int
    offsets: dict[int, Fraction]
    start: int | None

    def formula(self, name: str) -> str:
        a, b = self.slope.numerator, self.slope.denominator
        # Within a residue, the values are whole, so a floor differs from them by a constant.
        by_shift = [
            {r: math.ceil(offset - Fraction(shift, b)) for r, offset in self.offsets.items()}
            for shift in range(b)
        ]
        shift = min(range(b), key=lambda shift: len(set(by_shift[shift].values())))
        rest = by_shift[shift]
        if a == 0:
            return choice(rest, name, self.period)
        usual = Counter(rest.values()).most_common(1)[0][0]
        constant = shift + b * usual
        linear = {1: name, -1: f"-{name}"}.get(a, f"{a} * {name}")
        if constant:
            linear += f" {'+' if constant > 0 else '-'} {abs(constant)}"
        if b > 1:
            linear = f"({linear}) // {b}" if constant else f"{linear} // {b}"
        if len(set(rest.values())) == 1:
            return linear
        return f"{linear} + {choice({r: x - usual for r, x in rest.items()}, name, self.period)}"


def choice(values: dict[int, Any], name: str, period: int, usual: Any = None) -> str:
    """A value for each residue. The commonest is left for last, unless one is given as `usual`."""
    residues = defaultdict(list)
    for residue, value in sorted(values.items()):
        residues[value].append(residue)
    *rare, last = sorted(residues, key=lambda value: (value == usual, len(residues[value]), -value))
    text = ""
    for value in rare:
        among = residues[value]
        test = f"== {among[0]}" if len(among) == 1 else f"in {among}"
        text += f"{value} if {name} % {period} {test} else "
    return f"({text}{last})" if rare else str(last)


def simplest_rule(points: Points, flat: bool = False) -> Rule | None:
    """Each residue and each point left out costs one. None if no rule is well tested."""
    points = sorted(set(points))
    found = []
    for period in range(1, MAX_PERIOD + 1):
        if rule := _rule(points, period, flat):
            left_out = sum(rule.start is not None and n < rule.start for n, _ in points)
            found.append((len(rule.offsets) + left_out, period, rule))
    return min(found, key=lambda entry: entry[:2])[2] if found else None


def _rule(points: Points, period: int, flat: bool) -> Rule | None:
    """Made from the last points, and followed back for as long as it holds."""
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
    return Rule(slope, period, offsets, None if len(kept) == len(points) else kept[-1])
