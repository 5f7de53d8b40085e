"""Values and invariants of many small graphs at once, from their graph6. A set is a bit mask."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..definition import Form, Parameter, Range
from .compiling import Array, compiled, count_bits, helper, lowest_bit

# Marking all sets takes a tenth of a millisecond at this order, and twice that with each vertex.
MOST_VERTICES = 20
INFINITE, MEANINGLESS = 255, 254
# The distance that stands for all those beyond the range.
BEYOND = MOST_VERTICES

(ORDER, SIZE, MIN_DEGREE, MAX_DEGREE, LEAVES, SUPPORTS, EXTERIOR, TWINS) = range(8)
(COMPONENTS, DIAMETER, RADIUS, GIRTH, BIPARTITE) = range(8, 13)
(COVER, COMPLEMENT_COVER, DOMINATION, TOTAL_DOMINATION, STRONG, VALUE) = range(13, 19)


# Among the 64 sets of the first six vertices: those without each vertex, and those of each size.
_BITS = np.int64(1) << np.arange(64)
WITHOUT = np.array([_BITS[[not s >> v & 1 for s in range(64)]].sum() for v in range(6)])
OF_SIZE = np.array([_BITS[[s.bit_count() == size for s in range(64)]].sum() for size in range(7)])


class Column(NamedTuple):
    """All but `what` describe a VALUE."""

    what: int
    times: int = 1
    k: int = 0
    has_vertices: bool = True
    has_edges: bool = False
    has_pairs: bool = True
    adjacent_only: bool = False
    is_mutual: bool = True
    tells: tuple[int, ...] = (0,) * (BEYOND + 1)
    """For each distance to one item, a bit for each distance to another that tells it apart."""
    reaches: int = -1
    """A bit for each distance that reaches an item; or -1 if none need be reached."""

    @classmethod
    def of(cls, k: Range, parameter: Parameter) -> "Column":
        kind, (tells, reaches) = parameter.kind, parameter.entries(k, BEYOND)
        distances = [*(min(d, len(tells) - 1) for d in range(BEYOND)), -1]

        def bits(flags: tuple[bool, ...]) -> int:
            return sum(flags[d] << at for at, d in enumerate(distances))

        return cls(
            what={Form.GEODESICS: STRONG, Form.DISTANCES: VALUE}[kind.form],
            times=min(parameter.times, MOST_VERTICES + 1),
            k=int(min(k, BEYOND - 1)),
            has_vertices=kind.has_vertices,
            has_edges=kind.has_edges,
            has_pairs=kind.outline.pairs != "none",
            adjacent_only=kind.outline.pairs == "adjacent",
            is_mutual=tells == tuple(zip(*tells, strict=True)),
            tells=tuple(bits(tells[d]) for d in distances),
            reaches=bits(reaches) if reaches else -1,
        )


class _Room(NamedTuple):
    near: Array
    balls: Array
    """By radius and vertex."""
    spheres: Array
    """By item and distance, the sensors that far from it."""
    serving: Array
    """By item and distance, the sensors that would tell from it an item at that distance."""
    ends: Array
    tells: Array
    rows: Array
    failing: Array


def column_of(codes: Sequence[str], column: Column) -> Array:
    """No graph may have more than MOST_VERTICES."""
    n, most_items = MOST_VERTICES, MOST_VERTICES * (MOST_VERTICES + 1) // 2
    by_item = (most_items, n + 1), (most_items, n + 1), most_items
    shapes = n, (n + 1, n), *by_item, n + 1, most_items**2, 2 ** (n - 6)
    room = _Room(*(np.empty(shape, np.int64) for shape in shapes))
    room.tells[:] = column.tells
    found = np.empty(len(codes), np.int64)
    compiled(_fill)(np.frombuffer("".join(codes).encode(), np.uint8), column, room, found)
    return found


def _fill(text: Array, column: Column, room: _Room, found: Array) -> None:
    at, near = 0, room.near
    for graph in range(len(found)):
        n, bit = text[at] - 63, 0
        for v in range(n):
            near[v] = 0
            for u in range(v):
                is_edge = (text[at + 1 + bit // 6] - 63) >> (5 - bit % 6) & 1
                near[u] |= is_edge << v
                near[v] |= is_edge << u
                bit += 1
        at += 1 + (bit + 5) // 6
        if column.what < COMPONENTS:
            found[graph] = _by_neighbours(column.what, n, near)
        elif column.what < COVER:
            found[graph] = _by_balls(column.what, n, room, _grow_balls(n, room, n))
        else:
            count = _rows(column, n, room)
            found[graph] = MEANINGLESS if count < 0 else _fewest(room, count, n, column.times)


@helper
def _by_neighbours(what: int, n: int, near: Array) -> int:
    total, least, most, leaves, marked = 0, n, 0, 0, 0
    for v in range(n):
        degree = count_bits(near[v])
        total, least, most = total + degree, min(least, degree), max(most, degree)
        leaves += degree == 1
        if degree == 1 and what in (SUPPORTS, EXTERIOR):
            previous, end = v, lowest_bit(near[v])
            while what == EXTERIOR and count_bits(near[end]) == 2:
                previous, end = end, lowest_bit(near[end] ^ 1 << previous)
            if what == SUPPORTS or count_bits(near[end]) >= 3:
                marked |= 1 << end
        for u in range(v if what == TWINS else 0):
            if (near[u] ^ near[v]) & ~(1 << u | 1 << v) == 0:
                return 1
    return (n, total // 2, least, most, leaves, count_bits(marked), count_bits(marked), 0)[what]


@helper
def _grow_balls(n: int, room: _Room, k: int) -> int:
    """The last radius: k, or the one after which no ball grows."""
    balls, everything = room.balls, (1 << n) - 1
    for v in range(n):
        balls[0, v] = 1 << v
    for radius in range(k):
        has_grown = False
        for v in range(n):
            ball = balls[radius, v]
            rim = ball ^ balls[radius - 1, v] if radius else ball
            while rim and ball != everything:
                ball |= room.near[lowest_bit(rim)]
                rim &= rim - 1
            balls[radius + 1, v] = ball
            has_grown |= ball != balls[radius, v]
        if not has_grown:
            return radius
    return k


@helper
def _by_balls(what: int, n: int, room: _Room, last: int) -> int:
    """Seen from v, an edge within a sphere closes an odd cycle, and two ways back an even one."""
    balls, components, radius, girth, is_bipartite = room.balls, 0, INFINITE, INFINITE, 1
    for v in range(n):
        components += lowest_bit(balls[last, v]) == v
        for r in range(last + 1):
            if balls[r, v] == (1 << n) - 1:
                radius = min(radius, r)
            sphere = rest = balls[r, v] ^ balls[r - 1, v] if r and what >= GIRTH else 0
            while rest:
                around = room.near[lowest_bit(rest)]
                if around & sphere:
                    girth, is_bipartite = min(girth, 2 * r + 1), 0
                if count_bits(around & balls[r - 1, v]) > 1:
                    girth = min(girth, 2 * r)
                rest &= rest - 1
    diameter = last if components == 1 else INFINITE
    return (components, diameter, radius, girth, is_bipartite)[what - COMPONENTS]


@helper
def _rows(column: Column, n: int, room: _Room) -> int:
    """List the sets that a solution must meet, and return their number."""
    what, near, rows, count = column.what, room.near, room.rows, 0
    if what == VALUE:
        return _value_rows(column, n, room)
    if what == STRONG:
        return _strong_rows(n, room)
    for v in range(n):
        if what in (DOMINATION, TOTAL_DOMINATION):
            rows[count], count = near[v] | int(what == DOMINATION) << v, count + 1
            continue
        for u in range(v):
            if (near[v] >> u & 1) == (what == COVER):
                rows[count], count = 1 << u | 1 << v, count + 1
    return count


@helper
def _value_rows(column: Column, n: int, room: _Room) -> int:
    balls, spheres, serving = room.balls, room.spheres, room.serving
    ends, rows = room.ends, room.rows
    last, listed, count = _grow_balls(n, room, column.k), 0, 0
    # A vertex is the item with the ends v and v. The sphere after the last is all that is beyond.
    for v in range(n):
        for u in range(0 if column.has_edges else v, v + 1):
            if not (column.has_vertices if u == v else room.near[v] >> u & 1):
                continue
            inner = reaching = 0
            for r in range(last + 2):
                ball = balls[r, u] | balls[r, v] if r <= last else (1 << n) - 1
                spheres[listed, r], inner = ball ^ inner, ball
                reaching |= spheres[listed, r] * (r <= last and column.reaches >> r & 1)
            for r in range(last + 2):
                told, sensors = room.tells[r if r <= last else BEYOND], 0
                for other in range(last + 1):
                    sensors |= spheres[listed, other] * (told >> other & 1)
                serving[listed, r] = sensors | spheres[listed, last + 1] * (told >> BEYOND)
            if column.reaches >= 0:
                rows[count], count = reaching, count + 1
            ends[listed], listed = 1 << u | 1 << v, listed + 1
    for b in range(listed if column.has_pairs else 0):
        for a in range(b if column.is_mutual else listed):
            if a != b and (not column.adjacent_only or _are_adjacent(room, ends[a], ends[b])):
                telling = 0
                for r in range(last + 2):
                    telling |= spheres[a, r] & serving[b, r]
                rows[count], count = telling, count + 1
    return count


@helper
def _are_adjacent(room: _Room, ends: int, other_ends: int) -> bool:
    are_vertices = count_bits(ends) == count_bits(other_ends) == 1
    return bool((room.near[lowest_bit(ends)] if are_vertices else ends) & other_ends)


@helper
def _strong_rows(n: int, room: _Room) -> int:
    """By the triangle inequality, s is in line with u and v if it is r from one and not within
    r + d − 1 of the other. A disconnected graph gives −1."""
    balls, last, count = room.balls, _grow_balls(n, room, n), 0
    if balls[last, 0] != (1 << n) - 1:
        return -1
    for v in range(n):
        for u in range(v):
            d, telling = 1, 0
            while not balls[d, u] >> v & 1:
                d += 1
            for r in range(last - d + 1):
                telling |= balls[r, u] & ~balls[r + d - 1, v] | balls[r, v] & ~balls[r + d - 1, u]
            room.rows[count], count = telling, count + 1
    return count


@helper
def _fewest(room: _Room, count: int, n: int, times: int) -> int:
    """Mark each set that fails, as bit s of a long string for the set s."""
    failing, words = room.failing, 1 << max(0, n - 6)
    for w in range(words):
        failing[w] = 0
    for at in range(count):
        outside = room.rows[at] ^ (1 << n) - 1
        failing[outside >> 6] |= 1 << (outside & 63)
    # A subset of one that fails does so too.
    for v in range(n):
        step = 1 << v >> 6
        for w in range(0, words, 2 * step) if step else range(0):
            for low in range(w, w + step):
                failing[low] |= failing[low + step]
        for w in range(0 if step else words):
            failing[w] |= failing[w] >> (1 << v) & WITHOUT[v]
    # For each sensor that may be lost, so does one with a vertex more.
    for _ in range(times - 1):
        for w in range(words - 1, -1, -1):
            before = failing[w]
            for v in range(n):
                if v < 6:
                    failing[w] |= (before & WITHOUT[v]) << (1 << v)
                elif w >> v - 6 & 1:
                    failing[w] |= failing[w ^ 1 << v - 6]
    fewest, sets = INFINITE, -1 if n >= 6 else (1 << (1 << n)) - 1
    for w in range(words):
        for size in range(min(7, fewest - count_bits(w))):
            if ~failing[w] & sets & OF_SIZE[size]:
                fewest = min(fewest, count_bits(w) + size)
    return fewest
