"""The largest matching, by ILP and by SAT."""

from dataclasses import dataclass
from itertools import combinations

from ..definition import Progress
from ..engines import VERIFY_SECONDS, Limits
from ..errors import UndecidedError
from ..processes import Pool, Task
from .instance import Instance, Triple


@dataclass(frozen=True)
class Matching:
    """`positions` index the instance's triples. They are None if nothing was proved."""

    positions: tuple[int, ...] | None
    engines: tuple[str, ...]
    contradiction: str | None = None


class FindingMatching:
    """Both solvers at work on one instance."""

    def __init__(self, pool: Pool, instance: Instance, limits: Limits) -> None:
        self._pool, self._instance = pool, instance
        self._jobs = {
            name: pool.submit(Task(solver, (instance, limits.ilp_solver), limits.kill_after))
            for name, solver in (("ilp", _by_ilp), ("sat", _by_sat))
        }

    def result(self) -> Matching:
        outcomes = {name: self._pool.wait(job) for name, job in self._jobs.items()}
        found = {name: o.value for name, o in outcomes.items() if o.value is not None}
        for name, positions in found.items():
            if not self._instance.is_matching(positions):
                return Matching(None, (), f"the triples chosen by {name} overlap")
        if len(set(map(len, found.values()))) > 1:
            sizes = " and ".join(f"{len(chosen)} by {name}" for name, chosen in found.items())
            return Matching(None, (), f"the largest matching is {sizes}")
        return Matching(next(iter(found.values()), None), tuple(found))


def largest_matching(
    instance: Instance, *, time_limit: float | None = VERIFY_SECONDS
) -> tuple[Triple, ...]:
    """A largest set of disjoint triples. Raises UndecidedError unless both solvers prove it."""
    limits = Limits(time_limit)
    with limits.pool() as pool:
        matching = FindingMatching(pool, instance, limits).result()
    if matching.positions is None or len(matching.engines) < 2:
        raise UndecidedError(matching.contradiction or "a solver did not finish")
    return tuple(instance.triples[position] for position in matching.positions)


def _by_ilp(instance: Instance, ilp_solver: str | None) -> tuple[int, ...] | None:
    """Discard the fewest triples that include one of each overlapping pair."""
    from ..oracles.integer_program import fewest_meeting

    overlapping = (p for p in combinations(range(instance.r), 2) if not instance.is_matching(p))
    discarded, bound = fewest_meeting(overlapping, Progress(ilp_solver=ilp_solver))
    if discarded is None or len(discarded) != bound:
        return None
    return tuple(sorted(set(range(instance.r)).difference(discarded)))


def _by_sat(instance: Instance, _: str | None) -> tuple[int, ...]:
    """Cover the most elements of the first side, and no element twice."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    holders: dict[int, list[int]] = {}
    for variable, triple in enumerate(instance.triples, 1):
        for element in triple:
            holders.setdefault(element, []).append(variable)
    formula = WCNF()
    for variables in holders.values():
        formula.extend([-a, -b] for a, b in combinations(variables, 2))
    for element in {triple[0] for triple in instance.triples}:
        formula.append(holders[element], weight=1)
    with RC2(formula) as solver:
        return tuple(literal - 1 for literal in solver.compute() if 0 < literal <= instance.r)
