"""dim_k and f_k of a large graph. The shortest rows come first, and others when missed."""

import numpy as np

from ...definition import Problem
from ..compiling import Array
from ..hitting_set import tuning
from ..hitting_set.arrays.presolve import kernel_of_arrays
from ..hitting_set.arrays.rows import Rows, mask
from ..hitting_set.arrays.swaps import Swaps
from ..hitting_set.source import Kernel, Origin, Row, Window
from .balls import FIXED, FORBIDDEN, NO_VERTEX, Balls
from .base_model import BaseModel


class ArrayModel(BaseModel):
    def __init__(self, problem: Problem) -> None:
        graph = Rows.of(problem.adjacency)
        super().__init__(problem, _possible_twins(graph))
        order = problem.order
        self._balls = Balls(problem, graph, self.fixed)
        self._budget = max(tuning.FIRST_ENTRIES, tuning.FIRST_ENTRIES_PER_VERTEX * order)
        self._open = np.flatnonzero(self._balls.roles != FIXED)
        # The hashes are for the fixed sensors and those `_hashed`.
        self._hashes = np.zeros(order, np.int64)
        self._hashed = np.zeros(order, np.bool_)
        self._balls.add_hashes(self._hashes, np.fromiter(self._telling_sensors(), np.int64))
        self._pieces: list[tuple[Rows, Array]] = []
        self.complete = self._write_first_rows()

    def kernel(self, slack: bool, window: Window | None = None) -> Kernel:
        width = 2 * self.problem.order
        rows = Rows.joined([rows for rows, _ in self._pieces])
        origins = np.concatenate([origins for _, origins in self._pieces])
        self._pieces = [(rows, origins)]
        if slack:
            rows, origins = self._with_excuses(rows, origins)
        if window:
            is_unmet = rows.sums(mask(window.kept, width)) == 0
            rows = rows.where(is_unmet).within(mask(window.columns, width))
            origins = origins[is_unmet]
        return kernel_of_arrays(rows, width, lambda position: _origin(origins[position]))

    def quick_columns(self, part: list[Row] | None = None) -> set[int] | None:
        if self.hole is not None or (part and len(part) < tuning.QUICK_PART_ROWS):
            return None
        rows, width = Rows.of(part) if part else self._pieces[0][0], 2 * self.problem.order
        swaps = Swaps(rows, width, np.empty(0), seed=0)
        columns = swaps.below(width + 1, tuning.QUICK_EFFORT_PER_ENTRY * len(rows.entries) + width)
        return None if columns is None else set(columns.tolist())

    def _with_excuses(self, rows: Rows, origins: Array) -> tuple[Rows, Array]:
        order = self.problem.order
        is_ball = origins[:, 1] == NO_VERTEX
        entries = np.insert(rows.entries, rows.starts[1:][is_ball], order + origins[is_ball, 0])
        excuses = Rows(np.array([0, order]), np.arange(order, 2 * order, dtype=np.int32))
        rows = Rows.joined([Rows.of_lengths(rows.lengths + is_ball, entries), excuses])
        return rows, np.vstack([origins, [NO_VERTEX, NO_VERTEX]])

    def _add_missed_rows(self, columns: set[int]) -> list[Row]:
        order = self.problem.order
        is_sensor, is_excused = np.split(mask(columns, 2 * order), 2)
        self._balls.add_hashes(self._hashes, np.flatnonzero(is_sensor & ~self._hashed))
        self._balls.add_hashes(self._hashes, np.flatnonzero(self._hashed & ~is_sensor), -1)
        self._hashed = is_sensor
        vertices = self._open[np.argsort(self._hashes[self._open])]
        is_unreached = self._hashes[vertices] == 0
        unreached = vertices[is_unreached & ~is_excused[vertices]]
        is_paired = ~is_unreached
        if (self._balls.roles[vertices[is_unreached]] == FORBIDDEN).any():
            is_paired |= is_excused[vertices]
        vertices = vertices[is_paired]
        hashes = self._hashes[vertices]
        rank = _ranks(hashes[1:] != hashes[:-1], len(vertices))
        pairs = _pairs(vertices, np.where(rank < tuning.ALL_PAIRS_GROUP, rank, 1))
        origins = np.vstack([_alone(unreached), pairs])
        if not len(origins):
            return []
        rows, origins = self._balls.rows(origins, int(tuning.ROUND_SHARE * self._budget))
        # Different vectors may have one hash, however seldom.
        is_missed = rows.sums(is_sensor) == 0
        self._pieces.append((rows.where(is_missed), origins[is_missed]))
        return self._pieces[-1][0].as_sets()

    def _write_first_rows(self) -> bool:
        """Balls, then pairs with a vertex at one distance from both. True if all of them fit."""
        order = self.problem.order
        centres = self._open[np.argsort(self._balls.graph.lengths[self._open], kind="stable")]
        balls, distances = self._balls.around(centres, 2 * self._budget)
        sizes = np.zeros(order, np.int64)
        sizes[centres[: balls.height]] = balls.lengths
        listed = centres[: balls.height]
        pairs, has_all_pairs = self._near_pairs(listed, balls, distances, sizes)
        origins = np.vstack([_alone(listed[self._hashes[listed] == 0]), pairs])
        lengths = sizes[origins[:, 0]] + np.where(origins[:, 1] < 0, 0, sizes[origins[:, 1]])
        by_length = np.argsort(lengths, kind="stable")
        is_short = np.zeros(len(origins), np.bool_)
        is_short[by_length[np.cumsum(lengths[by_length]) <= self._budget]] = True
        self._pieces.append(self._balls.rows(origins[is_short], self._budget))
        return balls.height == len(centres) and has_all_pairs and bool(is_short.all())

    def _near_pairs(
        self, centres: Array, balls: Rows, distances: Array, sizes: Array
    ) -> tuple[Array, bool]:
        """Where too many vertices are alike to one, only those with the smallest balls pair up."""
        order = self.problem.order
        by_label = centres[np.lexsort((sizes[centres], self._hashes[centres]))]
        place = np.zeros(order, np.int64)
        place[by_label] = np.arange(len(by_label))
        # Below two million vertices all three fit one number, which sorts far sooner.
        levels = balls.entries.astype(np.int64) * (self.problem.k + 1) + distances
        places = np.repeat(place[centres], balls.lengths)
        if order * order * (self.problem.k + 1) < 2**63:
            levels, places = np.divmod(np.sort(levels * order + places), order)
        else:
            ordered = np.lexsort((places, levels))
            levels, places = levels[ordered], places[ordered]
        vertices = by_label[places]
        labels = self._hashes[vertices]
        rank = _ranks((levels[1:] != levels[:-1]) | (labels[1:] != labels[:-1]), len(vertices))
        counts = np.bincount(rank)
        fits = np.cumsum(counts * np.arange(len(counts))) <= tuning.PAIRS_SHARE * self._budget
        pairs = _pairs(vertices, np.where(fits[rank], rank, 0))
        keys = np.sort(pairs[:, 0] * order + pairs[:, 1])
        keys = keys[np.diff(keys, prepend=-1) != 0]
        return np.column_stack(np.divmod(keys, order)), bool(fits.all())


def _possible_twins(graph: Rows) -> list[int]:
    """The vertices that share the hash of their open or closed neighbourhood with another."""
    weights = np.random.default_rng(0).integers(2**38, size=graph.height)
    sums = graph.sums(weights)
    _, which, uses = np.unique(
        np.append(sums, sums + weights), return_inverse=True, return_counts=True
    )
    return np.flatnonzero((uses[which] > 1).reshape(2, -1).any(axis=0)).tolist()


def _ranks(starts_group: Array, length: int) -> Array:
    """Each item's position in its group. `starts_group` speaks of all items but the first."""
    positions = np.arange(length)
    starts = positions * np.append(False, starts_group)[:length]
    return positions - np.maximum.accumulate(starts)


def _pairs(vertices: Array, partners: Array) -> Array:
    """Each vertex with as many of those just before it as `partners` says."""
    later = np.repeat(np.arange(len(vertices)), partners)
    back = np.repeat(np.cumsum(partners), partners) - np.arange(len(later))
    return np.column_stack([vertices[later], vertices[later - back]])


def _alone(vertices: Array) -> Array:
    return np.column_stack([vertices, np.full(len(vertices), NO_VERTEX)])


def _origin(ends: Array) -> Origin:
    return tuple(vertex for vertex in ends.tolist() if vertex != NO_VERTEX)
