"""Which two columns hold the ends of the edges, and whether every row has them."""

from ....errors import InputError
from ..headings import KEY, PARENT, WEIGHT, is_default_header, named_ends, plain
from ..names import is_number
from ..source import Wanted
from .table import SAMPLE, SPACE, Table, filled, has_row_numbers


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
