"""Check a theorem for k = inf: periodic distances, and sets that can be stretched."""

from itertools import pairwise, product
from typing import Any

from ..rule_reader import RejectedError, require
from .cell_checker import Family, naturals, word_size


def stretching_gap(family: Family, period: int, rise: int, radius: int) -> int:
    """Check the rule for distances, and return the gap L that can be stretched."""
    width, step = family.width, family.step
    # A strip wide enough to suggest the distances. Only the equations below are relied on.
    centre = radius + period + (width * step) ** 2
    wide = family.graph(2 * centre + 1, is_ring=False)
    balls = [wide.ball(centre * width + a) for a in range(width)]

    def distance(a: int, t: int, b: int) -> int:
        periods = max(0, (abs(t) - radius) // period)
        vertex = (centre + t - periods * period * (1 if t > 0 else -1)) * width + b
        require(vertex in balls[a], "the endless strip is not connected")
        return balls[a][vertex] + periods * rise

    edges = [(a, b, s) for a, b, s in family.triples if s or a != b]
    links = [*edges, *((b, a, -s) for a, b, s in edges)]
    reach = radius + period + step
    for a, t, b in product(range(width), range(-reach, reach + 1), range(width)):
        around = [distance(a, t + s, other) + 1 for end, other, s in links if end == b]
        expected = 0 if (t, b) == (0, a) else min(around, default=None)
        require(distance(a, t, b) == expected, "the distances do not follow the rule")
    if not family.is_ring:
        strip = family.graph(reach + step + 1, is_ring=False)
        for u in range(strip.order):
            copy, a = divmod(u, width)
            endless = {v: distance(a, v // width - copy, v % width) for v in range(strip.order)}
            require(strip.ball(u) == endless, "a strip's distances are not the endless strip's")
    items = [(b, b, 0) for b in range(width) if family.rule.items != "edges"]
    if family.rule.items != "vertices":
        items, radius = items + edges, radius + step
    offsets = [
        period * min(distance(a, t, b), distance(a, t + s, other)) - rise * abs(t)
        for a, t, (b, other, s) in product(range(width), range(-reach, reach + 1), items)
    ]
    spread = max(step, -((min(offsets) - max(offsets)) // rise))
    return period + spread + max(spread, 2 * radius)


def longest_gap(word: list[int], is_ring: bool) -> int:
    """Rounded down. Marks are counted in half cells, since an antipode may lie between two."""
    n, marks = len(word), [2 * t for t, cell in enumerate(word) if cell]
    if is_ring:
        marks = [mark % n + turn for mark in marks for turn in (0, n)]
    else:
        marks += [0, 2 * (n - 1)]
    return max((y - x for x, y in pairwise(sorted(marks))), default=0) // 2


def check_infinite_range(family: Family, distances: Any) -> None:
    is_covered = family.rule.reads == "distance" and family.problem.times == 1
    require(is_covered and not any(family.short), "this problem is not covered for k = inf")
    period, rise, radius = naturals(distances, "the distances", low=1)
    require(radius >= family.step, "R is less than the step")
    require(family.period == period * (1 + family.is_ring), "the period is not that of a stretch")
    require(family.increase == 0, "for k = inf the values cannot increase")
    for n in family.lengths(family.first, family.unlisted):
        require(family.open_value(n) is None, f"n = {n} needs a certificate")
    gap = stretching_gap(family, period, rise, radius)
    seeds = []
    for words in family.constructions:
        word = [cell for fixed in words[::2] for cell in fixed]
        family.check_word(word)
        if longest_gap(word, family.is_ring) >= gap:
            seeds.append(word)
    # What holds for the first n of a residue holds for the later ones.
    for n in family.lengths(family.unlisted, family.unlisted + family.period):
        value = family.value(n)
        earlier = [word for word in seeds if len(word) <= n]
        sizes = [word_size(word) for word in earlier if (n - len(word)) % family.period == 0]
        if value is None or value not in sizes:
            raise RejectedError(f"no construction stretches to the value at n = {n}")
        stretches = 2 * (value - 1) if family.is_ring else value
        length = n if family.is_ring else n - 1
        require(length >= stretches * (gap + period), f"n = {n} is below the threshold")
