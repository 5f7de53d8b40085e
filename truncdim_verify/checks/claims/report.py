"""What was found for a claim."""

from dataclasses import dataclass, field
from typing import Any

Record = dict[str, Any]


@dataclass(frozen=True)
class ClaimReport:
    """`holds` means on these cases, which is no proof. Cases are as in the command's JSON.

    A table `holds` if all its values are exact, and has its cases in `rows`.
    """

    statement: str
    verdict: str
    cases: int
    failed: int
    counterexamples: list[Record]
    undecided: list[Record]
    fit: str | None
    """A statement that fits the values found. It is a guess, tested on these cases alone."""
    pattern: str | None
    """Where the claim fails, such as `n ≡ 6 mod 8`."""
    undecided_count: int
    tight_count: int
    tight: list[Record]
    left_out: int
    covered: dict[str, list[int]]
    """For each name, its least and greatest finite value, or its graphs' orders."""
    unread: int = 0
    """Graphs of the file that could not be read. With any, the claim cannot hold."""
    interrupted: bool = False
    """Whether Ctrl-C left some cases unchecked, or counterexamples unconfirmed."""
    is_table: bool = False
    rows: list[Record] = field(default_factory=list, repr=False)
    saved: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def to_json(self) -> Record:
        return {key: x for key, x in vars(self).items() if key not in ("is_table", "rows")}
