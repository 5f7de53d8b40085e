"""Adjacency lists: `1: 2 3`, as House of Graphs and showg print them, or `1 2 3` with no colon.

Titles, settings and end marks look like vertices in them, so they must pass some doubts.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, takewhile

from ....errors import InputError
from ..builder import LoadedGraph, are_mutual, graph_of_lists
from ..headings import named_ends
from ..limits import check_order
from ..names import kind_of, near_namesakes, refuse_cell_errors, refuse_lookalikes
from ..sizes import counts_in_words
from ..source import COMMENT_STARTS, Source
from ..tables.cells import split_table
from ..tables.drawing import split_drawn
from ..tables.table import Table, filled

_ORDER = re.compile(r"(?:Graph \d+, order )?([0-9]{1,9})\.?")
_ENTRY = re.compile(r'("[^"]*"|[^:,;\t]+?)\s*:(.*)')
_SPACED_ENTRY = re.compile(r'(?:"[^"]*"|[^:,;\t]++)\s*:(?:\s(?!.*:\s).*|;)?')
_TIGHT_ENTRY = re.compile(r"[0-9]+\s*:[0-9,;\s]*|[^\W\d]:(?:\w\b[,;\s]*)*")
_HEADER = re.compile(r"(?:\w*[ _])?(?:neighbou?rs|adjacen\w+|adj)(?:[ _]\w*)?", re.IGNORECASE)
_NETWORKX_STAMP = re.compile(r"#[^\n]*\n# GMT [^\n]*\n#")
_SEPARATORS = re.compile(r"[,;|\t]")
_QUOTED_OR_BARE = re.compile(r"""\s*+(?:"([^"]*)"|'([^']*)'|([^\s,;]+))[,;]?""")
Lists = Mapping[str, list[str]]

_NOT_A_NAME = re.compile(
    r"[()\[\]{}:=]|^[\W_]+$|->|^(?:none|null|nil|-1|n/a|(?-i:NA|NaN))$", re.IGNORECASE
)
_SETTINGS = {"name", "title", "nodes", "vertices", "edges", "links", "directed", "source", "target"}
_AS_LISTS = "write each list as 'a: b c'"


@dataclass
class _Lists:
    order: int | None = None
    cells: dict[str, list[str]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)

    def add(self, vertex: str, cells: list[str], line: int) -> None:
        if vertex in self.cells:
            cause = f"{vertex!r} has a list already, on line {self.lines[vertex]}"
            raise InputError(cause, line=line)
        self.cells[vertex], self.lines[vertex] = cells, line


def recognises(source: Source) -> bool:
    return _has_colons(source) or _has_tab_then_commas(source) or has_bare_lists(source)


def read(source: Source) -> Iterator[LoadedGraph]:
    graphs = map(_graph, (_colon_lists if _has_colons(source) else _bare_lists)(source))
    comments = takewhile(lambda line: line[1].startswith(COMMENT_STARTS), source.lines())
    counts = counts_in_words(list(comments), listed=0)
    for graph in graphs:
        if counts and counts.is_certain and (counts.order or 0) > graph.graph.order:
            cause = f"{counts.order} vertices are declared; give each one a list, even if empty"
            raise InputError(cause, line=counts.line)
        yield graph


def _bare_lists(source: Source) -> Iterator[_Lists]:
    options, is_stamped = source.options, bool(_NETWORKX_STAMP.match(source.text))
    is_ruled = any(re.search(r"-:?\s*\||\|\s*:?-", line) for line in source.opening)
    separator = options.separator or ("\t" if _has_tab_then_commas(source) else None)
    separator = separator or _only_mark(source)
    table = split_drawn(source, separator, False) if is_ruled else split_table(source, separator)
    has_header = options.header
    if has_header is None:
        has_header = bool(table.rows) and not is_stamped and _starts_with_header(table)
    table.drop_first(has_header)
    lists = _Lists()
    for row, line in zip(table.rows, table.lines, strict=True):
        if not row[0]:
            raise InputError("a list of neighbours must follow its vertex", line=line)
        lists.add(row[0], filled(row[1:]), line)
    if lists.cells:
        yield lists


def _only_mark(source: Source) -> str | None:
    """networkx writes any delimiter, as in `0:1:4`. Unless it is a colon, it must part vertices."""
    if len(marks := set(re.findall(r"\W", "".join(source.opening)))) != 1 or marks & set(' \t"'):
        return None
    [mark] = marks
    rows = [line.split(mark) for _, line in source.content()]
    firsts = {row[0] for row in rows}
    are_vertices = all(name in firsts for row in rows for name in filled(row))
    is_delimiter = len(firsts) == len(rows) and (mark == ":" or are_vertices)
    return mark if is_delimiter and not any(re.search(r"\s", "".join(r)) for r in rows) else None


def _starts_with_header(table: Table) -> bool:
    first = filled(table.rows[0])
    is_known = len(first) == 2 and min(map(len, first)) > 1 and bool(named_ends(first))
    is_new = is_known and not any(row[0] in first for row in table.rows[1:])
    if table.has_ruled_header or _is_header(first) or (is_new and not first[0][-1].isdigit()):
        return True
    doubt_first_row(list(map(filled, table.rows)), table.lines[0])
    return False


def _has_colons(source: Source) -> bool:
    lines = source.opening
    if lines and _ORDER.fullmatch(lines[0]):
        if lines[0].startswith("Graph"):
            return len(lines) > 1 and ":" in lines[1]
        lines = lines[1:]
    if lines and all(map(_SPACED_ENTRY.fullmatch, lines)):
        # In a table of names such as `Gene: A`, the part before the colon repeats at once.
        return len(lines) == 1 or lines[0].partition(":")[0] != lines[1].partition(":")[0]
    if not lines or not all(map(_TIGHT_ENTRY.fullmatch, lines)):
        return False
    # `1:2 3` may be an edge between two names.
    return {len(re.split(r"[\s,;]+", line)) for line in lines} != {2} or _are_mutual_rows(
        [re.findall(r"\w+", line) for _, line in source.lines()]
    )


def _has_tab_then_commas(source: Source) -> bool:
    """`a<tab>b,c`, where the parts between the commas have rows of their own."""
    if not any(re.fullmatch(r"[^\t,]+\t[^\t]+,[^\t]+", line) for line in source.opening):
        return False
    rows = [line.partition("\t") for _, line in source.content()]
    firsts = {first.strip(' "') for first, _, _ in rows}
    lists = [rest.strip('"').split(",") for _, _, rest in rows if "," in rest]
    parts = {part.strip(' "') for neighbours in lists for part in neighbours}
    return len(firsts) == len(rows) and parts - {""} <= firsts


def has_bare_lists(source: Source) -> bool:
    """Rows without colons are a table, unless something marks them as lists."""
    rows = [re.split(r"[\s,;]+", line.strip(",;")) for line in source.opening]
    if not rows:
        return False
    if _NETWORKX_STAMP.match(source.text):
        return True
    if _is_header([cell.strip('"') for cell in rows[0]]):
        firsts = [row[0] for row in split_table(source).rows]
        return len(set(firsts)) == len(firsts)
    widths = set(map(len, rows))
    # Three cells are an edge and its weight, unless that would repeat edges.
    are_edges = widths == {3} and len({frozenset(row[:2]) for row in rows}) == len(rows)
    if max(widths) < 3 or are_edges or len({row[0] for row in rows}) < len(rows):
        return False
    # A quick test spares a long table from being split twice: each neighbour starts a row.
    names = (re.escape(name.strip('"')) for name in rows[0][1:4])
    if not all(re.search(rf'\n[ \t"]*{name}(?!\w)', source.text) for name in names):
        return False
    try:
        rows = [filled(row) for row in split_table(source).rows]
    except InputError:
        return False
    return any(len(row) > 2 for row in rows) and _are_mutual_rows(rows)


def _are_mutual_rows(rows: list[list[str]]) -> bool:
    lists = {row[0]: row[1:] for row in rows if row}
    return len(lists) == len(rows) and are_mutual(lists)


def _is_header(row: list[str]) -> bool:
    return len(row) == 2 and bool(_HEADER.fullmatch(row[1]))


def _colon_lists(source: Source) -> Iterator[_Lists]:
    """A graph starts at its order, or where the first vertex comes again after a blank line."""
    lists = _Lists()
    vertex, previous, is_open = "", 0, False
    is_showg = bool(re.match(r"Graph \d+, order", source.opening[0]))
    for number, line in source.content():
        line = line.partition(" # ")[0].rstrip()
        if entry := _ENTRY.fullmatch(line):
            vertex = entry[1].strip("\"'")
            if number > previous + 1 and vertex == next(iter(lists.cells), None):
                yield lists
                lists = _Lists()
            lists.add(vertex, [entry[2].strip().removesuffix(";")], number)
        # showg breaks a long list over lines, and ends each list with a semicolon.
        elif is_open and re.fullmatch(r"[0-9 ]+;?", line):
            lists.cells[vertex][0] += f" {line.removesuffix(';')}"
        elif order := _ORDER.fullmatch(line):
            if lists.cells:
                yield lists
            lists, vertex = _Lists(check_order(int(order[1]), number)), ""
        else:
            raise InputError("expected a vertex, a colon and its neighbours", line=number)
        previous = number
        is_open = bool(vertex) and is_showg and line[-1] != ";"
    if is_open or not lists.cells:
        raise InputError("the lists are not complete; is the file cut off?", line=previous)
    yield lists


def _graph(found: _Lists) -> LoadedGraph:
    has_commas = any(_SEPARATORS.search(cell) for cell in chain(*found.cells.values()))
    lists = {
        vertex: [name for cell in cells for name in _names(cell, found, has_commas)]
        for vertex, cells in found.cells.items()
    }
    named_on = {v: found.lines[u] for u, neighbours in lists.items() for v in neighbours}
    lines = named_on | found.lines
    refuse_cell_errors(lines, lines.__getitem__)
    doubt_weights(found.cells, found.lines)
    doubt_vertices(lists, found.lines, named_on)
    doubt_neighbours(lists, named_on)
    if found.order not in (None, len(lines)) or (found.order and len(lists) < len(lines)):
        cause = f"{found.order} vertices are declared, but {len(lists)} have a list"
        raise InputError(cause, line=max(lines.values()))
    refuse_lookalikes(lines, "vertex", lines.__getitem__)
    graph = graph_of_lists("adjlist", lists)
    graph.remarks += near_namesakes(lines)
    if listless := [name for name in named_on if name not in lists]:
        graph.remarks.append(f"{listless[0]!r} has no list of its own, and is read as a vertex")
    return graph


def _names(cell: str, found: _Lists, has_commas: bool) -> list[str]:
    """Where lists have commas or tabs, a name may hold a space."""
    if cell in found.cells:
        return [cell]
    if cell[:1] + cell[-1:] in ("[]", "{}"):
        cell = cell[1:-1].strip()
    if cell.startswith(("'", '"')):
        return filled(list(map("".join, _QUOTED_OR_BARE.findall(cell))))
    names = []
    for piece in filled([piece.strip(' "') for piece in _SEPARATORS.split(cell)]):
        words = piece.split()
        are_names = all(word in found.cells or word.isdigit() for word in words)
        names += words if piece not in found.cells and (are_names or not has_commas) else [piece]
    return names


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
