"""The one place that talks to PuLP, in its versions 3 and 4. It knows nothing of graphs."""

import math
import warnings
from collections.abc import Iterable
from itertools import chain
from typing import Any

import pulp

from ...definition.engine import Progress
from ...errors import InputError, UndecidedError

DEFAULT_SOLVER = "HiGHS"
# A floating-point bound is lowered by this before it is rounded up.
BOUND_TOLERANCE = 1e-4
# Times the most vertices that a graph may have, this is still far less than one sensor.
HARMLESS_GAP = 1e-9
# The relative gap for each solver to which PuLP's source passes one on. Some of its classes skip
# a gap of 0 and leave the solver's default, 0.01%. GLPK has no such option, and allows no gap.
GAPS: dict[str, float | None] = {
    **dict.fromkeys(("GUROBI", "COPT", "CyLP", "COINMP_DLL"), HARMLESS_GAP),
    **dict.fromkeys(
        ("HiGHS_CMD", "PULP_CBC_CMD", "COIN_CMD", "SCIP_CMD", "FSCIP_CMD", "SCIP_PY"), 0
    ),
    **dict.fromkeys(("GUROBI_CMD", "CPLEX_CMD", "CPLEX_PY", "XPRESS", "XPRESS_PY"), 0),
    **dict.fromkeys(("GLPK_CMD", "PYGLPK"), None),
}


def check_solver(name: str) -> None:
    """Raise unless PuLP can run this solver here, and can tell it to allow no gap."""
    try:
        usable = name in pulp.listSolvers() and _solver(name, math.inf).available()
    except pulp.PulpSolverError:
        usable = False
    if not usable:
        installed = ", ".join(pulp.listSolvers(onlyAvailable=True))
        raise InputError(f"PuLP has no solver {name!r} here; it has {installed}")


def fewest_meeting(
    rows: Iterable[Iterable[int]], progress: Progress, times: int = 1, required: Iterable[int] = ()
) -> tuple[list[int] | None, int]:
    """The fewest columns that meet every row so many `times`, and a lower bound on their number.

    The bound equals their number only if the solver proved it. When time runs out there may be
    no columns to show.
    """
    program = pulp.LpProblem("cover", pulp.LpMinimize)
    variables: dict[int, Any] = {}
    for row, demand in chain((([c], 1) for c in required), ((row, times) for row in rows)):
        terms = []
        for column in row:
            if column not in variables:
                variables[column] = program.add_variable(f"x{column}", 0, 1, cat="Integer")
            terms.append(variables[column])
        program += pulp.lpSum(terms) >= demand
    progress.stats["programs"] += 1
    if not variables:
        return [], 0
    program += pulp.lpSum(variables.values())

    name = progress.ilp_solver or DEFAULT_SOLVER
    found, proved = _run(program, _solver(name, progress.seconds_left()))
    chosen = [c for c, x in variables.items() if (x.varValue or 0) > 0.5] if found else None
    if name == DEFAULT_SOLVER:
        # HiGHS states the bound that it proved, which is better evidence than a status.
        bound = program.solverModel.getInfo().mip_dual_bound
        progress.stats["nodes"] += program.solverModel.getInfo().mip_node_count
        stopped = program.solverModel.getModelStatus().name == "kTimeLimit"
        if proved or stopped:
            return chosen, max(0, math.ceil(bound - BOUND_TOLERANCE)) if math.isfinite(bound) else 0
    elif proved and chosen is not None:
        return chosen, len(chosen)
    raise UndecidedError(f"{name} stopped without proving an optimum")


def _solver(name: str, seconds: float) -> Any:
    if name == DEFAULT_SOLVER:
        limit = max(seconds, 0.01) if math.isfinite(seconds) else None
        return pulp.HiGHS(msg=False, gapRel=0, gapAbs=0, threads=1, timeLimit=limit)
    if name not in GAPS:
        raise InputError(f"PuLP cannot set the optimality gap of {name} to zero")
    gap = {} if GAPS[name] is None else {"gapRel": GAPS[name]}
    # Other solvers get no time limit, since some call an early stop optimal. They are killed.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        return pulp.getSolver(name, msg=False, **gap)


def _run(program: Any, solver: Any) -> tuple[bool, bool]:
    """Solve, and say whether there is a solution and whether it is proved optimal."""
    outcome = program.solve(solver)
    if hasattr(outcome, "has_solution"):
        return outcome.has_solution, outcome.status == pulp.LpSolveStatus.Optimal
    # In PuLP 3 the plain status reads "Optimal" after an early stop too.
    proved = program.sol_status == pulp.LpSolutionOptimal
    return proved or program.sol_status == pulp.LpSolutionIntegerFeasible, proved
