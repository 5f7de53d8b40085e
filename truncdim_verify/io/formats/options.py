"""What a user can say about a file to settle how it is read."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError

Wanted = Sequence[str | int] | None
"""The columns that the user asks for, by name or by position from 1."""
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    columns: Wanted = None
    null: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if isinstance(self.columns, str):
            object.__setattr__(self, "columns", self.columns.split(","))
        if self.columns is not None and len(self.columns) != 2:
            raise InputError("--columns takes two names or positions, as in --columns from,to")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError("--delimiter takes one character, or the word tab or space")

    @property
    def separator(self) -> str | None:
        return self.delimiter and _DELIMITER_NAMES.get(self.delimiter, self.delimiter)

    @property
    def describes_table(self) -> bool:
        return (self.columns, self.null, self.header, self.delimiter) != (None,) * 4
