"""The certificate of bounds over a class. It holds their statements and no more."""

import json
from collections.abc import Collection
from typing import Any

from ..errors import UndecidedError
from .checkers.rule_reader import RejectedError
from .checkers.stored_formats import BOUND

VERSION = 1


def certificate_text(lines: Collection[str]) -> str:
    return "\n".join([json.dumps({"format": BOUND, "version": VERSION}), *lines, '["end"]\n'])


def checked_line(theorem: dict[str, Any]) -> str:
    """Its line of a certificate, once the checker has accepted that."""
    from .checkers.classes.bound_checker import proved_over_a_class

    line = json.dumps(theorem, separators=(",", ":"))
    try:
        proved_over_a_class(certificate_text([line]).encode(), set(), set())
    except RejectedError as error:
        raise UndecidedError(f"the checker does not accept our theorem: {error}") from None
    return line
