"""Test a reduction: the paper's from 3-dimensional matching, or your own from any source."""

from .checks.reduction.gadget import Target
from .checks.reduction.instance import Instance, read_instance
from .checks.reduction.lemmas import AtLeast
from .checks.reduction.report import Claim, ClaimStatus, Report
from .checks.reduction.sources.graph_problems import DominatingSet, VertexCover
from .checks.reduction.sources.matching import all_instances, largest_matching, random_instances
from .checks.reduction.sources.satisfiability import Formula
from .checks.reduction.sources.set_cover import SetCover
from .checks.reduction.sweeping import check_reduction, source_instances, sweep
from .checks.reduction.tree import paper_range, paper_tree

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
