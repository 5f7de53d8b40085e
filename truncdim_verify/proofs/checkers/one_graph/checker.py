"""Check a certificate of optimality for the k-truncated metric dimension.

Solvers have bugs, so this and set_checker.py stand alone: they import only the standard library,
compute all distances themselves, and use no floating point. The cost is one breadth-first search
for each vertex that is looked at, and one round of unit propagation for each lemma.

A certificate is JSON Lines. The first line states the graph, k, the problem, a size and a set of
that size. The rest shows that no valid set S is smaller, in two parts.

Rows. Column v + 1 stands for a sensor on vertex v. With "excuses", column n + v + 1 stands for
leaving v unreached. From S we get a set H of columns that meets every row below: S itself if
it must dominate, and otherwise S and one more column, for the vertex that S may leave unreached.
    ["twins", [t0, t1, ...]]  Only a twin tells twins apart and swapping them changes nothing, so
                              we may take S to hold t1, t2, ...: a row of one column for each.
    ["reach", v]              The vertices within k of v, and v's excuse if there are excuses.
    ["pair", u, v]            The vertices whose truncated distances to u and to v differ.
    ["excuse"]                All the excuses. If S reaches every vertex, H takes any one of them.
    ["columns", [...]]        Ends the rows. Each other column has one of these in all its rows,
                              which can replace it in H.

Counting. The rows are now clauses, and the columns are the *costs*. Throughout,
|H| >= bound + the number of true costs + the number of true counter outputs not yet made.
    ["lemma", [...]]          A clause that follows by unit propagation.
    ["forget", [...]]         These lemmas, counted from 0, are not needed again. It saves time.
    ["core", [...]]           A lemma made of costs. One of them is true and goes to the bound. A
                              new counter's outputs "at least 2, 3, ... are true" replace the rest.
    ["end"]

That is version 1. Version 2 may have conditions: a required vertex is a row, a forbidden one is in
no row, and neither is a twin. Its "proof" is "cores", as above, or a "search", which
search_checker.py checks. `truncdim certify --checker` writes the two as one program.

Version 3 names a "parameter" and its "times", and its rows are about items. H has the one more
column only where at most one item can be unreached. A row may list, after its items, up to
times - 1 vertices that it goes without, since S has one more there.

Version 4 also holds the parameter's "table", which rule_reader.py reads, or else its "rows". A pair
is then ordered: its row holds the vertices that tell the first item from the second.
"""

import json
from collections import defaultdict
from collections.abc import Iterable
from io import BytesIO
from typing import Any

from ..json_lines import MAX_BYTES, unique_keys
from ..rule_reader import RejectedError, require
from .heading_reader import Theorem, integers, read_theorem
from .set_checker import Graph


class Rows:
    def __init__(self, graph: Graph, excuses: bool, theorem: Theorem) -> None:
        require(graph.is_partition or not excuses, "this parameter has no excuses")
        self.graph, self.excuses, self.width = graph, excuses, graph.order + len(graph.items)
        self.rows = [{vertex + 1} for vertex in theorem.required]
        self.barred = {vertex + 1 for vertex in theorem.forbidden}
        self.twinned = {*theorem.required, *theorem.forbidden}

    def vertices(self, value: Any) -> list[int]:
        return integers(value, 0, self.graph.order - 1, "the vertices")

    def twins(self, members: list[int]) -> None:
        require(self.twinned.isdisjoint(members), "a twin has a condition or is in two classes")
        self.twinned.update(members)
        near, rule = self.graph.neighbours, self.graph.rule
        is_by_twins = rule.pairs != "none" and all(a != b for a, b in rule.told or ())
        require(is_by_twins, "others may tell these twins apart, or none need")
        for twin in members[1:]:
            require(near[twin] - {members[0]} == near[members[0]] - {twin}, "these are not twins")
            if rule.items == "edges":
                # The two items that only they tell apart are their edges to a third vertex.
                is_needed = bool(near[twin] - {members[0]})
            else:
                is_needed = self.graph.is_pair(members[0], twin)
            require(is_needed, "these twins may look alike")
            self.rows.append({twin + 1})

    def items(self, value: Any) -> list[int]:
        return integers(value, 0, len(self.graph.items) - 1, "the items")

    def lost(self, value: Any) -> set[int]:
        require(len(value) < self.graph.times, "too many sensors are lost")
        return set(self.vertices(value))

    def reach(self, item: int, lost: set[int]) -> None:
        require(self.graph.must_reach or self.graph.has_hole, "no item need be reached")
        excuse = {self.graph.order + item + 1} if self.excuses else set()
        self.rows.append({s + 1 for s in self.graph.reach_row(item) - lost} | excuse)

    def pair(self, items: list[int], lost: set[int]) -> None:
        require(self.graph.is_pair(*items), "these need not be told apart")
        self.rows.append({s + 1 for s in self.graph.pair_row(*items) - lost})

    def excuse(self) -> None:
        require(self.excuses, "this proof has no excuses")
        self.rows.append(set(range(self.graph.order + 1, self.width + 1)))

    def restricted_to(self, kept: set[int]) -> list[set[int]]:
        require(kept.isdisjoint(self.barred), "a column is forbidden")
        restricted = [row & kept for row in self.rows]
        require(all(restricted), "a row has no column left")
        stand_ins: dict[int, set[int]] = {}
        for row, rest in zip(self.rows, restricted, strict=True):
            for column in row - kept - self.barred:
                stand_ins[column] = stand_ins[column] & rest if column in stand_ins else rest
                require(stand_ins[column], f"no listed column can replace column {column}")
        return restricted


class Clauses:
    """Unit propagation. Each clause is watched at its first two literals."""

    def __init__(self) -> None:
        self.true: set[int] = set()
        self.watching: dict[int, list[list[int]]] = defaultdict(list)

    def add(self, literals: Iterable[int]) -> list[int]:
        """Returns the clause as it is stored. Emptying that list removes it."""
        clause = [literal for literal in literals if -literal not in self.true]
        if len(clause) > 1:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        else:
            # Taking all columns satisfies every sound clause, so this cannot fail in a proof.
            require(clause and not self.conflicts(clause, []), "the clauses are contradictory")
        return clause

    def add_implied(self, clause: list[int]) -> list[int]:
        trail: list[int] = []
        follows = self.conflicts([-literal for literal in clause], trail)
        self.true.difference_update(trail)
        require(follows, "the clause does not follow by unit propagation")
        return self.add(clause)

    def conflicts(self, assumed: list[int], trail: list[int]) -> bool:
        """Make these true, with all that they force, noting each on the trail."""
        true, watching = self.true, self.watching
        for literal in assumed:
            if -literal in true:
                return True
            if literal not in true:
                true.add(literal)
                trail.append(literal)
        for literal in trail:
            false = -literal
            watchers, watching[false] = watching[false], []
            stay = watching[false].append
            for position, clause in enumerate(watchers):
                if not clause:
                    continue
                other = clause[1] if clause[0] == false else clause[0]
                if other in true:
                    stay(clause)
                    continue
                for at in range(2, len(clause)):
                    if -clause[at] not in true:
                        clause[0], clause[1], clause[at] = other, clause[at], false
                        watching[clause[1]].append(clause)
                        break
                else:
                    if -other in true:
                        watching[false] += watchers[position:]
                        return True
                    stay(clause)
                    true.add(other)
                    trail.append(other)
        return False


class Counter:
    """`outputs[j - 1]` means that at least j of the inputs are true."""

    def __init__(self, inputs: list[int]) -> None:
        self.size, half = len(inputs), len(inputs) // 2
        self.parts = [Counter(inputs[:half]), Counter(inputs[half:])] if half else []
        self.outputs = [] if half else list(inputs)


class Count:
    def __init__(self, rows: list[set[int]], columns: set[int], variables: int) -> None:
        self.clauses = Clauses()
        for row in rows:
            self.clauses.add(row)
        self.variables = variables
        self.costs = columns
        self.counter_of: dict[int, tuple[Counter, int]] = {}
        self.bound = 0
        self.lemmas: list[list[int]] = []

    def lemma(self, literals: Any) -> None:
        clause = integers(literals, -self.variables, self.variables, "the clause")
        require(0 not in clause, "0 is not a literal")
        self.lemmas.append(self.clauses.add_implied(clause))

    def forget(self, numbers: Any) -> None:
        for number in integers(numbers, 0, len(self.lemmas) - 1, "the lemmas"):
            self.lemmas[number].clear()

    def core(self, members: Any) -> None:
        self.clauses.add_implied(integers(members, 1, self.variables, "the core"))
        require(members and self.costs.issuperset(members), "the core is not made of costs")
        self.costs.difference_update(members)
        self.bound += 1
        used_up = [self.counter_of.pop(cost) for cost in members if cost in self.counter_of]
        for counter, counted in [*used_up, (Counter(members), 1)]:
            if counted < counter.size:
                self.extend(counter, counted + 1)
                self.costs.add(counter.outputs[counted])
                self.counter_of[counter.outputs[counted]] = counter, counted + 1

    def extend(self, counter: Counter, limit: int) -> None:
        """Make new variables for the outputs up to `limit`, with clauses that are true of them."""
        for part in counter.parts:
            self.extend(part, limit)
        while len(counter.outputs) < min(limit, counter.size):
            left, right = counter.parts
            self.variables += 1
            counter.outputs.append(self.variables)
            total = len(counter.outputs)
            for i in range(max(0, total - right.size), min(total, left.size) + 1):
                reasons = left.outputs[:i][-1:] + right.outputs[: total - i][-1:]
                self.clauses.add([self.variables, *(-reason for reason in reasons)])


class Proof:
    def __init__(self, heading: Any, search: Any) -> None:
        self.theorem = read_theorem(heading)
        graph = Graph(self.theorem)
        graph.check_set(set(self.theorem.sensors))
        is_search = heading.get("proof") == "search"
        require(search or not is_search, "this needs search_checker.py as well")
        self.search = search(graph, self.theorem) if is_search else None
        self.rows = Rows(graph, heading.get("excuses"), self.theorem)
        self.count: Count | None = None
        self.has_ended = False

    def step(self, step: Any) -> None:
        require(not self.has_ended, "there is more after the end")
        rows, count = self.rows, self.count
        match step:
            case _ if self.search:
                self.has_ended = self.search.step(step)
            case ["twins", members] if not count:
                rows.twins(rows.vertices(members))
            case ["reach", item, *lost] if not count:
                rows.reach(rows.items([item])[0], rows.lost(lost))
            case ["pair", a, b, *lost] if not count:
                rows.pair(rows.items([a, b]), rows.lost(lost))
            case ["excuse"] if not count:
                rows.excuse()
            case ["columns", listed] if not count:
                columns = set(integers(listed, 1, rows.width, "the columns"))
                self.count = Count(rows.restricted_to(columns), columns, rows.width)
            case ["lemma", literals] if count:
                count.lemma(literals)
            case ["forget", numbers] if count:
                count.forget(numbers)
            case ["core", members] if count:
                count.core(members)
            case ["end"] if count:
                extra_column = rows.excuses or rows.graph.has_hole
                bound, size = max(0, count.bound - extra_column), len(self.theorem.sensors)
                require(bound == size, f"the lower bound comes to {bound}, not {size}")
                self.has_ended = True
            case _:
                raise RejectedError("this step is unknown or out of place")


def check(data: bytes, search: Any = None) -> Theorem:
    """What the certificate proves, or else RejectedError. `search` checks a search's steps."""
    require(len(data) <= MAX_BYTES, f"larger than the limit of {MAX_BYTES >> 20} MB")
    require(data[-99:].rstrip().endswith(b'["end"]'), "cut off, or not a certificate")
    proof = None
    for number, line in enumerate(BytesIO(data), 1):
        if line.isspace():
            continue
        try:
            try:
                record = json.loads(line.decode("utf-8-sig"), object_pairs_hook=unique_keys)
            except (ValueError, RecursionError):
                raise RejectedError("this is not JSON") from None
            if proof is None:
                proof = Proof(record, search)
            else:
                proof.step(record)
        except (RejectedError, ValueError) as error:
            raise RejectedError(f"line {number}: {error}") from None
        except MemoryError:
            raise RejectedError(f"line {number}: too large for the memory there is") from None
    if proof is None or not proof.has_ended:
        raise RejectedError("the proof has no end")
    return proof.theorem
