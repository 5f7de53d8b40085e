"""Tables in which each row points at another: a parent, or the next reach of a river."""

import re

from .cells import Table, has_row_numbers, is_number
from .ends import Ends
from .header import PARENT, WEIGHT_NAME, end_columns, is_default_header, named_ends, plain

_POINTER = re.compile(
    r"parent\w*|pid|next\w*|\w*down\w*|d[sn](?:link|hydro|id|seg|reach)\w*|to(?:comid|seg|reach)\w*"
    r"|(?:flows?|drains?|reports)(?:in)?to\w*|manager\w*|boss\w*|supervisor\w*|receiver\w*"
    r"|pred(?:ecessor)?(?:id)?|successor\w*|father\w*|ancestor\w*|upstream\w*"
)
_KEY = re.compile(r"\w*(?:id|key|no|code|index|number)|reach|segment")
_FILL_VALUE = re.compile(r"-(?:9+8?|[1-9]\d\d+)(?:\.0+)?")
_OUTLET_NUMBER = re.compile(r"(?:0|-\d+|9{4,})(?:\.0+)?")
_OUTLET_WORD = re.compile(r"outlet|out|sea|ocean|sink|mouth|end|terminal|\?|\.|--", re.IGNORECASE)


def choose_ends(table: Table, header: list[str], line: int) -> tuple[int, int]:
    """The child is the column whose values the parents are, whatever it is called."""
    names = [plain(cell) for cell in header]
    parents = [at for at, name in enumerate(names) if re.fullmatch(PARENT, name)]
    named = named_ends(header)
    if len(parents) == 1 and len(header) > 2 and all(pair[1] == parents[0] for pair in named):
        child = _child_column(table, names, parents[0], [pair[0] for pair in named])
        if child is not None:
            table.remarks.append(
                f"the parents are read as values of {header[child] or 'column 1'!r}"
            )
            return child, parents[0]
    # pandas and R call unnamed columns 0, 1 or V1, V2, and put their row numbers first.
    is_pair = len(header) == 3 and not named and "weight" not in names
    is_unnamed = len(header) in (3, 4) and is_default_header(header[1:])
    if not header[0] and (is_unnamed or (is_pair and has_row_numbers(table.rows))):
        return 1, 2
    if is_default_header(header) and len(header) == 3:
        return 0, 1
    return end_columns(header, line)


def _child_column(table: Table, names: list[str], parent: int, named: list[int]) -> int | None:
    """None leaves the choice to the header."""

    def column(at: int) -> list[str]:
        return [row[at] if at < len(row) else "" for row in table.rows]

    parents = set(column(parent)) - {""}
    shared = {}
    for at, name in enumerate(names):
        values = set(column(at)) - {""}
        is_key = len(values) == len(table.rows) and not WEIGHT_NAME.fullmatch(name)
        if at != parent and (is_key or at in named):
            shared[at] = len(parents & values)
    best = [at for at, count in shared.items() if count == max(shared.values()) > 0]
    if len(named) == 1 and named[0] in best:
        return None
    # Depths and row numbers can take the same values by chance.
    keys = [at for at in best if at in named or _KEY.fullmatch(names[at])]
    if len(named) == 1:
        is_other_kind = all(map(is_number, parents)) != all(map(is_number, column(named[0])))
        if shared[named[0]] or (names[named[0]].startswith("child") and not is_other_kind):
            return None
        keys = keys or best * is_other_kind
    elif not keys and len(best) == 1 and shared[best[0]] >= len(parents) - 1 > 0:
        keys = best
    return keys[0] if len(keys) == 1 else None


def doubt_outlet(ends: Ends) -> None:
    """A value such as 0 or -9999 that means 'none' would join the trees that end in it."""
    header = [plain(ends.heading(side)) for side in (0, 1)]
    children, parents = ends.firsts, ends.seconds
    if _POINTER.fullmatch(header[0]) and not _POINTER.fullmatch(header[1]):
        header, children, parents = header[::-1], parents, children
    points = bool(_POINTER.fullmatch(header[1])) or ends.is_parent_table
    if ends.options.null is not None:
        return
    if points:
        markers = sorted(set(parents).difference(children) & ends.names.keys())
    else:
        markers = [name for name in ends.non_digits if name[0] == "-"][:2]
        markers = markers * (len(markers) == 1) + ["0"] * ("0" in ends.names)
    for marker in markers:
        is_word = bool(_OUTLET_WORD.fullmatch(marker))
        if not (is_word or _OUTLET_NUMBER.fullmatch(marker)) or marker in children:
            continue
        joins = parents.count(marker) > 1 and len(set(children)) == len(children)
        has_key = bool(_KEY.fullmatch(header[0])) and not named_ends(header)
        has_key = has_key and not _KEY.fullmatch(header[1])
        is_plain = not points and not _FILL_VALUE.fullmatch(marker) and not (joins and has_key)
        if not is_plain and (joins or not is_word):
            raise ends.error(marker, null_question(marker))
        if joins:
            ends.remark(f"{marker!r} is read as a vertex; if it means 'none', use --null={marker}")


def null_question(value: str) -> str:
    return (
        f"{value!r} may be a vertex or mean 'no neighbour'; "
        f"use --null={value} for the latter, or --null= for the former"
    )
