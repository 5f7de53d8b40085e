"""The parameters of f(u, C, D, E, l, m), and tables of its values.

T′ is the vertex u with the subtrees of its first m children, and S is the set of marked vertices
in T′. A vertex is *reached* by a marked vertex within k of it. The depth of a vertex is its
distance from u. l, written `ell`, is the depth of a marked vertex outside T′ that S may rely on
to resolve and dominate T′.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

Distance = float
"""A whole number, or NULL."""

NULL: Distance = math.inf
"""The paper's null, and the minimum of an empty set. It compares as a vertex out of all reach."""


class Good(NamedTuple):
    """A tuple of E. It stands for an unmarked x whose close z in S all have the same offset."""

    depth: int  # d(x, u)
    offset: int  # d(x, z) − d(u, z)
    far: Distance  # the least d(u, z′) over the z′ in S that do not reach x


class Summary(NamedTuple):
    """What the rest of the tree can tell about S. Depths beyond 2k are left out."""

    C: frozenset[int]  # the depths of the marked vertices
    D: frozenset[int]  # the depths of the vertices that S does not reach
    E: frozenset[Good]

    @property
    def min_c(self) -> Distance:
        return min(self.C, default=NULL)


class Choice(NamedTuple):
    """A set S, kept as the sets that it was made of."""

    size: int
    marks_u: bool
    earlier_children: Choice | None = None
    last_child: Choice | None = None


@dataclass(eq=False)
class SizeTable:
    """The values of f that are not null, for one u and m: `rows[C, D, E][l]` is a smallest S."""

    rows: dict[Summary, dict[Distance, Choice]] = field(default_factory=dict)

    def offer(self, summary: Summary, ell: Distance, choice: Choice) -> None:
        row = self.rows.setdefault(summary, {})
        if ell not in row or choice.size < row[ell].size:
            row[ell] = choice


def l_values(k: int) -> list[Distance]:
    return [*range(1, k + 1), NULL]


def without_unread(summary: Summary, k: int) -> Summary:
    """The summary less what no step reads, repaired or as printed. No answer depends on it.

    Every check on C or on `far` treats all depths beyond k alike, and depths never shrink.
    A tuple of E fails a check only with an offset of 1 or more, and offsets never grow.
    """
    return Summary(
        frozenset(c for c in summary.C if c <= k),
        summary.D,
        frozenset(x if x.far <= k else x._replace(far=NULL) for x in summary.E if x.offset >= 1),
    )
