"""Check a theorem: the value of a parameter on the rings, or the strips, of one cell, for all n.

docs/all-n.md has the format and the proofs. Each n needs a valid set of the claimed size and a
reason that none is smaller. An ordinary certificate gives both for one n. For the other n:
    finite k  Constructions give the sets. A valid set is a walk in an automaton that is built here
              from the cell, and all walks are weighed, length by length, until they repeat.
    k = inf   Distances are periodic, so a set with a long gap can be stretched or shrunk.

This imports only the standard library and the other checkers, and uses no floating point. For a
finite k the cost is about the states times the lengths before they repeat, and the states grow
exponentially with k, the width and the step. For k = inf it is that of the ordinary certificates.
"""

import json
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import combinations, count, pairwise, product
from math import lcm
from typing import Any

from .checker import MAX_BYTES, check, unique_keys
from .row_checker import search_for
from .search_checker import as_set, members
from .set_checker import CODES, SYMBOLS, Graph, RejectedError, Theorem, integers, require

THEOREM_FORMAT = "truncdim-theorem"
THEOREM_KEYS = {"shape", "width", "edges", "twist", "short", "k", "parameter", "dominating"}
THEOREM_KEYS |= {"times", "first", "values", "period", "increase", "small", "constructions"}
LARGEST = 10**6  # Of any number but a word's, and of a graph's order
SOURCES_AT_ONCE = 4096
MET, FAILED = 0, 1  # Two duties that stand for the ways in which one ends

State = frozenset[int]  # Duties, by their numbers
Place = tuple[State, bool]  # And whether the excuse is used
Begun = tuple[State, ...]  # The duties that begin at a vertex: all, then all but each excusable one
Front = frozenset[tuple[Place, int]]
Moves = list[list[tuple[int, int]]]  # For each node, its (target, cost)


def naturals(value: Any, what: str, low: int = 0, high: int = LARGEST) -> list[int]:
    fits = isinstance(value, list) and all(type(x) is int and low <= x <= high for x in value)
    require(fits, f"{what}: not integers from {low} to {high}")
    return list(value)


class Family:
    """The graphs of one cell, and what is claimed of them."""

    def __init__(self, theorem: Any) -> None:
        require(isinstance(theorem, dict), "not a theorem")
        require(theorem.keys() - {"distances"} == THEOREM_KEYS, "a key is unknown or missing")
        positive = [theorem[key] for key in ("width", "times", "first", "period")]
        self.width, times, self.first, self.period = naturals(positive, "a number", low=1)
        self.read_cell(theorem)
        k = None if theorem["k"] == "inf" else naturals([theorem["k"]], "k", low=1)[0]
        name, dominating = theorem["parameter"], theorem["dominating"]
        require(name in [*SYMBOLS, *CODES] and name != "strong", "this parameter is not covered")
        require(type(dominating) is bool, "dominating is not true or false")
        require(k is None or theorem.get("distances") is None, "distances are for k = inf")
        self.problem = Theorem([], [], k, dominating, [], parameter=name, times=times)

        (self.increase,) = naturals([theorem["increase"]], "the increase")
        self.values: list[int | None] = theorem["values"]
        require(isinstance(self.values, list), "the values are not a list")
        naturals([value for value in self.values if value is not None], "the values")
        require(len(self.values) >= self.period, "there are fewer values than the period")
        nulls = self.values[-self.period :].count(None)
        require(nulls in (0, self.period), "the last period is null only in part")
        self.unlisted = self.first + len(self.values)

        require(isinstance(theorem["small"], dict), "small is not an object")
        self.small = {int(n): text for n, text in theorem["small"].items()}
        require(list(map(str, self.small)) == list(theorem["small"]), "small: n is not plain")
        naturals(list(self.small), "small", low=self.first)
        self.constructions: list[list[list[int]]] = theorem["constructions"]
        require(isinstance(self.constructions, list), "the constructions are not a list")
        for words in self.constructions:
            require(isinstance(words, list) and len(words) % 2, "a construction ends in no word")
            for word in words:
                naturals(word, "a word", high=2**self.width - 1)

        # For a finite k: a strip this long has a cell that neither end affects.
        self.span = (4 * (k or 0) + 2) * self.step
        self.long = 3 * self.span + max(self.short) + 1
        self.settled = max(self.unlisted, self.long, max(self.small, default=0) + 1)

    def read_cell(self, theorem: dict[str, Any]) -> None:
        require(theorem["shape"] in ("ring", "strip"), "the shape is unknown")
        self.is_ring = theorem["shape"] == "ring"
        self.twist = integers(theorem["twist"], 0, self.width - 1, "the twist")
        self.short = naturals(theorem["short"], "short")
        require(len(self.twist) == len(self.short) == self.width, "not one number for each vertex")
        require(not (self.is_ring and any(self.short)), "a ring is nowhere short")
        require(self.is_ring or self.twist == sorted(self.twist), "a strip has no twist")
        require(isinstance(theorem["edges"], list), "the edges are not a list")
        self.triples = set()
        for triple in theorem["edges"]:
            a, b, s = naturals(triple, "a triple")
            require(max(a, b) < self.width, "a triple has a vertex outside the cell")
            # Within a copy an edge has no direction.
            self.triples |= {(a, b, s)} if s else {(a, b, 0), (b, a, 0)}
        twisted = {(self.twist[a], self.twist[b], s) for a, b, s in self.triples}
        require(twisted == self.triples, "the twist does not keep the triples")
        self.step = max([1, *(s for _, _, s in self.triples)])

    def value(self, n: int) -> int | None:
        periods = max(0, (n - self.unlisted) // self.period + 1)
        listed = self.values[n - periods * self.period - self.first]
        return None if listed is None else listed + periods * self.increase

    def open_value(self, n: int) -> int | None:
        """The value, if it is a number that no ordinary certificate proves."""
        return None if n < self.first or n in self.small else self.value(n)

    def positions(self, n: int) -> list[int]:
        """Vertex a of copy t is at t * width + a. A graph numbers those that are not missing."""
        require(n * self.width <= LARGEST, "this needs too large a graph")
        pairs = product(range(n), range(self.width))
        return [t * self.width + a for t, a in pairs if t < n - self.short[a]]

    def graph(self, n: int, is_ring: bool) -> Graph:
        number = {position: vertex for vertex, position in enumerate(self.positions(n))}
        edges = set()
        for t, (a, b, s) in product(range(n), self.triples):
            turns, copy = divmod(t + s, n) if is_ring else (0, t + s)
            for _ in range(turns):
                b = self.twist[b]
            u, v = number.get(t * self.width + a), number.get(copy * self.width + b)
            if u is not None and v is not None and u != v:
                edges.add((min(u, v), max(u, v)))
        return Graph(replace(self.problem, names=list(map(str, number)), edges=sorted(edges)))

    def check_word(self, word: list[int]) -> None:
        chosen = {t * self.width + a for t, cell in enumerate(word) for a in members(cell)}
        sensors = {v for v, position in enumerate(self.positions(len(word))) if position in chosen}
        require(len(sensors) == len(chosen), "a construction has a sensor on a missing vertex")
        is_valid = self.is_valid(len(word), sensors)
        require(is_valid, f"a construction is not a valid set at n = {len(word)}")

    def is_valid(self, n: int, sensors: set[int]) -> bool:
        graph = self.graph(n, self.is_ring)
        try:
            graph.check_set(sensors)
        except RejectedError:
            return False
        return True


def word_size(word: list[int]) -> int:
    return sum(cell.bit_count() for cell in word)


def check_small_values(family: Family, check_small: Callable[[bytes], Theorem]) -> None:
    for n, text in family.small.items():
        require(isinstance(text, str), f"the certificate for n = {n} is not text")
        try:
            proved = check_small(text.encode())
        except RejectedError as error:
            raise RejectedError(f"the certificate for n = {n}: {error}") from None
        graph = family.graph(n, family.is_ring)
        is_same = len(proved.names) == graph.order and sorted(proved.edges) == graph.edges
        require(is_same, f"the certificate for n = {n} is about another graph")
        problem = replace(proved, names=[], edges=[], sensors=[])
        require(problem == family.problem, f"the certificate for n = {n} is about another problem")
        require(len(proved.sensors) == family.value(n), f"n = {n} is proved to have another value")


def check_nulls(family: Family) -> None:
    """More sensors never harm, and what fails in a long graph fails in all longer ones."""
    for n in range(family.first, family.settled + 1):
        if family.value(n) is None:
            everything = set(range(len(family.positions(n))))
            require(not family.is_valid(n, everything), f"there is a valid set at n = {n}")


def check_constructions(family: Family) -> None:
    """The upper bounds for a finite k."""
    sizes: list[tuple[int, int, int, int]] = []
    for words in family.constructions:
        require(len(words) <= 3, "a construction has more than one loop")
        head, loop, tail = words if len(words) == 3 else (words[0], [], [])
        enough = (2 * family.span + max(family.short)) // len(loop) + 3 if loop else 0
        for j in range(enough + 1):
            family.check_word(head + loop * j + tail)
        sizes.append((len(head + tail), word_size(head + tail), len(loop), word_size(loop)))
    # From `start` on, only loops that keep pace with the values count, and so all repeats.
    start = max([family.settled, *(cells + 1 for cells, *_ in sizes)])
    lasting = [s for s in sizes if s[2] and s[3] * family.period == s[2] * family.increase]
    end = start + lcm(family.period, *(length for _, _, length, _ in lasting))
    require(end <= LARGEST, "the loops take too long to repeat together")
    for n in range(family.first, end):
        reached = set()
        for cells, size, length, gain in sizes if n < start else lasting:
            j = max(0, n - cells) // length if length else 0
            if cells + j * length == n:
                reached.add(size + j * gain)
        value = family.open_value(n)
        require(value is None or value in reached, f"no construction has the value at n = {n}")


class Automaton:
    """Decides one vertex a move. A *duty* is what is left of a row, and how many sensors it lacks.

    Bit 0 of what is left is the next vertex. A state holds the duties that no other in it implies.
    """

    def __init__(self, family: Family, least: int) -> None:
        self.family, self.least = family, least  # An excused item is reached `least` times.
        self.duties = [(0, 0), (0, 1)]
        self.numbers: dict[tuple[int, int], int] = {}
        self.stronger: list[set[int]] = [set(), set()]
        self.after: tuple[dict[int, int], ...] = {}, {}

    def duty(self, row: int, lack: int) -> int:
        if lack <= 0 or lack > row.bit_count():
            return MET if lack <= 0 else FAILED
        if (row, lack) not in self.numbers:
            new = len(self.duties)
            self.duties.append((row, lack))
            self.stronger.append(set())
            for (other, other_lack), old in self.numbers.items():
                if other_lack - (other & ~row).bit_count() >= lack:
                    self.stronger[new].add(old)
                if lack - (row & ~other).bit_count() >= other_lack:
                    self.stronger[old].add(new)
            self.numbers[row, lack] = new
            for sensor in 0, 1:
                self.after[sensor][new] = self.duty(row >> 1, lack - (row & sensor))
        return self.numbers[row, lack]

    def moves(self, place: Place, begun: Begun) -> list[tuple[Place, int]]:
        """Where the next vertex leads, each with whether it has a sensor."""
        state, has_excused = place
        found = []
        for choice, duties in enumerate(begun[:1] if has_excused else begun):
            duties |= state
            for sensor in () if FAILED in duties else (0, 1):
                rest = set(map(self.after[sensor].__getitem__, duties))
                if FAILED not in rest:
                    kept = frozenset(d for d in rest if d and self.stronger[d].isdisjoint(rest))
                    found.append(((kept, has_excused or choice > 0), sensor))
        return found

    def twisted(self, state: State) -> State:
        """What a state at copy n of a ring is called at copy 0."""
        width, twist = self.family.width, self.family.twist
        rows = ((members(row), lack) for row, lack in map(self.duties.__getitem__, state))
        images = (([v - v % width + twist[v % width] for v in row], lack) for row, lack in rows)
        return frozenset(self.duty(as_set(row), lack) for row, lack in images)

    def cells(self, n: int) -> list[tuple[Begun, ...]]:
        """What begins at each vertex of each cell, in the strip of n cells."""
        width = self.family.width
        firm: dict[int, list[tuple[int, int]]] = defaultdict(list)
        excusable: dict[int, list[tuple[int, int]]] = defaultdict(list)
        # Smaller rows come first, so that one which contains a firm row can be left out.
        rows = sorted(self.rows(n), key=lambda row: (row[0].bit_count(), -row[1], row[2]))
        for row, need, is_excusable in rows:
            inner = (duty for position in members(row) for duty in firm[position])
            if row and not any(other & row == other and lack >= need for other, lack in inner):
                (excusable if is_excusable else firm)[min(members(row))].append((row, need))
        begun = []
        for at in range(n * width):
            held = frozenset(self.duty(row >> at, need) for row, need in firm[at])
            # A list, since of two items with one ball only one can be excused.
            items = sorted(self.duty(row >> at, need) for row, need in excusable[at])
            excused = (held.union(items[:i], items[i + 1 :]) for i in range(len(items)))
            begun.append((held.union(items), *excused))
        return [tuple(begun[at : at + width]) for at in range(0, n * width, width)]

    def rows(self, n: int) -> list[tuple[int, int, bool]]:
        """Each row of a strip, the sensors that it needs, and whether it can be excused."""
        graph, positions = self.family.graph(n, is_ring=False), self.family.positions(n)
        graph.readings = cache(graph.readings)  # type: ignore[method-assign]
        items, times, least = range(len(graph.items)), graph.times, self.least
        in_range = defaultdict(list)
        for item in items:
            for vertex in graph.readings(item):
                in_range[vertex].append(item)
        near = {pair for group in in_range.values() for pair in combinations(group, 2)}
        rows = [(graph.pair_row(*pair), times, False) for pair in near if graph.is_pair(*pair)]
        if graph.must_reach:
            rows += [(graph.reach_row(item), times, False) for item in items]
        elif graph.name != "local":
            rows += [(graph.reach_row(item), least, False) for item in items if least]
            rows += [(graph.reach_row(item), times - least, True) for item in items]
        return [(as_set(positions[v] for v in row), need, flag) for row, need, flag in rows]


def check_strips(family: Family, automaton: Automaton) -> None:
    """A *front* has each place's lightest walk, less the lightest of all. They are finitely many,
    since a bounded run of sensors leads from the lightest walk to any other place."""
    moves = cache(automaton.moves)

    @cache
    def advance(front: Front, cell: tuple[Begun, ...]) -> tuple[Front, int]:
        weights = dict(front)
        for begun in cell:
            before, weights = weights, {}
            for place, weight in before.items():
                for target, sensor in moves(place, begun):
                    if target not in weights or weight + sensor < weights[target]:
                        weights[target] = weight + sensor
        gain = min(weights.values(), default=0)
        return frozenset((place, weight - gain) for place, weight in weights.items()), gain

    def walk(cells: list[tuple[Begun, ...]]) -> tuple[Front, int]:
        front: Front = frozenset({((frozenset(), False), 0)})
        weight = 0
        for cell in cells:
            front, gain = advance(front, cell)
            weight += gain
        return front, weight

    # A row depends on a span either side of where it begins, and one within it on a span more.
    model = automaton.cells(family.long)
    left, middle, right = model[: family.span], model[family.span], model[family.span + 1 :]
    leads: dict[tuple[Front, int], int] = {}
    for n in count(family.first):
        value = family.open_value(n)
        if value is None:
            if n >= family.settled:
                return
            continue
        body = left + [middle] * (n - family.long + 1)
        front, weight = walk(body + right if n >= family.long else automaton.cells(n))
        require(not front or weight >= value, f"there is a smaller set at n = {n}")
        if n >= family.settled:
            front, weight = walk(body)
            key, lead = (front, n % family.period), weight - value
            if key in leads:
                require(not front or lead >= leads[key], "the values grow too fast")
                return
            leads[key] = lead


def lightest_walks(moves: Moves, floor: int) -> list[int]:
    """The least cost of a walk that ends at each node, by Bellman and Ford."""
    least = [0] * len(moves)
    changed = set(range(len(moves)))
    while changed:
        nodes, changed = changed, set()
        for node in nodes:
            require(least[node] >= floor, "the values grow too fast")
            for target, cost in moves[node]:
                if least[node] + cost < least[target]:
                    least[target] = least[node] + cost
                    changed.add(target)
    return least


def check_rings(family: Family, automaton: Automaton) -> None:
    """A walk of n cells costs period * its sensors - increase * n."""
    cell = automaton.cells(family.long)[family.span]
    nodes: list[tuple[int, Place]] = [(0, (frozenset(), False))]
    number = {nodes[0]: 0}
    moves: Moves = []
    for vertex, place in nodes:
        moves.append([])
        for reached, sensor in automaton.moves(place, cell[vertex]):
            node = (vertex + 1) % family.width, reached
            if number.setdefault(node, len(nodes)) == len(nodes):
                nodes.append(node)
            cost = family.period * sensor - family.increase * (vertex == 0)
            moves[-1].append((number[node], cost))
    backwards: Moves = [[] for _ in nodes]
    for source, found in enumerate(moves):
        for target, cost in found:
            backwards[target].append((source, cost))
    # A few spans of sensors would close a walk that is below the floor, and it is still too light.
    floor = -family.period * family.width * 2 * family.long
    # Either direction gives a potential. Their sum prunes better, and doubles all costs.
    before, after = lightest_walks(moves, floor), lightest_walks(backwards, floor)
    potential = [x - y for x, y in zip(before, after, strict=True)]
    moves = [
        [(target, 2 * cost + potential[source] - potential[target]) for target, cost in found]
        for source, found in enumerate(moves)
    ]
    # A ring is a walk from a start to an end. Turned so that the excuse falls in its first cell,
    # it has no other in the span before that, and so starts at one of these.
    rings = []
    for end, (vertex, (state, _)) in enumerate(nodes):
        start = None if vertex else number.get((0, (automaton.twisted(state), False)))
        if start is not None:
            rings.append((start, end, potential[end] - potential[start]))
    tight = on_free_cycles(moves)
    for group in [r for r in rings if r[0] in tight], [r for r in rings if r[0] not in tight]:
        ends = defaultdict(list)
        for ring in group:
            ends[ring[0]].append(ring)
        starts = list(ends)
        for at in range(0, len(starts), SOURCES_AT_ONCE):
            chunk = starts[at : at + SOURCES_AT_ONCE]
            check_closed_walks(family, moves, [ring for start in chunk for ring in ends[start]])
            # Any ring through one of these states can be turned to start there, so it is done.
            for start, has_excused in product(chunk, (False, True)):
                done = number.get((0, (nodes[start][1][0], has_excused)))
                if done is not None:
                    moves[done] = []


def on_free_cycles(moves: Moves) -> set[int]:
    """The nodes on or between cycles of no cost. This decides only the order of the work."""
    free = [(u, v) for u, found in enumerate(moves) for v, cost in found if not cost]
    while True:
        inner = {u for u, _ in free} & {v for _, v in free}
        kept = [(u, v) for u, v in free if u in inner and v in inner]
        if len(kept) == len(free):
            return inner
        free = kept


def check_closed_walks(family: Family, moves: Moves, rings: list[tuple[int, int, int]]) -> None:
    """No walk from a start to its end is too light. Each (start, end, offset) has one bit."""

    def allowance(n: int) -> int | None:
        """The doubled cost of a set that is one sensor smaller than is claimed."""
        value = family.open_value(n)
        return None if value is None else 2 * (family.period * (value - 1) - family.increase * n)

    # The table has the rings whose lightest walk to a node has this offset + reduced cost.
    table: dict[tuple[int, int], int] = defaultdict(int)
    closing: dict[int, int] = defaultdict(int)
    for bit, (start, end, offset) in enumerate(rings):
        table[offset, start] |= 1 << bit
        closing[end] |= 1 << bit
    saved, saved_at = None, 0
    for n in count(1):
        to_come = map(allowance, range(n, max(n, family.settled) + family.period))
        cap = max((allowed for allowed in to_come if allowed is not None), default=None)
        if cap is None or not table:
            return
        for _ in range(family.width):
            before, table = table, defaultdict(int)
            for (spent, node), bits in before.items():
                for target, cost in moves[node]:
                    if spent + cost <= cap:
                        table[spent + cost, target] |= bits
        allowed, before, table = allowance(n), table, {}
        seen: dict[int, int] = defaultdict(int)
        for spent, node in sorted(before):
            if bits := before[spent, node] & ~seen[node]:
                table[spent, node] = bits
                seen[node] |= bits
                is_smaller = allowed is not None and spent <= allowed and bits & closing[node]
                require(not is_smaller, f"there is a smaller set at n = {n}")
        # Once settled, the cap is fixed and the allowances have the values' period.
        if table == saved and (n - saved_at) % family.period == 0:
            return
        if n >= family.settled and 2 * n >= 3 * saved_at:
            saved, saved_at = table, n


def check_finite_range(family: Family) -> None:
    check_constructions(family)
    for n in range(family.first, family.span + 1) if family.is_ring else ():
        require(family.open_value(n) is None, f"the ring of n = {n} needs a certificate")
    if all(family.open_value(n) is None for n in range(family.first, family.settled + 1)):
        return
    problem = family.problem
    has_cases = not Graph(problem).must_reach and problem.parameter != "local"
    for least in range(problem.times // 2 + 1) if has_cases else [0]:
        (check_rings if family.is_ring else check_strips)(family, Automaton(family, least))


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
    name = family.problem.parameter
    items = [(b, b, 0) for b in range(width) if name != "edge"]
    if name in ("edge", "mixed"):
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
    is_covered = family.problem.parameter in SYMBOLS and family.problem.times == 1
    require(is_covered and not any(family.short), "this problem is not covered for k = inf")
    period, rise, radius = naturals(distances, "the distances", low=1)
    require(radius >= family.step, "R is less than the step")
    require(family.period == period * (1 + family.is_ring), "the period is not that of a stretch")
    require(family.increase == 0, "for k = inf the values cannot increase")
    for n in range(family.first, family.unlisted):
        require(family.open_value(n) is None, f"n = {n} needs a certificate")
    gap = stretching_gap(family, period, rise, radius)
    seeds = []
    for words in family.constructions:
        word = [cell for fixed in words[::2] for cell in fixed]
        family.check_word(word)
        if longest_gap(word, family.is_ring) >= gap:
            seeds.append(word)
    # What holds for the first n of a residue holds for the later ones.
    for n in range(family.unlisted, family.unlisted + family.period):
        value = family.value(n)
        earlier = [word for word in seeds if len(word) <= n]
        sizes = [word_size(word) for word in earlier if (n - len(word)) % family.period == 0]
        if value is None or value not in sizes:
            raise RejectedError(f"no construction stretches to the value at n = {n}")
        stretches = 2 * (value - 1) if family.is_ring else value
        length = n if family.is_ring else n - 1
        require(length >= stretches * (gap + period), f"n = {n} is below the threshold")


def check_ordinary(data: bytes) -> Theorem:
    return check(data, search_for)


def check_theorems(
    data: bytes, check_small: Callable[[bytes], Theorem] = check_ordinary
) -> list[dict[str, Any]]:
    """The theorems that the certificate proves, or else RejectedError."""
    require(len(data) <= MAX_BYTES, f"larger than the limit of {MAX_BYTES >> 20} MB")
    lines = [(at, line) for at, line in enumerate(data.split(b"\n"), 1) if line.strip()]
    require(len(lines) >= 3, "cut off, or there is no theorem")
    theorems = []
    for at, line in lines:
        try:
            record = json.loads(line.decode("utf-8-sig"), object_pairs_hook=unique_keys)
            if at == lines[0][0]:
                is_heading = record == {"format": THEOREM_FORMAT, "version": 1}
                require(is_heading and type(record["version"]) is int, "not a theorem certificate")
            elif at == lines[-1][0]:
                require(record == ["end"], "cut off before the end")
            else:
                family = Family(record)
                check_small_values(family, check_small)
                check_nulls(family)
                if family.problem.k is None:
                    check_infinite_range(family, record.get("distances"))
                else:
                    check_finite_range(family)
                theorems.append(record)
        except RejectedError as error:
            raise RejectedError(f"line {at}: {error}") from None
        except (ValueError, TypeError) as error:
            raise RejectedError(f"line {at}: malformed: {error}") from None
        except (MemoryError, RecursionError):
            raise RejectedError(f"line {at}: too large for the memory there is") from None
    return theorems


def theorem_text(theorem: dict[str, Any]) -> str:
    """What `check_theorems` has checked of one of its theorems."""
    family = Family(theorem)
    text = f"For the {theorem['shape']} of n cells of width {family.width}"
    text += f" and edges {theorem['edges']}"
    text += f", twisted by {family.twist}" * (family.twist != sorted(family.twist))
    text += f", short by {family.short}" * any(family.short)
    text += f", with parameter {theorem['parameter']}{', dominating' * theorem['dominating']}"
    text += f", k = {theorem['k']} and times {theorem['times']}, the values at n = {family.first}"
    values = ", ".join("no valid set" if x is None else str(x) for x in family.values)
    text += f" to {family.unlisted - 1} are {values}, and for each n >= {family.unlisted} "
    if family.values[-1] is None:
        return f"{text}no set is valid."
    change = f"{family.increase} more than" if family.increase else "the same as"
    return f"{text}the value is {change} at n - {family.period}."
