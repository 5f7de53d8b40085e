"""JSON documents, with numbers kept as they are spelled."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ....errors import InputError
from ..source import Source

_CONTENT = re.compile(r"\S")


class Number(str):
    """A JSON number, as text."""


def documents(source: Source) -> Iterator[tuple[int, Any]]:
    """Each JSON value in the file, with the line on which it starts."""
    decoder = json.JSONDecoder(parse_int=Number, parse_float=Number, object_pairs_hook=_object)
    line, start, end = 1, 0, 0
    while content := _CONTENT.search(source.text, end):
        line += source.text.count("\n", start, content.start())
        start = content.start()
        try:
            value, end = decoder.raw_decode(source.text, start)
        except json.JSONDecodeError as error:
            cause = f"the JSON is malformed or cut off: {error.msg}"
            raise InputError(cause, line=error.lineno) from None
        except RecursionError:
            raise InputError("the JSON is nested too deeply", line=line) from None
        yield line, value


def as_name(value: Any) -> str | None:
    """The name that a value stands for. networkx writes a tuple as a list."""
    if isinstance(value, list | tuple):
        parts = [as_name(part) for part in value if not isinstance(part, list)]
        if None in parts or len(parts) < len(value):
            return None
        return f"({', '.join(map(str, parts))})"
    # Half a surrogate pair is legal in JSON, but cannot be printed.
    return value.encode("utf-8", "backslashreplace").decode() if isinstance(value, str) else None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"a JSON object has the key {repeated!r} twice")
    return members


def flat_lists(source: Source, noun: str) -> Iterator[tuple[int, list[str]]]:
    """The entries of one JSON list, each a list of names, with their lines."""
    values = [value for _, value in documents(source)]
    if len(values) > 1 or not all(isinstance(value, list) for value in values):
        raise InputError(f"expected one JSON list of {noun}s", line=1)
    brackets = re.finditer(r'"(?:[^"\\]|\\.)*+"|(\[)', source.text)
    starts = pairwise([0, *[match.start() for match in brackets if match[1]][1:]])
    line = 1
    for position, entry in enumerate(values[0] if values else [], 1):
        line += source.text.count("\n", *next(starts)) if isinstance(entry, list) else 0
        if not (isinstance(entry, list) and entry and all(isinstance(x, str) for x in entry)):
            raise InputError(f"entry {position} is not a {noun} of names or numbers", line=line)
        yield line, [as_name(name) or "" for name in entry]
