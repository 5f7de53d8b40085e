"""One slip of the paper, and what it does when it alone is left as printed."""

from dataclasses import dataclass
from enum import StrEnum

from ...solvers.trees.paper import Slip
from .search import Case, Failure, failure_on, smallest_failure


class Kind(StrEnum):
    ERROR = "error"
    """Alone it gives a wrong answer."""
    HARMLESS = "harmless"
    """Exhaustive search finds no wrong answer in the range searched."""
    TEXT = "text"
    """It is in the wording or a proof, and has no switch."""


@dataclass(frozen=True)
class Erratum:
    """`reading` is the charitable reading taken where the text is ambiguous.

    `beyond_search` is where `smallest_failure` ends up, if it needs more than its default range.
    """

    about: Slip | str
    """Its switch, or a name if it has none."""
    place: str
    printed: str
    repair: str
    reading: str | None = None
    is_harmless: bool = False
    beyond_search: Case | None = None

    @property
    def name(self) -> str:
        return str(self.about)

    @property
    def slip(self) -> Slip | None:
        return self.about if isinstance(self.about, Slip) else None

    @property
    def kind(self) -> Kind:
        return Kind.HARMLESS if self.is_harmless else Kind.ERROR if self.slip else Kind.TEXT


def examine(erratum: Erratum) -> Failure | None:
    """The smallest failure of this slip alone, with both answers computed now.

    None if it has no switch, or no failure up to SEARCHED_VERTICES and SEARCHED_K.
    """
    if erratum.slip is None:
        return None
    slips = frozenset({erratum.slip})
    if erratum.beyond_search is not None:
        return failure_on(slips, erratum.beyond_search)
    return smallest_failure(slips)
