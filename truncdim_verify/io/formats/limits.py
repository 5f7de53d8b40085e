"""Limits on input, well above real use, so that a wrong file is refused and not attempted."""

from ...errors import InputError

MAX_BYTES = 256 * 2**20
MAX_VERTICES = 5_000_000
MAX_CELLS = 20_000_000
MAX_NESTING = 200
MAX_RANGES = 1_000


def parse_count(text: str, what: str, line: int | None = None) -> int:
    if not (text.isdigit() and text.isascii() and len(text) <= 18):
        raise InputError(f"{what} must be a whole number, not {text[:40]!r}", line=line)
    return int(text)


def check_nesting(depth: int, line: int | None = None) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"the parts are nested deeper than {MAX_NESTING}", line=line)


def check_order(order: int, line: int | None = None) -> int:
    if order > MAX_VERTICES:
        raise InputError(
            f"{order:,} vertices are more than the limit of {MAX_VERTICES:,}", line=line
        )
    return order
