"""Another solver on a presolved model: `peers.py highs|cp-sat ROWS.json SECONDS` prints its bound.

It is a script of its own, since OR-Tools and highspy cannot be loaded into one process.
"""

import json
import math
import sys
from itertools import accumulate, chain
from pathlib import Path

THREADS = 2
TOLERANCE = 1e-4


def highs(rows: list[list[int]], width: int, seconds: float) -> float:
    import highspy

    solver = highspy.Highs()
    solver.silent()
    for option, setting in ("time_limit", seconds), ("threads", THREADS), ("mip_rel_gap", 0.0):
        solver.setOptionValue(option, setting)
    solver.addVars(width, [0] * width, [1] * width)
    solver.changeColsCost(width, range(width), [1] * width)
    solver.changeColsIntegrality(width, range(width), [1] * width)
    entries, starts = list(chain(*rows)), [0, *accumulate(map(len, rows[:-1]))]
    sides = [1] * len(rows), [math.inf] * len(rows)
    solver.addRows(len(rows), *sides, len(entries), starts, entries, [1] * len(entries))
    solver.run()
    return solver.getInfo().mip_dual_bound


def cp_sat(rows: list[list[int]], width: int, seconds: float) -> float:
    """With its core search, which gives its best bounds on these models."""
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    columns = [model.new_bool_var("") for _ in range(width)]
    for row in rows:
        model.add_bool_or([columns[column] for column in row])
    model.minimize(sum(columns))
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = THREADS
    solver.parameters.subsolvers.append("core")
    solver.solve(model)
    return solver.best_objective_bound


if __name__ == "__main__":
    peer, path, limit = sys.argv[1:]
    listed = json.loads(Path(path).read_text())
    number = {column: at for at, column in enumerate(sorted(set(chain(*listed))))}
    listed = [[number[column] for column in row] for row in listed]
    bound = {"highs": highs, "cp-sat": cp_sat}[peer](listed, len(number), float(limit))
    print(math.ceil(max(0, bound) - TOLERANCE))
