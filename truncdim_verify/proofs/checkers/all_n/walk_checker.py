"""Check a theorem for a finite k: its constructions, and all walks through its automaton."""

from collections import defaultdict
from functools import cache
from itertools import count, permutations, product
from math import lcm

from ..one_graph.search_checker import as_set, members
from ..rule_reader import FAR, require
from .cell_checker import LARGEST, Family, word_size

SOURCES_AT_ONCE = 4096
MET, FAILED = 0, 1  # Two duties that stand for the ways in which one ends

State = frozenset[int]  # Duties, by their numbers
Place = tuple[State, bool]  # And whether the excuse is used
Begun = tuple[State, ...]  # The duties that begin at a vertex: all, then all but each excusable one
Front = frozenset[tuple[Place, int]]
Moves = list[list[tuple[int, int]]]  # For each node, its (target, cost)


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
        self.family, self.least = family, least  # An excused item has `least` sensors on its side.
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
            if not any(other & row == other and lack >= need for other, lack in inner):
                (excusable if is_excusable else firm)[min(members(row), default=0)].append(
                    (row, need)
                )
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
            for vertex in set().union(*map(graph.ball, graph.items[item])):
                in_range[vertex].append(item)
        near = {pair for group in in_range.values() for pair in permutations(group, 2)}
        near = {(a, b) for a, b in near if a < b or graph.rule.told is not None}
        rows = [(graph.pair_row(*pair), times, False) for pair in near if graph.is_pair(*pair)]
        if graph.must_reach:
            rows += [(graph.reach_row(item), times, False) for item in items]
        side, is_mutual = far_side(self.family)
        for item in items if side is not None and len(items) > 1 else ():
            row = {s for s, reading in graph.readings(item).items() if reading in (side or ())}
            rows.append((row, times - least, True) if is_mutual else (row, times, False))
            rows += [(row, least, False)] if least else []
        return [(as_set(positions[v] for v in row), need, flag) for row, need, flag in rows]


def far_side(family: Family) -> tuple[set[int] | None, bool]:
    """The readings by which an item is told from a far one or the reverse, and whether both.

    An item's *side* holds the sensors with these readings. Every pair's row lies in the sides of
    its two items, or in that of just one. None if that is not so, or if being reached is enough:
    the lower bounds are then proved with no demand on far pairs, which is sound in any case.
    """
    rule = family.rule
    near = {x for x in map(rule.reading, range((rule.k or 0) + 1)) if x is not FAR}
    first, second = {x for x in near if rule.tells(x, FAR)}, {x for x in near if rule.tells(FAR, x)}
    reaching = set(filter(rule.reaches, near))
    is_needless = rule.must_reach and (reaching <= first or reaching <= second)
    is_within = not any(rule.tells(a, b) for a, b in product(near - first, near - second))
    has_one_side = first == second or not first or not second
    if rule.pairs != "all" or is_needless or not (is_within and has_one_side):
        return None, False
    return first | second, first == second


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
    for least in range(family.problem.times // 2 + 1) if far_side(family)[1] else [0]:
        (check_rings if family.is_ring else check_strips)(family, Automaton(family, least))
