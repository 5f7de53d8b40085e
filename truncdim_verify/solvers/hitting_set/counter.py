"""Totalizers: variables that count how many of some inputs are true.

A certificate names these variables by number, so the order in which they are made is part of
its format, and the checker repeats it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

Clause = list[int]


class Counter:
    """`outputs[j - 1]` is forced true when at least j inputs are. Outputs are made on demand."""

    __slots__ = ("halves", "outputs", "size")

    def __init__(self, inputs: Sequence[int]) -> None:
        self.size = len(inputs)
        middle = self.size // 2
        self.outputs = [] if middle else list(inputs)
        self.halves = (Counter(inputs[:middle]), Counter(inputs[middle:])) if middle else None

    def count_to(self, limit: int, fresh: Iterator[int], clauses: list[Clause]) -> None:
        """Make the outputs up to `limit` from `fresh` variables, and append their clauses."""
        if self.halves is None:
            return
        left, right = self.halves
        for half in left, right:
            if len(half.outputs) < half.size:
                half.count_to(limit, fresh, clauses)
        for total in range(len(self.outputs) + 1, min(limit, self.size) + 1):
            output = next(fresh)
            self.outputs.append(output)
            for from_left in range(max(0, total - right.size), min(total, left.size) + 1):
                clause = [output]
                if from_left:
                    clause.append(-left.outputs[from_left - 1])
                if total - from_left:
                    clause.append(-right.outputs[total - from_left - 1])
                clauses.append(clause)
