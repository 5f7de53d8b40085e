"""What typed edges such as `1-2` and `a -> b -> c` must pass, to be taken for paths."""

from collections.abc import Sequence
from typing import Any

from ....errors import InputError
from ..builder import are_mutual
from ..names import kind_of
from .json_text import Number
from .syntax import Chain, name_of


def doubt_typed_edges(items: Sequence[Any], names: set[str], lone: list[str]) -> None:
    """`names` are the ends of edges, and `lone` the names that stand by themselves."""
    chains = [item for item in items if isinstance(item, Chain)]
    if any(len({isinstance(end, list) for end in chain.ends}) > 1 for chain in chains):
        raise InputError("an arrow leads to a list; write each edge by itself, as in 1 -> 2")
    kinds = set(map(kind_of, names))
    if titles := [name for name in lone if kind_of(name) == "word" and "word" not in kinds]:
        raise InputError(f"{titles[0]!r} looks like a title, not a vertex; remove it")
    if isinstance(items[0], Number) and isinstance(items[1], Chain) and items[0] not in names:
        raise InputError(f"{items[0]} may be a count; remove it, or put a vertex below the edges")
    paths = [list(map(name_of, chain.ends)) for chain in chains]
    lists = {path[0]: path[1:] for path in paths}
    are_lists = len(lists) == len(paths) and max(map(len, paths)) > 2 and are_mutual(lists)
    if are_lists or all(path[-1].lower() in ("null", "nil") for path in paths):
        raise InputError("these may be paths or linked lists; write neighbours as 'a: b c'")
    tight = [path for path, chain in zip(paths, chains, strict=True) if chain.is_tight]
    is_mixed = len(tight) < len(paths) and any("-" in name[1:] for name in names)
    if tight and is_mixed:
        name = "-".join(tight[0])[:40]
        raise InputError(f"{name!r} may be an edge or a name; put a name in double quotes")
