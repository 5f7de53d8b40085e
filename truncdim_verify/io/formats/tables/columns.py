"""Which two columns hold the ends of the edges, and whether every row has them."""

import re
from itertools import chain

from ....errors import InputError
from ..headings import KEY, PARENT, WEIGHT, is_default_header, named_ends, plain
from ..names import is_number, kind_of, refuse_cell_errors
from ..source import Wanted
from .matrix import NOT_SQUARE, fits_matrix
from .table import SAMPLE, SPACE, Table, filled, has_row_numbers

_REWRITE = "write each edge as 'a b' on a line of its own"


class ColumnsError(InputError):
    """The rows have more cells than an edge needs, and nothing says which to take."""


def choose_columns(table: Table) -> tuple[int, int]:
    """By the header, which is the last row that was taken off."""
    header, named = table.header, named_ends(table.header)
    names = list(map(plain, header))
    parents = [at for at, name in enumerate(names) if PARENT.fullmatch(name)]
    if len(parents) == 1 and len(header) > 2 and all(pair[1] == parents[0] for pair in named):
        child = _child_column(table, names, parents[0], [pair[0] for pair in named])
        if child is not None:
            heading = header[child] or "column 1"
            table.remarks.append(f"the parents are read as values of {heading!r}")
            return child, parents[0]
    # pandas and R call unnamed columns 0, 1 or V1, V2, and put their row numbers first.
    is_pair = len(header) == 3 and not named and "weight" not in names
    is_unnamed = len(header) in (3, 4) and is_default_header(header[1:])
    if not header[0] and (is_unnamed or (is_pair and has_row_numbers(table.rows))):
        return 1, 2
    if len(named) == 1:
        return named[0]
    _, *others = map(plain, filled(header) or [""])
    is_weighted = len(others) == 2 and (WEIGHT.fullmatch(others[1]) or is_default_header(header))
    if header[0] and (len(others) < 2 or is_weighted) and others != ["weight"]:
        return 0, 1
    raise ColumnsError(
        f"the header does not say which two columns are the ends of an edge; name them with "
        f"--columns A,B from {', '.join(filled(header)[:30])}",
        line=max(table.above),
    )


def _child_column(table: Table, names: list[str], parent: int, named: list[int]) -> int | None:
    """The column whose values the parents are, whatever it is called. None leaves it to names."""
    parents = set(table.column(parent)) - {""}
    shared = {}
    for at, name in enumerate(names):
        values = set(table.column(at)) - {""}
        is_key = len(values) == len(table.rows) and not WEIGHT.fullmatch(name)
        if at != parent and (is_key or at in named):
            shared[at] = len(parents & values)
    best = [at for at, count in shared.items() if count == max(shared.values()) > 0]
    # Depths and row numbers can take the same values by chance.
    keys = [at for at in best if at in named or KEY.fullmatch(names[at])]
    if len(named) == 1:
        is_other_kind = all(map(is_number, parents)) != all(map(is_number, table.column(named[0])))
        if shared[named[0]] or (names[named[0]].startswith("child") and not is_other_kind):
            return None
        keys = keys or best * is_other_kind
    elif not keys and len(best) == 1 and shared[best[0]] >= len(parents) - 1 > 0:
        keys = best
    return keys[0] if len(keys) == 1 else None


def check_widths(table: Table, wanted: Wanted, is_konect: bool) -> bool:
    """Refuse rows that would be misread. True if there are cells besides the two ends."""
    rows, header, needed = table.rows, table.header, max(table.columns) + 1
    # KONECT's further columns are weights and times.
    are_known = wanted is not None or is_konect
    if not rows:
        raise InputError("a header has no edge below; is the file cut off?", line=max(table.above))
    widths = [len(row) for row in rows[:SAMPLE] if len(row) > 1] or [2]
    usual = max(dict.fromkeys(widths), key=widths.count)
    by_position = all(str(column).strip().isdigit() for column in wanted or ["name"])
    # The column with no name may be the row numbers that R and pandas print, or weights.
    if len(header) + 1 == usual > 2 and not by_position and all(row[-1] for row in rows):
        cause = "the header has one name too few; give the ends by position, as in --columns 2,3"
        raise table.error(0, cause)
    is_whole = table.source.text.rstrip(" \t").endswith("\n")
    if len(rows) > 1 and len(rows[-1]) < len(rows[-2]) and not is_whole:
        raise table.error(-1, "the last row is short; is the file cut off?")
    if set(map(len, rows)) == {needed} == {2}:
        return False
    # Without a delimiter, a missing or split cell shifts all the cells after it.
    is_spaced = table.delimiter == SPACE
    usual = len(header) if len(header) > 1 and not is_spaced else usual
    for row, line in zip(rows, table.lines, strict=True):
        # A lone name is a vertex with no edge, where the layout leaves no doubt of that.
        if len(row) == 1 and table.columns == (0, 1):
            continue
        if len(row) < needed:
            raise InputError(f"expected {needed} columns, but there are {len(row)}", line=line)
        if (any(row[usual:]) or (is_spaced and len(row) < usual)) and not (
            are_known and needed == 2
        ):
            cause = f"this row has {len(row)} cells where others have {usual}; "
            raise ColumnsError(cause + "quote any name that holds the delimiter", line=line)
    wide = {line: row for row, line in zip(rows, table.lines, strict=True) if any(row[2:])}
    if wide and not are_known and len(filled(header)) <= 2 == needed:
        _require_weights(wide, table.source.suffix)
    is_numbered = len(header) == 3 and not header[0] and is_default_header(header[1:])
    return bool(wide) and not is_numbered and len(filled(wide[min(wide)])) > 2


def _require_weights(wide: dict[int, list[str]], suffix: str) -> None:
    """With no header to go by, a third column must be weights, and there can be no fourth."""
    for line, row in wide.items():
        if any(row[3:]) or not is_number(row[2]):
            raise ColumnsError(
                f"these {len(filled(row))} cells may be an edge and more (use --columns A,B), or a "
                "vertex and its neighbours (use --format adjlist); quote any name with a space",
                line=line,
            )
    # Lines such as `1 pp 2` or `e 1 2` have a word where a name should be.
    for column in 0, 1:
        word, *others = {row[column] for row in wide.values()}
        is_tag = not is_number(word) and (not others or suffix == ".sif")
        if is_tag and all(row[1 - column].isdigit() for row in wide.values()):
            cause = f"column {column + 1} of three may hold no vertices; use --columns A,B"
            raise ColumnsError(cause, line=min(wide))


def better_advice(table: Table) -> str | None:
    """For rows too wide for edges, `--columns` is good advice only if nothing else fits them."""
    rows = [filled(row) for row in table.rows]
    widths = [len(row) for row in rows]
    are_whole = all(cell.isdecimal() for row in rows for cell in row)
    cell_lines = {cell: line for row, line in zip(rows, table.lines, strict=True) for cell in row}
    refuse_cell_errors(cell_lines, cell_lines.__getitem__)
    if fits_matrix(table):
        return "the rows are too wide for edges; if they are a matrix, use --format matrix"
    has_size = are_whole and set(widths[1:]) == {2} and rows[0][1:2] == [str(len(rows) - 1)]
    if has_size and max(float(name) for row in rows[1:] for name in row) <= float(rows[0][0]):
        return "the first line may give the size and more; remove it, or keep 'VERTICES EDGES'"
    is_triangle = sorted(widths) == list(range(min(widths), min(widths) + len(rows)))
    are_numbers = all(is_number(cell) for row in rows for cell in row)
    if len(rows) > 2 and is_triangle and are_numbers and not _fits_lists(rows):
        return "this looks like half of a matrix; fill in the other half"
    is_two_rows = are_whole and len(rows) == 2 and widths[0] == widths[1] > 3
    if is_two_rows and all(u != v for u, v in zip(*rows, strict=True)):
        return f"each column may be an edge; {_REWRITE}"
    wide = [row for row in rows if len(row) > 1]
    tags = [at for at in range(3) if min(map(len, wide), default=0) > 2 and _is_tag(wide, at)]
    if len(tags) == 1:
        ends = ",".join(str(at + 1) for at in range(3) if at != tags[0])
        way_out = f"to take the others, use --columns {ends}" if set(widths) == {3} else _REWRITE
        return f"column {tags[0] + 1} seems to hold no vertices; {way_out}"
    is_tagged = {row[0] for row in rows} <= set("aenv") and all(row[-1].isdigit() for row in rows)
    if is_tagged or all(re.fullmatch(r"\d+\W+\d+", cell) for cell in chain(*rows)):
        return f"the rows are in no format that is read; {_REWRITE}"
    thirds = {cell for row in rows for cell in row[2:]}
    may_be_weights = max(widths) == 3 and 2 in widths and all(map(is_number, thirds))
    if _fits_lists(rows) and not (may_be_weights and thirds - {c for r in rows for c in r[:2]}):
        return "these may be lists of neighbours, for --format adjlist, or names that need quotes"
    if may_be_weights:
        return "some rows have a weight (use --columns 1,2) or a neighbour more (--format adjlist)"
    if len({row[0] for row in rows[1:-1]} & {*rows[0]}) == len(rows) - 2 > 1 and min(widths) > 2:
        return f"{NOT_SQUARE}; remove any totals, and give each entry a number"
    if are_whole and (len(set(widths)) > 2 or len(rows) == 1):
        return "the rows are neither edges nor whole lists of neighbours; is the file cut off?"
    return None


def _is_tag(rows: list[list[str]], column: int) -> bool:
    """Signs, the numbers of a list such as `1.`, or words for a relation, as SIF has them."""
    cells = {row[column] for row in rows}
    before, after = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    is_relation = column == 1 and cells.isdisjoint(before | after)
    is_relation &= len(cells) < len(rows) or not before.isdisjoint(after)
    is_constant = len(cells) == 1 < len(rows) and column < 2
    is_word = (is_constant or is_relation) and not any(map(is_number, cells))
    return is_word or all(re.fullmatch(r"\d+[.)]|\W+", cell) for cell in cells)


def _fits_lists(rows: list[list[str]]) -> bool:
    """Each vertex has one row, which names nothing twice, and all names are of one kind."""
    firsts = {row[0] for row in rows}
    names = {cell for row in rows for cell in row}
    if len(firsts) < len(rows) or any(len(set(row)) < len(row) for row in rows):
        return False
    return len(set(map(kind_of, names))) == 1 and (len(set(map(len, rows))) > 1 or names == firsts)
