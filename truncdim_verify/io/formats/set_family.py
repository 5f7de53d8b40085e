"""A family of sets, one a line: `1 2 3`, `a, b`, or `S1 = {1, 2}`; or a JSON list of lists."""

import os
import re
import unicodedata
from collections import Counter

from ...errors import InputError
from .foreign import is_or_library
from .pasted.json_text import flat_lists
from .source import Source, naming_errors, read_source

Numbered = list[tuple[int, list[str]]]

_LABEL = re.compile(r'[^\s,;:="{}\[\]()]+\s*[:=]\s*')
_BRACKETED = re.compile(r"(?:\{(.*)\}|\[(.*)\]|\((.*)\))[,;]?")
_ELEMENT = re.compile(r"""[\s,;]*+(?:"([^"]+)"|'([^']+)'|([\w+.-]+))(?:(?=[\s,;])[\s,;]*|$)""")
_WHOLE = re.compile(r"\+?0*([0-9]+)(?:\.0*)?")


def load_sets(
    path: str | os.PathLike[str], header: bool | None = None, sheet: str | None = None
) -> list[list[str]]:
    source = read_source(path, sheet)
    with naming_errors(source.name):
        is_json = re.match(r"\s*\[\s*\[", source.text)
        rows = list(flat_lists(source, "set")) if is_json else _from_lines(source, header)
        if not rows:
            raise InputError("there is no set in it", line=1)
        _refuse_lookalikes(rows)
        return [names for _, names in rows]


def _from_lines(source: Source, header: bool | None) -> Numbered:
    lines = list(source.content())
    for number, line in lines:
        if re.fullmatch(r"p\s+[a-z]+\s+\d+\s+\d+", line):
            cause = "a 'p' line belongs to another format; write one set a line"
            raise InputError(cause, line=number)
    if header is not False and is_or_library(line for _, line in lines):
        cause = "this is a set-cover file of OR-Library, with costs and a list for each element"
        raise InputError(f"{cause}, which is not read; write one set a line", line=lines[0][0])
    has_commas = any(re.search(r"[,;]\s*[^\s,;]", line.partition(" # ")[0]) for _, line in lines)
    rows = [
        (at, _elements(line, at, has_commas))
        for at, line in lines[bool(header) :]
        if line.strip(",; \t")
    ]
    labels = [label[0].rstrip(" \t:=") for _, line in lines if (label := _LABEL.match(line))]
    if header is not False:
        _refuse_labels_as_elements(rows)
    if header is None and len(labels) == len(rows):
        _refuse_other_definitions(rows, labels)
    elif header is None and len(rows) > 2 and lines[0][1][0] not in "{[(":
        _refuse_heading(rows)
    return rows


def _elements(line: str, number: int, has_commas: bool) -> list[str]:
    text = re.sub(r"\s#\s.*", "", unicodedata.normalize("NFC", line)).strip()
    if label := _LABEL.match(text):
        text = text[label.end() :]
    if inner := _BRACKETED.fullmatch(text):
        text = "".join(inner.groups("")).strip()
    names, position = [], 0
    while position < len(text):
        if not (element := _ELEMENT.match(text, position)):
            cause = f"expected the elements of one set, not {text[position:][:40]!r}"
            raise InputError(cause, line=number)
        if ".." in (element[3] or ""):
            raise InputError("a range is not read; list each element", line=number)
        names.append("".join(element.groups("")))
        position = element.end()
        if has_commas and position < len(text) and element[0].rstrip()[-1] not in ",;":
            cause = "the file has commas, so quote a name with a space, or start a title with #"
            raise InputError(cause, line=number)
    if not names:
        raise InputError("this set is empty", line=number)
    return names


def _refuse_labels_as_elements(rows: Numbered) -> None:
    """As in `S1 1 2`, under a header or not: the first names are unique, and of their own kind."""
    body = rows[len(rows) > 2 :]
    firsts, rest = [names[0] for _, names in body], {x for _, names in body for x in names[1:]}
    kinds = set(map(_kind, firsts))
    is_apart = len(kinds) == 1 and kinds.isdisjoint(["0", *map(_kind, rest)])
    if rest and is_apart and len(set(firsts)) == len(firsts) > 1:
        cause = f"{firsts[0]!r} may be an element or the set's name; put a colon after each name"
        raise InputError(f"{cause}, or use --no-header if all are elements", line=body[0][0])


def _refuse_other_definitions(rows: Numbered, labels: list[str]) -> None:
    """As in `U = {1, 2, 3}` or `k = 2` among `S1`, `S2` and so on."""
    kinds = Counter(map(_kind, labels))
    for (line, _), label in zip(rows, labels, strict=True):
        is_odd = kinds[_kind(label)] == 1 < max(kinds.values())
        if is_odd or label.lower() in ("u", "universe", "elements", "k"):
            cause = f"{label} may not be one of the sets; start its line with # if so"
            raise InputError(f"{cause}, and otherwise use --no-header", line=line)


def _kind(name: str) -> str:
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def _refuse_heading(rows: Numbered) -> None:
    (line, first), rest = rows[0], [names for _, names in rows[1:]]
    elements = {name for names in rest for name in names}
    counts = [str(len(elements)), str(len(rest))]
    if first in (counts, counts[::-1]) or (first == counts[1:] and first[0] not in elements):
        doubt = "the numbers of elements and sets"
    elif all(map(str.isdigit, elements)) and not all(map(_WHOLE.fullmatch, first)):
        doubt = "a title, since the rest are numbers"
    else:
        return
    raise InputError(
        f"this may be a set or {doubt}; say which with --header or --no-header", line=line
    )


def _refuse_lookalikes(rows: Numbered) -> None:
    spellings: dict[str, str] = {}
    for line, names in rows:
        for name in names:
            whole = _WHOLE.fullmatch(name)
            other = spellings.setdefault(whole[1] if whole else " ".join(name.split()), name)
            if other != name:
                cause = f"{other!r} and {name!r} may be one element or two; respell one of them"
                raise InputError(cause, line=line)
        if len(set(names)) < len(names):
            cause = "an element is listed twice; write each set's elements, not a row of a matrix"
            raise InputError(cause, line=line)
