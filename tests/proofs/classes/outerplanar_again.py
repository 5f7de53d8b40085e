"""A second proof that a connected twin-free outerplanar graph has gamma_ld <= n / 2, if n >= 2.

    python outerplanar_again.py DIR/theorem.cert

It shares no code, grammar or state with the prover or the checker.

The grammar. An outerplanar graph on two or more vertices is a spanning subgraph of a triangulated
polygon, or of an edge. A *part* is what lies behind a side uv, less that side: either nothing, or
a corner w with parts behind uw and wv, and with or without each of these two edges. Its vertices
other than the *terminals* u and v are *finished*. The graphs so made need not be connected, so the
bound is proved for all that have no isolated vertex, which includes the connected ones.

The automata. The *code* of a vertex is the set of sensors in its neighbourhood. One automaton asks
that the codes of the items be distinct and not empty, and it is used in three ways:

    LOCATING  any sensors; the items are the others      a locating-dominating set
    OPEN      each vertex is a sensor and an item        no open twins, no isolated vertex
    CLOSED    the same, and a vertex sees itself         no closed twins

The induction. A part's *table* has, for each LOCATING state, the least 2 * sensors - vertices over
its finished vertices. `prove` finds a set of tables, each with an OPEN and a CLOSED state, that is
closed under the step up to being covered. Tables are only ever raised, and so bound the true ones.
"""

import itertools
import json
import random
import sys
from pathlib import Path

import numpy as np

# LAX is OPEN without distinct codes. In place of OPEN or CLOSED, it allows twins of that kind.
LOCATING, OPEN, CLOSED, LAX = "locating", "open", "closed", "lax"
EDGES = ["", "u", "v", "uv"]  # The terminals to which a step joins its corner.
INF = 50  # Two of these and a cost fit in an int8.
CUT = 4
NOTHING = frozenset()
THEOREM = {
    "class": "outerplanar",
    "graph": "G",
    "from": 2,
    "statement": "gamma_ld(G) <= order(G) / 2",
    "where": ["is_twin_free(G)"],
    "names": {},
    "tables": {},
    "except": [],
}

# A state is (sensors, inner_u, inner_v, codes): the terminals that are sensors, the finished
# sensors beside each terminal, and the codes of the finished items that a later one could repeat.
# Terminals have the names "u" and "v". A set of finished sensors is shrunk to one token.


def finish(mode, sensors, inner, codes, w, neighbours):
    """Join the terminal `w` to `neighbours` and finish it. Return False if its code is unfit."""
    code = inner.pop(w) | (sensors & set(neighbours)) | ({w} if mode == CLOSED else NOTHING)
    if w in sensors:
        for terminal in neighbours:
            inner[terminal] |= {w}
        if mode == LOCATING:
            return True
    if mode != LAX:
        codes.append(code)
    return bool(code) and len(set(codes)) == len(codes)


def step(mode, left, right, edges):
    """The state of the part with `left` behind uw and `right` behind wv, or None."""
    if ("v" in left[0]) != ("u" in right[0]):
        return None

    def renamed(state, side, names):
        def rename(tokens):
            return frozenset(names.get(token, (side, token)) for token in tokens)

        return *map(rename, state[:3]), [rename(code) for code in state[3]]

    left = renamed(left, "left", {"u": "u", "v": "w"})
    right = renamed(right, "right", {"u": "w", "v": "v"})
    sensors, codes = left[0] | right[0], left[3] + right[3]
    inner = {"u": left[1], "w": left[2] | right[1], "v": right[2]}
    if len(set(codes)) < len(codes) or not finish(mode, sensors, inner, codes, "w", edges):
        return None
    # Of the vertices still to be finished, only u and v see a finished sensor. So a code matters
    # only if its finished sensors are none, or just those of u, or just those of v.
    ends = frozenset("uv")
    if mode == LOCATING:  # A sensor needs no code.
        inner |= dict.fromkeys(sensors, NOTHING)
    token = {inner["v"]: frozenset([2]), inner["u"]: frozenset([1]), NOTHING: NOTHING}
    kept = frozenset(token[code - ends] | (code & ends) for code in codes if code - ends in token)
    return sensors & ends, token[inner["u"]], token[inner["v"]], kept


def close(mode, state, edge):
    """What finishing both terminals adds to 2 * sensors - vertices, or INF."""
    sensors, inner, codes = state[0], {"u": state[1], "v": state[2]}, list(state[3])
    fit = finish(mode, sensors, inner, codes, "u", "v" * edge)
    fit = fit and finish(mode, sensors, inner, codes, "v", "")
    return 2 * len(sensors) - 2 if fit else INF


class Automaton:
    """`move[edges, left, right]` is a state or -1. The first states are those of the empty part."""

    def __init__(self, mode):
        choices = EDGES if mode == LOCATING else ["uv"]
        states = [(frozenset(sensors), NOTHING, NOTHING, NOTHING) for sensors in choices]
        number, moves = {state: i for i, state in enumerate(states)}, {}
        for i, _ in enumerate(states):  # The list grows.
            for j, e in itertools.product(range(i + 1), range(4)):
                for a, b in {(i, j), (j, i)}:
                    if (result := step(mode, states[a], states[b], EDGES[e])) is not None:
                        if result not in number:
                            number[result] = len(states)
                            states.append(result)
                        moves[e, a, b] = number[result]
        self.size = n = len(states)
        self.move = np.full((4, n, n), -1)
        self.move[tuple(zip(*moves, strict=True))] = list(moves.values())
        self.cost = np.array([1 if "v" in state[0] else -1 for state in states], np.int8)
        self.end = np.array([[close(mode, state, edge) for state in states] for edge in (0, 1)])
        # `easier[a, b]`: whatever completes b completes a, at the same cost. The last row and
        # column stand for the lack of a state.
        easier = np.zeros((n + 1, n + 1), bool)
        easier[:, n] = True
        easier[:n, :n] = [[a[0] == b[0] for b in states] for a in states]
        easier[:n, :n] &= (self.end[:, :, None] <= self.end[:, None, :]).all(0)
        after = np.hstack([*self.move, *self.move.transpose(0, 2, 1)])
        count = None
        while count != (count := easier.sum()):
            easier[:n, :n] &= easier[after[:, None], after[None]].all(2)
        self.easier = easier[:n, :n]


class Induction:
    """A *summary* is a column of int8: an OPEN state, a CLOSED state and a table."""

    def __init__(self, open_mode=OPEN, closed_mode=CLOSED):
        self.locating, self.open, self.closed = map(Automaton, (LOCATING, open_mode, closed_mode))
        assert max(self.open.size, self.closed.size) < 128
        self.empty = np.array([[0] * 6 + [INF] * (self.locating.size - 4)], np.int8).T

    def steps(self, left, right, e):
        """The step on each column of `left` with the same of `right`, unless that makes twins."""
        result = np.full(left.shape, INF, np.int8)
        result[0] = self.open.move[e, left[0], right[0]]
        result[1] = self.closed.move[e, left[1], right[1]]
        table, move = result[2:], self.locating.move[e]
        for a, b in np.argwhere(move >= 0):
            paid = left[2 + a] + right[2 + b] + self.locating.cost[a]
            table[move[a, b]] = np.minimum(table[move[a, b]], paid)
        table[table > INF // 2] = INF
        table[table < -INF // 4] = -INF // 4  # So a sum with INF stays above INF / 2.
        return result[:, (result[:2] >= 0).all(0)]

    def values(self, parts, edge):
        """2 * gamma_ld - n for the graph of each part, if it has no twins or isolated vertex."""
        fit = (self.open.end[edge, parts[0]] < INF) & (self.closed.end[edge, parts[1]] < INF)
        return (parts[2:] + self.locating.end[edge, :, None]).min(0)[fit]

    def rounded(self, parts):
        """Raise the entries above the cut, lower each to that of an easier state, drop repeats."""
        table = np.where(parts[2:] > parts[2:].min(0) + CUT, INF, parts[2:])
        parts = np.vstack([parts[:2], *(table[easier].min(0) for easier in self.locating.easier.T)])
        rows = np.ascontiguousarray(parts.T).view(f"V{len(parts)}")
        return parts[:, np.unique(rows, return_index=True)[1]]

    def uncovered(self, parts, by):
        """Those of `parts` that may give a graph which the summary `by` does not account for."""
        easier = self.open.easier[by[0], parts[0]] & self.closed.easier[by[1], parts[1]]
        return parts[:, ~(easier & (parts[2:] <= by[2:, None]).all(0))]

    def prove(self, most=0):
        """Summaries that cover all parts and give 2 * gamma_ld - n <= `most`, or None."""
        done, new = self.empty[:, :0], self.empty
        while new.size:
            if any((self.values(new, edge) > most).any() for edge in (0, 1)):
                return None
            old, done, new = done.shape[1], np.hstack([done, new]), new[:, :0]
            pairs = np.indices((done.shape[1],) * 2).reshape(2, -1)
            left, right = (done.take(side, 1) for side in pairs[:, pairs.max(0) >= old])
            found = self.rounded(np.hstack([self.steps(left, right, e) for e in range(4)]))
            for summary in done.T:
                found = self.uncovered(found, summary)
            while found.size:
                summary = found[:, found[2:].sum(0).argmax()]
                found, done, new = (self.uncovered(parts, summary) for parts in (found, done, new))
                new = np.column_stack([new, summary])
        return done


def brute_force(n, edges):
    """[2 * gamma_ld - n] by the definition, or [] if there are twins or an isolated vertex."""
    near = [frozenset(x + y - v for x, y in edges if v in (x, y)) for v in range(n)]
    if not all(near) or len(set(near)) < n or len({near[v] | {v} for v in range(n)}) < n:
        return []
    for size in range(n + 1):
        for sensors in map(set, itertools.combinations(range(n), size)):
            codes = {near[v] & sensors for v in range(n) if v not in sensors}
            if len(codes - {NOTHING}) == n - size:
                return [2 * size - n]
    raise AssertionError("all vertices together are locating-dominating")


def validate(induction, graphs):
    """Compare the automata with the definitions, on random graphs of at most 11 vertices."""
    rng = random.Random(0)

    def part(u, v, edges):
        if v == u + 1:
            return induction.empty
        w, e = rng.randrange(u + 1, v), rng.choices(range(4), (1, 2, 2, 3))[0]
        edges += [(w, u if end == "u" else v) for end in EDGES[e]]
        left, right = part(u, w, edges), part(w, v, edges)
        return induction.steps(left, right, e) if left.size and right.size else left[:, :0]

    for _ in range(graphs):
        n, edge = rng.randint(2, 11), rng.randrange(2)
        edges = [(0, n - 1)] * edge
        if induction.values(part(0, n - 1, edges), edge).tolist() != brute_force(n, edges):
            raise SystemExit(f"the automata are wrong on {n} vertices with the edges {edges}")


def main(path):
    lines = [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]
    if len(lines) == 3 and isinstance(lines[1], dict):
        lines[1].pop("cut", None)  # It is a hint, and no part of the theorem.
    if lines != [{"format": "truncdim-bound", "version": 1}, THEOREM, ["end"]]:
        raise SystemExit("the certificate does not state just this theorem")
    induction = Induction()
    validate(induction, 500)
    if (summaries := induction.prove()) is None:
        raise SystemExit("not proved")
    print(f"proved by {summaries.shape[1]} summaries: {THEOREM['statement']}")
    print("for each connected outerplanar graph G on 2 or more vertices that has no twins")


if __name__ == "__main__":
    main(sys.argv[1])
