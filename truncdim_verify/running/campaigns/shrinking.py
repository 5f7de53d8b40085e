"""Make a failure smaller for as long as it stays the same failure."""

import hashlib
from collections.abc import Callable, Iterable
from typing import TypeVar

Case = TypeVar("Case")
Failure = TypeVar("Failure")


def shrink(
    failure: Failure,
    smaller: Callable[[Failure], Iterable[Case]],
    fails_alike: Callable[[Case], Failure | None],
) -> Failure:
    """A failure none of whose `smaller` cases fails alike. No case is tried twice."""
    # Cases may be large, so digests are kept. Their own hashes would confuse -1 with -2.
    tried: set[bytes] = set()
    while True:
        for case in smaller(failure):
            digest = hashlib.sha256(repr(case).encode()).digest()
            if digest not in tried:
                tried.add(digest)
                if found := fails_alike(case):
                    failure = found
                    break
        else:
            return failure
