"""What the cases of one parameter show. The words take in no n that is not known.

A fit is the simplest rule, linear plus periodic from some point on, that gives a sequence.
"""

import ast
import math
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import groupby

from ....definition import shortened
from ....errors import InputError
from ....solvers.strips.periodic import UNDEFINED, Periodic
from ..cases.listing import is_graph, restored
from ..cases.question import Question
from ..cases.score import MOST_POINTS, Score
from ..language.arithmetic import NotKnownError, Value
from ..language.interpreter import Interpreter
from ..language.statement import Statement
from ..reporting.printing import formula

MOST_LISTED = 200
MAX_PERIOD = 64
# A rule must predict at least this many values that it was not made from.
FEWEST_TESTS = 3

Points = list[tuple[int, int]]


def fit_and_pattern(question: Question, score: Score) -> tuple[str | None, str | None]:
    columns = zip(*(case for case, _, _ in score.points), strict=True)
    varying = [at for at, column in enumerate(columns) if len(set(column)) > 1]
    if len(varying) != 1 or any(is_graph(case[varying[0]]) for case, _, _ in score.points):
        return None, None
    name = question.filter.names[varying[0]]
    points = [(case[varying[0]], *rest) for case, *rest in score.points]
    if any(n == "inf" for n, _, _ in points):
        return None, None
    decided = [(n, fails) for n, fails, _ in points if fails is not None]
    pattern = failure_pattern(name, decided, [n for n, fails, _ in points if fails is None])
    node = question.statement.tree if score.count("rows") else question.measured
    if node is None:
        return None, pattern
    left = question.statement.source(node)
    fixed = dict(zip(question.filter.names, map(restored, score.points[0][0]), strict=True))

    def has_value(n: int) -> bool:
        if question.filter.defined.names:
            return True
        interpreter = Interpreter(fixed | {name: n}, _unknown, None, question.filter.limits.seconds)
        try:
            interpreter.evaluate(
                Statement(f"({left})").check(fixed, question.filter.defined.meanings)
            )
        except (InputError, NotKnownError) as error:
            return isinstance(error, NotKnownError)
        return True

    shown = f"({left})" if isinstance(node, ast.IfExp) else left
    return _fit(name, shown, {n: x for n, _, x in points}, has_value), pattern


def _unknown(*_: object) -> Value:
    raise NotKnownError


def _fit(
    name: str, left: str, values: dict[int, int | None], has_value: Callable[[int], bool]
) -> str | None:
    """A fit must hold when it is pasted back, so it is guarded against each n that was not seen."""
    seen = sorted(values)
    runs = groupby(seen, lambda n: values[n] is not None)
    run = max((list(run) for is_known, run in runs if is_known), key=len, default=[])
    rule = simplest_rule([(n, values[n] or 0) for n in run]) if 2 * len(run) > len(seen) else None
    if rule is None or run[-1] - run[0] > MAX_PERIOD * MOST_POINTS:
        return None
    start, end = rule.first, run[-1]
    guards = [f"{name} < {start}"] if start > seen[0] else []
    guards += [f"{name} > {end}"] if end < seen[-1] else []
    gaps = [n for n in range(start, end) if n not in values]
    if any(map(has_value, gaps)):
        if (guard := _residue_guard(name, [n for n in run if n >= start], gaps)) is None:
            return None
        guards.append(guard)
    return " or ".join([*guards, f"{left} == {formula(name, rule)}"])


def _residue_guard(name: str, seen: list[int], gaps: list[int]) -> str | None:
    """True in the gaps and nowhere else, if the cases are whole classes of residues."""
    for modulus in range(2, min(MAX_PERIOD, (seen[-1] - seen[0]) // 2) + 1):
        residues = sorted({n % modulus for n in seen})
        if not any(n % modulus in residues for n in gaps):
            test = f"!= {residues[0]}" if len(residues) == 1 else f"not in {residues}"
            return f"{name} % {modulus} {test}"
    return None


def failure_pattern(name: str, points: Points, undecided: Iterable[int] = ()) -> str | None:
    """Where the points are 1, in words. None if that is nowhere, or shows no pattern."""
    failing = sorted(n for n, fails in points if fails)
    rule = simplest_rule(points, flat=True) if failing else None
    if rule is None:
        return None
    start = rule.first if rule.first > min(points)[0] else None
    by_residue = {n % rule.period: rule(n) for n in range(rule.first, rule.end)}
    early = [n for n in failing if n < rule.first]
    residues = sorted(residue for residue, fails in by_residue.items() if fails == 1)
    # A residue that no decided case has is taken in by the word "every".
    is_taken_in = (
        by_residue[n % rule.period] != 0 and (start is None or n >= start) for n in undecided
    )
    if not residues or any(is_taken_in):
        return listed(name, failing)
    onwards = "" if start is None else f"{name} ≥ {start}"
    if all(fails in (1, UNDEFINED) for fails in by_residue.values()):
        late = onwards or f"every {name}"
    else:
        late = f"{name} ≡ {', '.join(map(str, residues))} mod {rule.period}"
        late += f" with {onwards}" if onwards else ""
    return f"{late}, and {listed(name, early)}" if early else late


def listed(name: str, numbers: list[int]) -> str:
    parts: list[str] = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [n for _, n in pairs]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 3 else map(str, run)
    return f"{name} = {shortened(parts, MOST_LISTED)}"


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
