"""The problem, the result types, and the checker that every set must pass."""

from .checker import Flaw, find_flaw
from .defining import Form, Range, check_range, range_to_json
from .engine import Answer, Progress
from .explaining import Explanation, infeasibility, require_feasible
from .graph import Adjacency, IndexedGraph, adjacency_from_edges, ball, edges_of
from .parameter import DIM, F, Parameter
from .problem import Problem
from .results import Solution, Status, Verdict, Verification, counted, shortened
