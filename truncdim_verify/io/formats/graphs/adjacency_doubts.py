"""What adjacency lists must pass: titles, settings and end marks look like vertices in them."""

import re
from collections.abc import Mapping

from ....errors import InputError
from ..builder import are_mutual
from ..names import kind_of

Lists = Mapping[str, list[str]]

_NOT_A_NAME = re.compile(
    r"[()\[\]{}:=]|^[\W_]+$|->|^(?:none|null|nil|-1|n/a|(?-i:NA|NaN))$", re.IGNORECASE
)
_SETTINGS = {"name", "title", "nodes", "vertices", "edges", "links", "directed", "source", "target"}
_AS_LISTS = "write each list as 'a: b c'"


def doubt_vertices(lists: Lists, lines: Mapping[str, int], named_on: Mapping[str, int]) -> None:
    """A row that no list names must be like those that some list does."""
    named = {vertex: lists[vertex] for vertex in lists if vertex in named_on}
    if len(named) == len(lists):
        return
    kinds, rest_are_mutual = set(map(kind_of, named or named_on)), are_mutual(named)
    for vertex in (vertex for vertex in lists if vertex not in named):
        neighbours = lists[vertex]
        is_unlike = bool(kinds) and kind_of(vertex) not in kinds
        is_title = not neighbours and (vertex == "END" or (is_unlike and "word" not in kinds))
        is_one_sided = rest_are_mutual and bool(neighbours)
        is_fact = is_one_sided and (is_unlike or named.keys().isdisjoint(neighbours))
        is_setting = vertex.lower() in _SETTINGS and not named
        is_phrase = " " in vertex and not named_on.keys().isdisjoint(vertex.split())
        is_edge = re.fullmatch(r"\d+\W+\d+|\w\W+\w", vertex) and not named
        if (is_title and _is_caption(vertex)) or is_fact or is_setting or is_phrase or is_edge:
            cause = f"{vertex!r} does not look like a vertex; remove the line, or {_AS_LISTS}"
            raise InputError(cause, line=lines[vertex])


def _is_caption(name: str) -> bool:
    """A letter or a numbered word may well be a vertex among numbers."""
    return kind_of(name) in ("word", "-0") or " " in name or name == "-"


def doubt_neighbours(lists: Lists, named_on: Mapping[str, int]) -> None:
    """These concern the names that have no list of their own."""
    lasts = {neighbours[-1] if neighbours else "" for neighbours in lists.values()}
    for name, line in named_on.items():
        if name in lists:
            continue
        ends_all = lasts == {name} and are_mutual({u: row[:-1] for u, row in lists.items()})
        if ends_all or name.removesuffix(".") in lists or _NOT_A_NAME.search(name):
            raise InputError(
                f"{name[:40]!r} does not look like a neighbour; {_AS_LISTS}", line=line
            )


def doubt_weights(cells: Lists, lines: Mapping[str, int]) -> None:
    """`1,5 2,3` is two neighbours with their weights."""
    pair = r"[^\s,]+,[\d.]+"
    for vertex, row in cells.items():
        if len(row) == 1 and re.fullmatch(rf"{pair}(?:\s+{pair})+", row[0]):
            cause = f"the neighbours seem to have weights; leave those out, and {_AS_LISTS}"
            raise InputError(cause, line=lines[vertex])


def doubt_first_row(rows: list[list[str]], line: int) -> None:
    """Without colons, it may be the number of vertices, or a header that we do not know."""
    first, *rest = rows
    is_count = first == [str(len(rest))]
    are_words = len(first) > 1 and set(map(kind_of, first)) == {"word"}
    others = {name for row in rest for cell in row for name in (cell, *re.findall(r"\w+", cell))}
    if rest and (is_count or are_words) and others.isdisjoint(first):
        raise InputError(
            f"this may be {'the number of vertices' if is_count else 'a header'} or a list; "
            "say which with --format adjlist and --header or --no-header",
            line=line,
        )
