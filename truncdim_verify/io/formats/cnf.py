"""DIMACS CNF. A clause ends at 0, wherever the lines end; SATLIB ends a file with `%`."""

import os
import re

from ...errors import InputError
from .limits import check_order, parse_count
from .source import Source, naming_errors, read_source

Clauses = tuple[tuple[int, ...], ...]

_LITERAL = re.compile(r"[-+]?[0-9]{1,9}")
_HEADER = "a line such as 'p cnf VARIABLES CLAUSES'"


def load_cnf(path: str | os.PathLike[str]) -> tuple[int, Clauses]:
    """The number of variables, and the clauses."""
    source = read_source(path)
    with naming_errors(source.name):
        return _parse(source)


def _parse(source: Source) -> tuple[int, Clauses]:
    lines = ((number, line.split()) for number, line in source.lines() if line[0] not in "cC#")
    first, words = next(lines, (1, []))
    if len(words) != 4 or [word.lower() for word in words[:2]] != ["p", "cnf"]:
        raise InputError(f"expected {_HEADER} before the clauses", line=first)
    variables = check_order(parse_count(words[2], "the number of variables", first), first)
    declared = parse_count(words[3], "the number of clauses", first)
    clauses: list[tuple[int, ...]] = []
    clause: list[int] = []
    number = first
    for number, words in lines:
        if words[0] == "%":
            if stray := next((at for at, rest in lines if rest != ["0"]), None):
                raise InputError("there is more after the closing %", line=stray)
            break
        for word in words:
            if word == "c":
                break
            if not _LITERAL.fullmatch(word):
                raise InputError(f"expected a literal or 0, not {word[:40]!r}", line=number)
            if abs(int(word)) > variables:
                cause = f"the variable {abs(int(word))} is outside the declared 1..{variables}"
                raise InputError(cause, line=number)
            if int(word):
                clause.append(int(word))
            elif clause:
                clauses.append(tuple(clause))
                clause = []
            else:
                raise InputError("this clause is empty", line=number)
    if clause:
        raise InputError("the last clause has no closing 0; is the file cut off?", line=number)
    if len(clauses) != declared or not clauses:
        cause = f"{declared} clauses are declared, and {len(clauses)} are listed"
        raise InputError(cause if clauses or declared else "there is no clause", line=first)
    return variables, tuple(clauses)
