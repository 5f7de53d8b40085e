"""Copies of the tree algorithm, each with one small fault."""

import shutil
from pathlib import Path

from truncdim_verify.solvers.trees import midpoint

# name: (file, right text, wrong text)
FAULTS = {
    "reach-one-too-far": (
        "states.py",
        "(self.k + 1 - nearest)",
        "(self.k + 1 - nearest + (nearest == 2))",
    ),
    "mirror-not-inherited": ("states.py", "(mirrored | exposed) >> 1", "exposed >> 1"),
    "mirror-of-unreached-only": (
        "states.py",
        "(mirrored | exposed) >> 1",
        "(mirrored | unreached) >> 1",
    ),
    "urgency-does-not-grow": ("states.py", "urgency and urgency + 1", "urgency"),
    "urgency-expires-early": ("states.py", "if urgency > k or", "if urgency >= k or"),
    "urgency-met-too-easily": (
        "states.py",
        "left_urgency + right_nearest > self.k + 1",
        "left_urgency + right_nearest > self.k + 2",
    ),
    "urgency-met-too-late": (
        "states.py",
        "right_urgency + left_nearest > self.k + 1",
        "right_urgency + left_nearest > self.k",
    ),
    "collisions-one-way": ("states.py", " | (right_mirrored & left_exposed)", ""),
    "mirror-never-cleared": (
        "states.py",
        "self.far(left_mirrored, right_nearest)",
        "left_mirrored",
    ),
    "holes-do-not-add": ("states.py", "left_holes + right_holes", "max(left_holes, right_holes)"),
    "root-ignores-urgency": ("states.py", "if state.urgency:", "if state.urgency > self.k:"),
    "pruning-ignores-mirror": ("dominance.py", " or its_mirrored & ~mirrored", ""),
    "pruning-ignores-urgency": ("dominance.py", "and its_urgency <= urgency", ""),
    "legs-used-too-soon": ("legs.py", "tree[-1], k)", "tree[-1], k + 3)"),
    "five-bit-masks": ("states.py", "unreached << 1,", "unreached << 1 & 31,"),
    "sixteen-children": (
        "forest.py",
        "table_at[above[place]] = merged.table",
        "table_at[above[place]] = merged.table\n"
        "            if above[place : place + 17].count(above[place]) == 17:\n"
        "                merged = merged._replace(added_cost=0)",
    ),
    "forty-vertices": (
        "forest.py",
        "spare_holes = problem.holes",
        "spare_holes = 0 if problem.order >= 40 else problem.holes",
    ),
}

SUBJECT = """
from truncdim_verify.definition import IndexedGraph, Problem, Progress
from {package} import solve


def size(graph, k):
    problem = Problem(IndexedGraph.from_networkx(graph), k)
    return solve(problem, Progress()).lower_bound
"""


def write_copy(directory: Path, fault: str | None) -> str:
    """The copy's name for `--function`. It gives the size alone, which is harder to audit."""
    package = f"copy_{fault}".replace("-", "_")
    shutil.copytree(
        Path(midpoint.__file__).parent,
        directory / package,
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    for path in (directory / package).glob("*.py"):
        text = path.read_text().replace("from ....", "from truncdim_verify.")
        text = text.replace("from ..", "from truncdim_verify.solvers.trees.")
        if fault and path.name == FAULTS[fault][0]:
            _, right, wrong = FAULTS[fault]
            assert right in text
            text = text.replace(right, wrong)
        path.write_text(text)
    (directory / f"run_{package}.py").write_text(SUBJECT.format(package=package))
    return f"{directory}/run_{package}.py:size"
