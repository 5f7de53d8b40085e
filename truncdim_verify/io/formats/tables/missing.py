"""Cells that may stand for no vertex: markers of a missing value, blanks, and a root's parent."""

import re

from ....errors import InputError
from ..headings import POINTER, are_peers
from ..names import MISSING, is_number, kind_of, refuse_cell_errors
from .table import SAMPLE, Ends

_FILL_VALUE = re.compile(r"-(?:9+8?|[1-9]\d\d+)(?:\.0+)?")
_NO_PARENT = re.compile(r"(?:0|-\d+|9{4,})(?:\.0+)?|[?.]|--")


def refuse_markers(ends: Ends) -> None:
    """`NA` is a vertex only where it starts a row, among names that are not numbered."""
    null = ends.options.null
    if null != "":
        refuse_cell_errors(ends.non_words, ends.line_of)
    markers = ends.names.keys() & (MISSING | {"-1", "-1.0", "-"})
    for marker in sorted(markers if null is None else ()):
        others = (name for name in ends.non_digits[:SAMPLE] if name not in markers)
        are_numbered = len(ends.names) > len(markers) and all("0" in kind_of(n) for n in others)
        if marker not in ends.firsts or (marker in MISSING and are_numbered):
            raise _null_question(ends, marker)
        if marker in MISSING:
            _remark_on(ends, marker)


def doubt_blanks(ends: Ends) -> None:
    """People leave a cell blank to mean the one above it. A root's blank parent means none."""
    column, other = ends.firsts, ends.seconds
    if ends.is_parent_table and ends.table.columns[1] < ends.table.columns[0]:
        column, other = other, column
        if set(column) <= {"", ends.options.null, *other}:
            return
    if column[0] and "" in column and other[at := column.index("")]:
        cause = "the blank cell may mean the name above it, or no vertex; fill it in"
        raise ends.doubt(ends.table.lines[at], cause)


def doubt_outlet(ends: Ends) -> None:
    """Where each row points at another, a value such as 0 that has no row may mean 'none'."""
    (key, pointer), children, parents = ends.headings, ends.firsts, ends.seconds
    if POINTER.fullmatch(key) and not POINTER.fullmatch(pointer):
        key, pointer, children, parents = pointer, key, parents, children
    points = bool(POINTER.fullmatch(pointer)) or ends.is_parent_table
    if ends.options.null is not None:
        return
    # Negative numbers may be names, where there are several.
    negatives = [name for name in ends.non_words if name[0] == "-"]
    suspects = {*parents} if points else {"0", "0.0", *negatives * (len(negatives) == 1)}
    for marker in sorted(filter(_NO_PARENT.fullmatch, ends.names.keys() & suspects)):
        if marker in children:
            continue
        has_row_each, rowless = len(set(children)) == len(children), {*parents} - {*children}
        joins = has_row_each and parents.count(marker) > 1
        is_root = joins or (has_row_each and len(children) > 1 and rowless == {marker})
        is_keyed = is_root and not are_peers(key, pointer)
        if (points and (joins or is_number(marker))) or is_keyed or _FILL_VALUE.fullmatch(marker):
            raise _null_question(ends, marker)
        if is_root:
            _remark_on(ends, marker)


def _remark_on(ends: Ends, name: str) -> None:
    ends.table.remarks.append(
        f"{name!r} is read as a vertex; if it means 'none', use --null={name}"
    )


def _null_question(ends: Ends, name: str) -> InputError:
    cause = f"{name!r} may be a vertex or mean 'no neighbour'"
    advice = f"use --null={name} for the latter, or --null= for the former"
    return InputError(f"{cause}; {advice}", line=ends.line_of(name))
