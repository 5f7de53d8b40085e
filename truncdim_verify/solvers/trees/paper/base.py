"""The base case: u is a leaf."""

from .slips import Slip
from .state import NULL, Choice, SizeTable, Summary, l_values

MARKED = Summary(C=frozenset({0}), D=frozenset(), E=frozenset())
UNMARKED = Summary(C=frozenset(), D=frozenset({0}), E=frozenset())


def leaf(k: int, slips: frozenset[Slip]) -> SizeTable:
    table = SizeTable()
    for ell in l_values(k):
        if ell != NULL:
            table.offer(UNMARKED, ell, Choice(size=0, marks_u=False))
        if ell == NULL or Slip.MARKED_LEAF not in slips:
            table.offer(MARKED, ell, Choice(size=1, marks_u=True))
    return table
