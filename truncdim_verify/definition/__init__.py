"""The problem, the result types, and the checker that every set must pass."""

from .checker import Flaw, find_flaw
from .conditions import NO_CONDITIONS, Conditions, infeasibility, require_feasible
from .engine import Answer, Progress
from .graph import Adjacency, IndexedGraph, adjacency_from_edges, ball, edges_of
from .problem import Problem, Range, check_range, range_to_json, value_name
from .results import Solution, Status, Verdict, Verification
from .wording import counted

__all__ = [
    "NO_CONDITIONS",
    "Adjacency",
    "Answer",
    "Conditions",
    "Flaw",
    "IndexedGraph",
    "Problem",
    "Progress",
    "Range",
    "Solution",
    "Status",
    "Verdict",
    "Verification",
    "adjacency_from_edges",
    "ball",
    "check_range",
    "counted",
    "edges_of",
    "find_flaw",
    "infeasibility",
    "range_to_json",
    "require_feasible",
    "value_name",
]
