"""The graphs that a subject is meant for. Neither a campaign nor shrinking leaves them."""

from dataclasses import dataclass

from ...graphs.classes import GraphClass
from ...graphs.codes import to_code
from ..claims.cases.listing import stored
from ..claims.cases.question import Filter
from .case import WITNESS, Case

NAMES = "G", "k"


@dataclass(frozen=True)
class Scope:
    min_vertices: int = 0
    classes: tuple[GraphClass, ...] = ()
    where: Filter | None = None

    def admits(self, case: Case) -> bool:
        """A condition that cannot be decided in time does not admit the case."""
        if case.order < self.min_vertices:
            return False
        # A proof is about all trees, so its counterexample counts in any class.
        classes = () if case.family == WITNESS else self.classes
        if classes and not any(case.graph() in graphs for graphs in classes):
            return False
        return not self.where or bool(self.where.decide((to_code(case.graph()), stored(case.k))))
