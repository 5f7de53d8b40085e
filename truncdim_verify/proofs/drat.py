"""A DRAT proof for an exported formula. It is handed out only once each step is seen to follow."""

from pysat.solvers import Cadical195

from ..errors import UndecidedError
from ..solvers.hitting_set.cadical import proof_lines
from .trimming import last_uses


def refutation(clauses: list[list[int]]) -> str | None:
    """A proof that the clauses have no solution, or None if they have one."""
    with Cadical195(bootstrap_with=clauses, with_proof=True) as solver:
        if solver.solve():
            return None
        lines = proof_lines(solver)
    # The solver leaves out the last step if it met the contradiction while loading.
    lines = lines[: lines.index("0") + 1] if "0" in lines else [*lines, "0"]
    if not _follows(clauses, lines):
        raise UndecidedError("the solver's proof does not pass its check")
    return "".join(f"{line}\n" for line in lines)


def _follows(given: list[list[int]], lines: list[str]) -> bool:
    clauses, ends = list(given), {}
    copies: dict[frozenset[int], list[int]] = {}
    for line in lines:
        clause = list(map(int, line.removeprefix("d").split()[:-1]))
        places = copies.setdefault(frozenset(clause), [])
        if not line.startswith("d"):
            places.append(len(clauses))
            clauses.append(clause)
        elif places:
            ends[places.pop()] = len(clauses)
    return last_uses(clauses, [len(clauses) - 1], [*range(len(given))], ends) is not None
