"""The frame of a certificate of theorems: a heading, a line for each, and an end."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from .rule_reader import RejectedError, require

MAX_BYTES = 128 * 2**20

Checked = TypeVar("Checked")


def unique_keys(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a key given twice, a person and this program might read different claims."""
    require(len(dict(members)) == len(members), "a key is given twice")
    return dict(members)


def check_each(
    data: bytes, name: str, versions: list[int], check_one: Callable[[Any, int], Checked]
) -> list[Checked]:
    """`check_one` gets each theorem with the file's version."""
    require(len(data) <= MAX_BYTES, f"larger than the limit of {MAX_BYTES >> 20} MB")
    lines = [(at, line) for at, line in enumerate(data.split(b"\n"), 1) if line.strip()]
    require(len(lines) >= 3, "cut off, or there is no theorem")
    checked = []
    for at, line in lines:
        try:
            record = json.loads(line.decode("utf-8-sig"), object_pairs_hook=unique_keys)
            if at == lines[0][0]:
                is_heading = record in [{"format": name, "version": known} for known in versions]
                require(is_heading and type(record["version"]) is int, "not a theorem certificate")
                version = record["version"]
            elif at == lines[-1][0]:
                require(record == ["end"], "cut off before the end")
            else:
                checked.append(check_one(record, version))
        except RejectedError as error:
            raise RejectedError(f"line {at}: {error}") from None
        except (
            ValueError,
            TypeError,
            AttributeError,
            LookupError,
            SyntaxError,
            ZeroDivisionError,
        ) as error:
            raise RejectedError(f"line {at}: malformed: {error}") from None
        except (MemoryError, RecursionError):
            raise RejectedError(f"line {at}: too large for the memory there is") from None
    return checked
