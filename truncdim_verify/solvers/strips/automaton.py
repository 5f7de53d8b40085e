"""Decide one vertex a step. A state is what is left of the rows that have begun.

It is held as a bit for each remainder that it implies, so that a move is a union of table entries.
A *phase* is the number, within its copy, of the next vertex. If items may be excused, each state
is two nodes: 2s before the excuse is used, and 2s + 1 after.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from ...errors import UndecidedError
from ...graphs.cells import Cell
from ..compiling import Array
from .rows import Remainder, Starting, implies
from .tuning import MOST_REMAINDERS, MOST_STATES

DEAD = 1
"""The bit of a row that can no longer be met."""


class Moves(NamedTuple):
    """From the nodes of one phase to the `height` nodes of the next."""

    sources: Array
    targets: Array
    costs: Array
    height: int


class Automaton:
    """State 0 of each phase has nothing pending. Others are made as `explore` meets them."""

    def __init__(
        self, cell: Cell, strips: Iterable[Sequence[Starting]], note: Callable[[str], None]
    ) -> None:
        self._cell, self._note, self.width = cell, note, cell.width
        kinds = {(at % self.width, rows) for strip in strips for at, rows in enumerate(strip)}
        self.flags = 1 + any(rows.excusable for _, rows in kinds)
        self._remainders = self._all_remainders(kinds)
        self._sizes = [8 * (len(listed) // 64 + 1) for listed in self._remainders]
        self._states = [{bytes(size): 0} for size in self._sizes]
        self._closures: dict[tuple[int, Remainder], int] = {}
        self._tables = [[self._table(phase, x) for x in (0, 1)] for phase in range(self.width)]
        self._arcs: dict[tuple[int, Starting], list[Array]] = {kind: [] for kind in kinds}
        self._explored = {kind: np.empty(0, np.int64) for kind in kinds}

    def explore(self, rows: Sequence[Starting], states: Array) -> Array:
        """The states that these can become over some whole copies."""
        for at, starting in enumerate(rows):
            kind = at % self.width, starting
            if len(new := np.setdiff1d(states, self._explored[kind])):
                self._explored[kind] = np.union1d(self._explored[kind], new)
                self._arcs[kind] = [np.vstack([*self._arcs[kind], *self._successors(*kind, new)])]
            arcs = self._all_arcs(kind)
            states = np.unique(arcs[np.isin(arcs[:, 0], states), 1])
        return states

    def explore_fully(self, copy: Sequence[Starting], states: Array) -> Array:
        """Over any number of copies."""
        new = states
        while len(new := np.setdiff1d(self.explore(copy, new), states)):
            states = np.union1d(states, new)
            self._note(f"building the automaton: {len(states):,} states")
        return states

    def moves(self, phase: int, rows: Starting) -> Moves:
        """Once all exploring is done. A sensor costs 1."""
        sources, targets, sensors, excuses = self._all_arcs((phase, rows)).T
        if self.flags == 2:
            plain = excuses == 0
            sources = np.append(2 * sources, 2 * sources[plain] + 1)
            targets = np.append(2 * targets + excuses, 2 * targets[plain] + 1)
            sensors = np.append(sensors, sensors[plain])
        order = np.argsort(sources, kind="stable")
        height = self.flags * len(self._states[(phase + 1) % self.width])
        return Moves(sources[order], targets[order], sensors[order].astype(np.int16), height)

    def twisted(self) -> Array:
        """For each state between two copies, its name after the twist, or -1."""
        listed, width = self._remainders[0], self.width
        place = {remainder: at for at, remainder in enumerate(listed, 1)}
        bits = np.unpackbits(self._rows(0), axis=1, bitorder="little")
        renamed = np.zeros_like(bits)
        for (mask, lack), at in place.items():
            vertices = (divmod(v, width) for v in range(mask.bit_length()) if mask >> v & 1)
            image = sum(1 << t * width + self._cell.twist[a] for t, a in vertices)
            renamed[:, place[image, lack]] = bits[:, at]
        packed = np.packbits(renamed, axis=1, bitorder="little")
        return np.array([self._states[0].get(state.tobytes(), -1) for state in packed])

    def _all_arcs(self, kind: tuple[int, Starting]) -> Array:
        """A state, its successor, whether the vertex is a sensor, and whether one is excused."""
        return self._arcs[kind][0] if self._arcs[kind] else np.empty((0, 4), np.int32)

    def _rows(self, phase: int) -> Array:
        packed = np.frombuffer(b"".join(self._states[phase]), np.uint8)
        return packed.reshape(-1, self._sizes[phase])

    def _successors(self, phase: int, rows: Starting, states: Array) -> Iterable[Array]:
        after, pending = (phase + 1) % self.width, self._rows(phase)[states]
        known, size = self._states[after], self._sizes[after]
        usual = [*rows.hard, *(row for row, _ in rows.excusable)]
        choices = [usual]
        for at, (_, eased) in enumerate(rows.excusable, len(rows.hard)):
            choices.append([*usual[:at], eased, *usual[at + 1 :]])
        for sensor, table in enumerate(self._tables[phase]):
            carried = reduce(or_, (table[at][pending[:, at]] for at in range(len(table))))
            for excuse, starting in enumerate(choices):
                added = reduce(or_, (self._image(phase, row, sensor) for row in starting), 0)
                images = carried | np.frombuffer(added.to_bytes(size, "little"), "<u8")
                is_alive = images[:, 0] & np.uint64(DEAD) == 0
                keys = images[is_alive].view(f"V{size}").ravel().tolist()
                targets = np.array([known.setdefault(key, len(known)) for key in keys], np.int32)
                columns = np.broadcast_arrays(states[is_alive], targets, sensor, excuse > 0)
                yield np.column_stack(columns).astype(np.int32)
        if len(known) > MOST_STATES:
            raise UndecidedError(
                f"the cell is too wide: its automaton has more than {MOST_STATES:,} states"
            )

    def _all_remainders(self, kinds: Iterable[tuple[int, Starting]]) -> list[list[Remainder]]:
        found: list[dict[Remainder, None]] = [{} for _ in range(self.width)]
        waiting = [(phase, row) for phase, rows in kinds for row in sum(rows.excusable, rows.hard)]
        for phase, row in waiting:
            after = (phase + 1) % self.width
            for rest in _after(row, 0), _after(row, 1):
                if 0 < rest[1] <= rest[0].bit_count() and rest not in found[after]:
                    found[after][rest] = None
                    waiting.append((after, rest))
            if len(found[after]) > MOST_REMAINDERS:
                raise UndecidedError("the cell is too wide: too many rows are under way at once")
        return [sorted(remainders) for remainders in found]

    def _image(self, phase: int, row: Remainder, sensor: int) -> int:
        """The bits of all that a row implies, once the next vertex is decided."""
        after, rest = (phase + 1) % self.width, _after(row, sensor)
        if not 0 < rest[1] <= rest[0].bit_count():
            return DEAD if rest[1] > 0 else 0
        if (after, rest) not in self._closures:
            others = enumerate(self._remainders[after], 1)
            self._closures[after, rest] = sum(1 << at for at, row in others if implies(rest, row))
        return self._closures[after, rest]

    def _table(self, phase: int, sensor: int) -> Array:
        """For each byte of a state and each of its values, the union of its rows' images."""
        size = self._sizes[(phase + 1) % self.width]
        table = np.zeros((self._sizes[phase], 256, size // 8), "<u8")
        for at, row in enumerate(self._remainders[phase], 1):
            image = np.frombuffer(self._image(phase, row, sensor).to_bytes(size, "little"), "<u8")
            table[at // 8, np.arange(256) >> at % 8 & 1 == 1] |= image
        return table


def _after(row: Remainder, sensor: int) -> Remainder:
    return row[0] >> 1, row[1] - (row[0] & sensor)
