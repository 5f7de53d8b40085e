"""What was found for a claim."""

from dataclasses import dataclass, field
from typing import Any

from ....errors import InputError

Record = dict[str, Any]
"""A case, a value or a theorem, as JSON."""
MIXED = "the statement is a number in some cases, and not in others"


@dataclass(frozen=True)
class ClaimReport:
    """`holds` means on these cases, and `proved` for all n. Cases are as in the command's JSON.

    A table `holds` if all its values are exact, and has its cases in `rows`.
    """

    statement: str
    verdict: str
    cases: int
    failed: int
    counterexamples: list[Record]
    undecided: list[Record] = field(default_factory=list)
    fit: str | None = None
    """A statement that fits the values found. It is a guess, tested on these cases alone."""
    pattern: str | None = None
    """Where the claim fails, such as `n ≡ 6 mod 8`."""
    undecided_count: int = 0
    tight_count: int = 0
    tight: list[Record] = field(default_factory=list)
    left_out: int = 0
    covered: dict[str, list[int]] = field(default_factory=dict)
    """For each name, its least and greatest finite value, or its graphs' orders."""
    unread: int = 0
    """Graphs of the file that could not be read. With any, the claim cannot hold."""
    is_table: bool = False
    rows: list[Record] = field(default_factory=list, repr=False)
    saved: list[str] = field(default_factory=list)
    interrupted: bool = False
    """Whether Ctrl-C or a lost worker left some cases unchecked, or counterexamples unconfirmed."""
    theorems: list[Record] = field(default_factory=list)
    """Each value that was settled for all n."""
    reason: str | None = None
    """Why a range with no end got no proof, or why a finite one was not finished."""
    open_range: tuple[str, int] | None = field(default=None, repr=False)
    is_formula: bool = False
    """Whether it is a number over such a range, and so gives its formula."""
    values: list[Record] = field(default_factory=list)
    """The first cases of such a number, if it got no formula."""
    save_failure: str | None = None
    """Why a proof is not saved."""
    exceptions: list[str] | None = None
    """If it is proved for all but finitely many graphs of a class, those, as graph6."""
    bounds: Record | None = None
    """The best `lower` and `upper` line of a number over a class."""
    sharp: str | None = None
    open_loop: str = field(default="", repr=False)

    def __bool__(self) -> bool:
        return self.verdict in ("holds", "proved")

    def to_json(self) -> Record:
        hidden = "is_table", "rows", "open_range", "open_loop"
        return {key: x for key, x in vars(self).items() if key not in hidden}


def require_truth_value(report: ClaimReport) -> None:
    if report.is_table or report.is_formula:
        raise InputError("the statement is a number, and so is neither true nor false")
