"""Test a reduction: the paper's from 3-dimensional matching, or your own from any source."""

from .gadget import Target
from .generators import all_instances, random_instances
from .instance import Instance, read_instance
from .lemmas import AtLeast
from .report import Claim, ClaimStatus, Report
from .sources.graph_problems import DominatingSet, VertexCover
from .sources.matching import largest_matching
from .sources.satisfiability import Formula
from .sources.set_cover import SetCover
from .sweeping import check_reduction, source_instances, sweep
from .tree import paper_range, paper_tree

__all__ = [
    "AtLeast",
    "Claim",
    "ClaimStatus",
    "DominatingSet",
    "Formula",
    "Instance",
    "Report",
    "SetCover",
    "Target",
    "VertexCover",
    "all_instances",
    "check_reduction",
    "largest_matching",
    "paper_range",
    "paper_tree",
    "random_instances",
    "read_instance",
    "source_instances",
    "sweep",
]
