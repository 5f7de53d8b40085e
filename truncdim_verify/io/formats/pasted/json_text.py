"""JSON documents, with numbers kept as they are spelled."""

import json
import re
from collections.abc import Iterator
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
        keys = [key for key, _ in pairs]
        repeated = next(
            key for key, first in zip(keys, [*members, None], strict=False) if key != first
        )
        raise InputError(f"a JSON object has the key {repeated!r} twice")
    return members
