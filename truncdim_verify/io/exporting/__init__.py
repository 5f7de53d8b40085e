"""The model for other solvers. Variable i is the i-th vertex; names go in a file of their own."""

import json
import os
from dataclasses import dataclass

from ...definition import Form, Problem, require_feasible
from ...errors import InputError, UndecidedError
from ...running.engines import Limits
from ...running.workers import Task
from ..formats.files import require_writable, write_together

MODEL_FORMATS = ("lp", "mps", "wcnf", "wcnf-2022", "opb", "cnf")
MAP_FORMAT, MAP_VERSION = "truncdim-variables", 1
MAP_VERSION_WITH_CONDITIONS, MAP_VERSION_WITH_PARAMETER = 2, 3


@dataclass(frozen=True)
class Exported:
    """The files written. `proof` is None if none was asked for, or if the CNF has a solution."""

    model: str
    map: str
    proof: str | None


def write_model(
    path: str | os.PathLike[str],
    problem: Problem,
    to: str,
    size: int | None,
    proof_path: str | os.PathLike[str] | None,
    limits: Limits,
) -> Exported:
    if to not in MODEL_FORMATS:
        raise InputError(f"cannot export to {to!r}; choose from {', '.join(MODEL_FORMATS)}")
    if (to == "cnf") != (size is not None) or (size or 0) < 0:
        raise InputError("cnf, and no other format, takes --size N: is there a set of at most N?")
    if proof_path and to != "cnf":
        raise InputError("--proof goes with --to cnf")
    if problem.order == 0:
        raise InputError("a graph with no vertex has no model")
    map_path = f"{os.fspath(path)}.map.json"
    require_writable(path, map_path, proof_path)
    names = problem.graph.text_names()
    if problem.parameter.kind.form is Form.TEST:
        raise InputError(f"{problem.parameter.name} is given by a test, and so has no model")
    require_feasible(problem)
    arguments = problem.renamed(names), to, size, bool(proof_path)
    with limits.pool(1) as pool:
        outcome = pool.run(Task(_texts, arguments, limits.kill_after))
    if outcome.failure:
        raise UndecidedError(f"{outcome.message}, so nothing is written")
    model, proof = outcome.value

    prefix = "" if "cnf" in to else "x"
    mapping = {
        "format": MAP_FORMAT,
        "version": MAP_VERSION,
        **problem.to_json(),
        "variables": {f"{prefix}{number}": name for number, name in enumerate(names, 1)},
    }
    if problem.has_conditions:
        conditions = {"required": problem.required, "forbidden": problem.forbidden}
        mapping["version"] = MAP_VERSION_WITH_CONDITIONS
        mapping |= {key: [names[v] for v in listed] for key, listed in conditions.items()}
    if not problem.parameter.is_classical:
        mapping["version"] = MAP_VERSION_WITH_PARAMETER
    texts = {path: model, map_path: json.dumps(mapping, indent=1) + "\n"}
    write_together(texts | ({proof_path: proof} if proof_path else {}))
    return Exported(
        os.fspath(path), map_path, os.fspath(proof_path) if proof and proof_path else None
    )


def _texts(problem: Problem, to: str, size: int | None, prove: bool) -> tuple[str, str | None]:
    from ...proofs.trimming import refutation
    from . import encodings

    model = encodings.exact_model(problem)
    if size is None:
        return encodings.OPTIMISATION[to](model), None
    clauses = encodings.at_most(model, size)
    return encodings.cnf_text(clauses), refutation(clauses) if prove else None
