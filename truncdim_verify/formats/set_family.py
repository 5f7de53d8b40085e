"""A family of sets, one a line: `1 2 3`, `a, b`, or `S1 = {1, 2}`; or a JSON list of lists."""

import json
import os
import re

from ..errors import InputError
from .source import Source, naming_errors, read_source

Numbered = list[tuple[int, list[str]]]

_LABEL = re.compile(r'[^\s,;:="{}\[\]()]+\s*[:=]\s*')
_BRACKETED = re.compile(r"(?:\{(.*)\}|\[(.*)\]|\((.*)\))[,;]?")
_ELEMENT = re.compile(r"""[\s,;]*+(?:"([^"]+)"|'([^']+)'|([\w+.-]+))(?:(?=[\s,;])[\s,;]*|$)""")
_WHOLE = re.compile(r"\+?0*([0-9]+)(?:\.0*)?")


def load_sets(path: str | os.PathLike[str], header: bool | None = None) -> list[list[str]]:
    source = read_source(path)
    with naming_errors(source.name):
        rows = _from_json(source) or _from_lines(source, header)
        if not rows:
            raise InputError("there is no set in it", line=1)
        _refuse_lookalikes(rows)
        return [names for _, names in rows]


def _from_json(source: Source) -> Numbered | None:
    if not re.match(r"\s*\[\s*\[", source.text):
        return None
    try:
        family = json.loads(source.text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"the JSON is malformed: {error}", line=getattr(error, "lineno", 1)
        ) from None
    for position, names in enumerate(family, 1):
        if not (names and isinstance(names, list) and all(isinstance(x, str) for x in names)):
            raise InputError(f"entry {position} is not a list of names or numbers", line=1)
    return [(1, names) for names in family]


def _from_lines(source: Source, header: bool | None) -> Numbered:
    lines = [(at, line) for at, line in source.lines() if not line.startswith(("#", "%", "//"))]
    for number, line in lines:
        if re.fullmatch(r"p\s+[a-z]+\s+\d+\s+\d+", line):
            cause = "a 'p' line belongs to another format; write one set a line"
            raise InputError(cause, line=number)
    rows = [(at, _elements(line, at)) for at, line in lines[bool(header) :] if line.strip(",; \t")]
    if header is None and len(rows) > 2 and not re.search(r"[:={\[(]", lines[0][1]):
        _refuse_heading(rows)
    return rows


def _elements(line: str, number: int) -> list[str]:
    text = re.sub(r"\s#\s.*", "", line).strip()
    if label := _LABEL.match(text):
        text = text[label.end() :]
    if inner := _BRACKETED.fullmatch(text):
        text = "".join(inner.groups("")).strip()
    names, position = [], 0
    while position < len(text):
        if not (element := _ELEMENT.match(text, position)):
            cause = f"expected the elements of one set, not {text[position:][:40]!r}"
            raise InputError(cause, line=number)
        names.append("".join(element.groups("")))
        position = element.end()
    if not names:
        raise InputError("this set is empty", line=number)
    return names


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
