"""Adding a parent: from g at the first child v of u, to f at u with m = 1."""

from collections.abc import Callable

from .base import MARKED, UNMARKED
from .slips import Slip
from .state import NULL, Choice, Distance, SizeTable, Summary, l_values


def add_parent(
    child: SizeTable, k: int, slips: frozenset[Slip], join: Callable[[Summary, Summary], Summary]
) -> SizeTable:
    """`ell` is the paper's l, at v, and `new_ell` its l′, at u.

    The paper gives C′, D′ and E′ by their definition alone. `join` finds them from the summaries
    of the lone vertex u and of the subtree of v.
    """
    table = SizeTable()
    for summary, row in child.rows.items():
        for ell, below in row.items():
            marks_u = ell == 1
            for new_ell in _l_at_parent(ell, k):
                if marks_u or _unmarked_parent_is_resolved(summary, new_ell, k, slips):
                    table.offer(
                        join(MARKED if marks_u else UNMARKED, summary),
                        new_ell,
                        Choice(below.size + marks_u, marks_u, last_child=below),
                    )
    return table


def _l_at_parent(ell: Distance, k: int) -> list[Distance]:
    if ell == 1:
        return l_values(k)
    if ell <= k:
        return [ell - 1]
    return [k, NULL] if ell == NULL else []


def _unmarked_parent_is_resolved(
    child: Summary, new_ell: Distance, k: int, slips: frozenset[Slip]
) -> bool:
    if new_ell != NULL:
        # The outside vertex reaches u, and is nearer to u than to any vertex below it.
        return new_ell > 1 or Slip.PARENT_L_ONE not in slips
    reached = child.min_c + 1 <= k or Slip.PARENT_UNREACHED in slips
    return reached and all(x.offset != 1 or x.far <= k - 1 for x in child.E)
