"""A value at a finite range for all lengths, with constructions. docs/all-n.md has the method."""

import math
from collections.abc import Callable, Iterator
from itertools import accumulate, count

from ...definition import Parameter, Problem, infeasibility
from ...graphs.cells import Cell
from .ends import StripWalks
from .periodic import Construction, Periodic, Settled, weight
from .rings import RingWalks
from .rows import cases


def settle(
    cell: Cell, k: int, parameter: Parameter, first: int, note: Callable[[str], None]
) -> Settled:
    """For a ring, `first` must be past the span. Where no set is valid the value is infinite."""
    if infeasibility(Problem(cell.graph(3 * cell.span(k) + max(cell.short) + 1), k, parameter)):
        return Settled(Periodic(first, [math.inf], 1, 0), [])
    kind = RingWalks if cell.is_ring else StripWalks
    walks = [
        kind(cell, k, parameter, least, note)
        for least in cases(parameter.table(k), parameter.times)
    ]
    if cell.is_ring:
        # A ring is longer than its span, so a case with no endless walk has no set on it.
        walks = [case for case in walks if case.slope is not None]
    walks.sort(key=lambda case: math.inf if case.slope is None else case.slope)
    slope, values = walks[0].slope, None
    assert slope is not None
    for case in walks:
        values = case.lightest(first, slope, values)
    assert values
    note(f"the value grows by {slope} a cell; tracing its sets")
    settled, covered = Settled(values, []), 0
    for n in count(first):
        if values(n) < math.inf and not settled.word(n):
            case, walk = next((c, walk) for c in walks if (walk := c.walk(n, values(n))))
            made = _construction(walk, cell.width, case.repeating(n), values)
            settled.constructions.append(made)
        loops = Settled(values, [made for made in settled.constructions if made.growth])
        covered = covered + 1 if n >= values.start and loops.word(n) else 0
        if covered >= math.lcm(values.period, *(made.growth for made in loops.constructions)):
            break
    singles = [m for m in settled.constructions if not m.growth and not loops.word(m.cells)]
    return Settled(values, sorted([*singles, *loops.constructions], key=lambda made: made.cells))


def _construction(
    walk: Iterator[tuple[int, int]], width: int, places: range, values: Periodic
) -> Construction:
    """A walk that comes back to a node, and weighs just the slope on the way, has a loop there.

    The loop is kept only in a form that gives a smallest set however often it is taken.
    """
    sensors, nodes = zip(*reversed(list(walk)), strict=True)
    word = [
        sum(x << a for a, x in enumerate(sensors[at : at + width]))
        for at in range(0, len(nodes), width)
    ]
    excesses = [0, *accumulate(weight([cell]) - values.slope for cell in word)]
    seen: dict[tuple[int, object], int] = {}
    loops = []
    for t in places:
        if (key := (nodes[t * width], excesses[t])) in seen:
            loops.append((t - seen[key], seen[key], t))
        seen[key] = t
    if not loops:
        return Construction([word])
    length, start, end = min(loops)
    laps = math.lcm(length, values.period) // length
    cuts = (1, end), (1, start), (laps, start)
    forms = (Construction([word[:start], word[start:end] * n, word[rest:]]) for n, rest in cuts)
    return next((made for made in forms if made.is_smallest(values)), Construction([word]))
