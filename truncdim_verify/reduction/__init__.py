"""Test a reduction from 3-dimensional matching: the paper's, or your own."""

from .checking import check_reduction, sweep
from .gadget import Target
from .generators import all_instances, random_instances
from .instance import Instance, read_instance
from .matching import largest_matching
from .report import Claim, ClaimStatus, Report
from .tree import paper_range, paper_tree

__all__ = [
    "Claim",
    "ClaimStatus",
    "Instance",
    "Report",
    "Target",
    "all_instances",
    "check_reduction",
    "largest_matching",
    "paper_range",
    "paper_tree",
    "random_instances",
    "read_instance",
    "sweep",
]
