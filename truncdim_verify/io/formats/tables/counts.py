"""The size that a table declares, in a first line or in comments. It brings isolated vertices."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from ....errors import InputError
from ..builder import numbered
from ..limits import check_order
from .cells import Table, filled
from .header import SETTLE_HEADER, named_ends

_WHOLE = re.compile(r"0|[1-9][0-9]{0,11}")
_KONECT = re.compile(r"%\s*(sym|asym|bip)(?:\s+[a-z_]+)?\s*")
_FIGURE = r"([0-9]{1,12}(?:,[0-9]{3}){0,3})(?![0-9])"
_COUNTED = {"order": r"nodes|vertices|\|V\||n", "size": r"edges|links|arcs|\|E\||m"}
_PHRASES = {
    key: re.compile(
        rf"(?<!\w)(?:n_|num_?)?(?:{nouns})(?:\s*[:=]\s*|\s+){_FIGURE}"
        rf"|(?<!\d){_FIGURE} (?:{nouns})\b(?!\s*[:=]|\s+\d+\W*$)",
        re.I,
    )
    for key, nouns in _COUNTED.items()
}
_FILLER = re.compile(
    r"(?:\W|number of|and|an?|with|(?:un)?(?:directed|weighted)|graph|network|true|false|yes|no)*+",
    re.I,
)
_AS_LISTED = "to read the rows as they stand, use --format edgelist"


@dataclass(frozen=True)
class Counts:
    line: int
    order: int | None = None
    size: int | None = None
    first: int | None = None
    """The number of the first vertex, where the format fixes it."""
    sides: tuple[int, int] | None = None
    """The orders of the two sides of a two-mode network, or zeros if they are not given."""
    is_certain: bool = True


def counts_in_comments(table: Table) -> Counts | None:
    """KONECT's `% bip` and `% m n n`, and SNAP's `# Nodes: n Edges: m` in any of its wordings."""
    above = [(n, text.strip()) for n, text in table.comments.items() if n < table.lines[0]]
    for at, (_, comment) in enumerate(above):
        if not (konect := _KONECT.fullmatch(comment)):
            continue
        line, text = above[min(at + 1, len(above) - 1)]
        figures = _whole_numbers(text.lstrip("%").split())
        size, left, right = figures if len(figures) == 3 else (None, 0, 0)
        if konect[1] == "bip":
            return Counts(line, size=size, sides=(left, right))
        return Counts(line, max(left, right) or None, size, first=1)
    return counts_in_words(above, len(table.rows))


def counts_in_words(above: list[tuple[int, str]], listed: int | None = None) -> Counts | None:
    """In a comment, `n = 3` may be a family's parameter, unless `m` is the `listed` edges."""
    found: dict[str, int] = {}
    line, by_letter = 0, False
    for number, text in above:
        matches = {key: match for key, phrase in _PHRASES.items() if (match := phrase.search(text))}
        for match in matches.values():
            text = text.replace(match[0], "")
        # A count in a sentence may be that of some other graph.
        if matches and _FILLER.fullmatch(text):
            found |= {key: int((m[1] or m[2]).replace(",", "")) for key, m in matches.items()}
            by_letter |= any(re.match(r"[nm]\W", m[0], re.I) for m in matches.values())
            line = number
    if by_letter and listed not in (None, found.get("size", -1)):
        return Counts(line, found.get("order"), is_certain=False)
    return Counts(line, found.get("order"), found.get("size")) if found else None


def take_count_rows(table: Table, header: bool | None) -> Counts | None:
    """Remove the rows at the top that give the size, where that is certain or the user says so."""
    rows, line = table.rows, table.lines[0]
    figures = _whole_numbers(filled(rows[0]))
    if header is False or not figures or len(rows) < 2 or not rows[0][0]:
        return None
    _refuse_several_cases(table)
    second = _whole_numbers(filled(rows[1]))
    taken = 2 if len(figures) == len(second) == 1 and second[0] == len(rows) - 2 > 0 else 1
    figures += second * (taken == 2)
    has_names = bool(named_ends(rows[taken])) and len(rows[taken][0]) > 1
    listed = len(rows) - taken - has_names
    if len(figures) > 3 or not (header or listed in figures[1:] or listed == figures[0]):
        return None
    names = {name for row in rows[taken + has_names :] for name in row[:2]} - {""}
    if len(figures) == 3:
        counts = _matrix_size(table, figures, names, listed, header)
    elif header:
        counts = _order_and_size(table, figures, names, listed)
    else:
        counts = None
        # `n m` above several rows is refused with the header. `m n` is more often an edge.
        order = figures[0] if figures[-1] == listed else figures[-1]
        if len(figures) == 2 and (listed == 1 or order != figures[0]) and _fit(names, order):
            table.remarks.append(f"line {line} is read as an edge; if it is the size, use --header")
    if counts:
        table.drop_first(taken)
    return counts


def _order_and_size(
    table: Table, figures: list[int], names: set[str], listed: int
) -> Counts | None:
    line = table.lines[0]
    if len(figures) == 1 and figures[0] == listed and len(names) != listed:
        if _fit(names, listed):
            table.remarks.append(f"line {line} is read as the number of edges, not of vertices")
        return Counts(line)
    is_size_first = figures[0] == listed != figures[-1] and _fit(names, figures[-1])
    if is_size_first and not (_fit(names, listed) and 2 * figures[1] == listed):
        return Counts(line, figures[1], listed)
    if _fit(names, figures[0]) or (figures[1:] == [listed] and figures[0] > 0):
        return Counts(line, figures[0], figures[1] if figures[1:] else None)
    return None


def _matrix_size(
    table: Table, figures: list[int], names: set[str], listed: int, header: bool | None
) -> Counts | None:
    """`rows columns entries`, as in Matrix Market that has lost its banner."""
    height, width, size = figures
    line, has_weights = table.lines[0], any(len(filled(row)) != 2 for row in table.rows[1:])
    if size != listed or not _fit(names, max(height, width)):
        return None
    if height != width:
        if has_weights and not header:
            return None
        raise InputError(
            f"this is the size of a matrix that is not square, {height} × {width}", line=line
        )
    if has_weights and not header:
        if len(names) == height and str(height) in names:
            return None
        cause = f"this may be the size of the graph or a loop with its weight; {SETTLE_HEADER}"
        raise InputError(cause, line=line)
    table.remarks.append(f"line {line} is read as the size of the graph")
    return Counts(line, height, size)


def _refuse_several_cases(table: Table) -> None:
    """Contests put `n m` above each of several graphs, and often their number above all."""
    rows = table.rows
    start = len(filled(rows[0])) == 1
    blocks, at = [], int(start)
    while at < len(rows):
        figures = _whole_numbers(filled(rows[at]))
        if len(figures) != 2 or at + figures[1] >= len(rows):
            return
        order, size = figures
        if not _fit({name for row in rows[at + 1 : at + 1 + size] for name in row[:2]}, order):
            return
        blocks.append((at, size))
        at += 1 + size
    if start and rows[0][0] == str(len(blocks)):
        cause = "this is a number of cases, each with its size above it; keep one case, without it"
        raise InputError(cause, line=table.lines[0])
    if start or len(blocks) < 2 or not all(size for _, size in blocks):
        return
    arcs = {tuple(row[:2]) for row in rows}
    cause = f"lines {table.lines[0]} and {table.lines[blocks[1][0]]} may be the sizes of two graphs"
    if len(arcs) < len(rows):
        raise InputError(
            f"{cause}; keep one, or if they are edges, use --no-header", line=table.lines[0]
        )
    if not all(arc[::-1] in arcs for arc in arcs):
        table.remarks.append(f"{cause}, but are read as edges")


def _whole_numbers(cells: list[str]) -> list[int]:
    return list(map(int, cells)) if all(map(_WHOLE.fullmatch, cells)) else []


def _fit(names: Collection[str], order: int) -> bool:
    return len(names) <= order and all(int(n) <= order for n in names if _WHOLE.fullmatch(n))


def check_size(counts: Counts, listed: int, table: Table) -> None:
    """Edges may be listed, or counted, in both directions."""
    if counts.size is None or counts.size in (listed, 2 * listed) or listed == 2 * counts.size:
        return
    cause = f"{counts.size} edges are declared, but {listed} are listed"
    if listed < counts.size:
        raise InputError(f"{cause}; is the file cut off? If not, {_AS_LISTED}", line=counts.line)
    table.remarks.append(cause)


def unnamed_vertices(counts: Counts, names: Collection[str], table: Table) -> list[str]:
    """The declared vertices that no row names."""
    if counts.sides:
        check_order(sum(counts.sides), counts.line)
        sides = zip("LR", counts.sides, strict=True)
        declared = [side + number for side, order in sides for number in numbered(order, 1)]
        if declared and (beyond := set(names).difference(declared)):
            raise InputError(f"{min(beyond)} is beyond its side's declared size", line=counts.line)
        return [name for name in declared if name not in names]
    if counts.order is None or counts.order == len(names):
        return []
    cause = f"{counts.order} vertices are declared, but the rows name {len(names)}"
    if counts.order < len(names) or not counts.is_certain:
        table.remarks.append(cause)
        return []
    first = counts.first or int("0" not in names)
    missing = [n for n in numbered(check_order(counts.order, counts.line), first) if n not in names]
    if len(missing) + len(names) != counts.order:
        cause = f"{cause}; give each of the others a row with its name alone, or {_AS_LISTED}"
        raise InputError(cause, line=counts.line)
    table.remarks.append(f"{cause}; the others, numbered from {first}, have no edge")
    return missing
