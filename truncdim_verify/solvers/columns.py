"""Values and invariants of many small graphs at once, from their graph6. A set is a bit mask."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..definition import Parameter, Range
from ..definition.parameter import Reach, Reading
from .compiling import Array, compiled, count_bits, helper, lowest_bit

# Marking all sets takes a tenth of a millisecond at this order, and twice that with each vertex.
MOST_VERTICES = 20
INFINITE, MEANINGLESS = 255, 254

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
    adjacent_only: bool = False
    reads_distance: bool = True
    reads_self: bool = True
    """Whether a sensor knows its own vertex from all others."""
    hides_self: bool = False
    must_reach: bool = False
    reaches_self: bool = True

    @classmethod
    def of(cls, k: Range, parameter: Parameter) -> "Column":
        kind = parameter.kind
        return cls(
            what=STRONG if kind.reading is Reading.GEODESIC else VALUE,
            times=min(parameter.times, MOST_VERTICES + 1),
            k=int(min(k, MOST_VERTICES)),
            has_vertices=kind.has_vertices,
            has_edges=kind.has_edges,
            adjacent_only=kind.adjacent_only,
            reads_distance=kind.reading is Reading.DISTANCE,
            reads_self=kind.reading in (Reading.DISTANCE, Reading.LOCATION),
            hides_self=kind.reading is Reading.OPEN_PRESENCE,
            must_reach=parameter.reach is not None,
            reaches_self=parameter.reach is not Reach.OPEN,
        )


class _Room(NamedTuple):
    near: Array
    balls: Array
    """By radius and vertex."""
    items: Array
    """By item, the sets of sensors that give it each reading or a lower one."""
    rows: Array
    failing: Array


def column_of(codes: Sequence[str], column: Column) -> Array:
    """No graph may have more than MOST_VERTICES."""
    n, most_items = MOST_VERTICES, MOST_VERTICES * (MOST_VERTICES + 1) // 2
    shapes = n, (n + 1, n), (most_items, n + 1), most_items**2, 2 ** (n - 6)
    room = _Room(*(np.empty(shape, np.int64) for shape in shapes))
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
    balls, items, rows = room.balls, room.items, room.rows
    last, listed, count = _grow_balls(n, room, column.k), 0, 0
    # A vertex is the item with the ends v and v. Without distances, only two layers are read.
    layers = last + 1 if column.reads_distance else 2
    for v in range(n):
        for u in range(0 if column.has_edges else v, v + 1):
            if not (column.has_vertices if u == v else room.near[v] >> u & 1):
                continue
            for r in range(layers):
                items[listed, r] = balls[r, u] | balls[r, v]
            widest = balls[last, u] | balls[last, v]
            if not column.reads_distance:
                items[listed, 0] = int(column.reads_self) << v
                items[listed, 1] = widest ^ int(column.hides_self) << v
            if column.must_reach:
                rows[count], count = widest ^ int(not column.reaches_self) << v, count + 1
            listed += 1
    for b in range(listed):
        for a in range(b):
            if not column.adjacent_only or room.near[a] >> b & 1:
                telling = 0
                for r in range(layers):
                    telling |= items[a, r] ^ items[b, r]
                rows[count], count = telling, count + 1
    return count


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
