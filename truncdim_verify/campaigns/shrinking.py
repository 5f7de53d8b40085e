"""Make a failure smaller for as long as it stays the same failure."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Case = TypeVar("Case", bound=Hashable)
Failure = TypeVar("Failure")


def shrink(
    failure: Failure,
    smaller: Callable[[Failure], Iterable[Case]],
    fails_alike: Callable[[Case], Failure | None],
) -> Failure:
    """A failure none of whose `smaller` cases fails alike. No case is tried twice."""
    # Only hashes are kept, since cases may be large.
    tried: set[int] = set()
    while True:
        for case in smaller(failure):
            if hash(case) not in tried:
                tried.add(hash(case))
                if found := fails_alike(case):
                    failure = found
                    break
        else:
            return failure
