"""From a path to text: the one place that decompresses, decodes and evens out line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import PurePath
from typing import IO, Any

from ...errors import InputError
from .files import mark_input
from .foreign import UnreadFormatError, refuse_foreign_bytes
from .limits import MAX_BYTES
from .names import CELL_ERROR
from .workbook import is_workbook, sheet_as_csv

Wanted = Sequence[str | int] | None
"""The columns that the user asks for, by name or by position from 1."""
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
COMMENT_STARTS = ("#", "%", "//", "```")
_OPENING_LINES = 50
_COMPRESSIONS: tuple[tuple[re.Pattern[bytes], Any], ...] = (
    (re.compile(rb"\x1f\x8b"), gzip),
    (re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"), bz2),
    (re.compile(rb"\xfd7zXZ\x00"), lzma),
)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w.-]{1,40})["']""")
_BINARY = re.compile(r"[\x00-\x06]")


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


@dataclass(frozen=True)
class Source:
    name: str
    suffix: str
    """The extension in lower case, under any compression's."""
    text: str
    is_sheet: bool = False
    """The text is a workbook's sheet, as comma-separated values."""
    remarks: tuple[str, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)

    @cached_property
    def opening(self) -> list[str]:
        """The first lines that are neither blank nor comments, to tell a format by."""
        return [line for _, line in islice(self.content(), _OPENING_LINES)]

    def content(self) -> Iterator[tuple[int, str]]:
        """The lines that are neither blank nor comments."""
        for number, line in self.lines():
            if not line.startswith(COMMENT_STARTS) or CELL_ERROR.match(line):
                yield number, line

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, stripped, with their numbers."""
        number, position = 1, 0
        for match in re.finditer(r"\S[^\n]*", self.text):
            number += self.text.count("\n", position, match.start())
            position = match.start()
            yield number, match[0].rstrip()

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1


def source_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


@contextmanager
def naming_errors(name: str, line: int | None = None) -> Iterator[None]:
    """Put the file's name, and a line, on the input errors raised inside."""
    try:
        yield
    except InputError as error:
        error.source, error.line = error.source or name, error.line or line
        raise
    except MemoryError:
        raise InputError("too large for the memory there is", source=name) from None


def read_source(path: str | os.PathLike[str], sheet: str | None = None) -> Source:
    name = source_name(path)
    with naming_errors(name):
        data = _read_bytes(path)
        if is_workbook(data):
            text, remarks = sheet_as_csv(data, sheet)
            return Source(name, ".xlsx", text, is_sheet=True, remarks=remarks)
        refuse_foreign_bytes(data)
        if sheet is not None:
            raise InputError("--sheet is for xlsx workbooks, and this is not one")
        text = decode(data)
    suffixes = [s for s in PurePath(name.lower()).suffixes if s not in (".gz", ".bz2", ".xz")]
    return Source(name, suffixes[-1] if suffixes else "", text)


def _read_bytes(path: str | os.PathLike[str]) -> bytearray:
    mark_input(path)
    try:
        if os.fspath(path) == "-":
            data = _read_limited(sys.stdin.buffer)
        else:
            with open(path, "rb") as file:
                data = _read_limited(file)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    for magic, module in _COMPRESSIONS:
        if magic.match(data):
            try:
                with module.open(io.BytesIO(data)) as file:
                    return _read_limited(file)
            except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
                raise InputError(f"the compressed data is damaged or cut off ({error})") from None
    return data


def _read_limited(file: IO[bytes]) -> bytearray:
    data = bytearray()
    while chunk := file.read(2**20):
        data += chunk
        if len(data) > MAX_BYTES:
            raise InputError(f"larger than the limit of {MAX_BYTES >> 20} MB, uncompressed")
    return data


def decode(data: bytes | bytearray) -> str:
    """UTF-8 unless marked otherwise. Bytes that are not UTF-8 are taken as Windows-1252."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else data.decode("utf-8", "truncdim-windows")
    except (UnicodeError, LookupError):
        raise InputError(f"is marked as {encoding} text, but is not, or is cut off") from None
    if _BINARY.search(text):
        raise UnreadFormatError("is not a text file")
    # Files joined end to end have marks in the middle too.
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _marked_encoding(data: bytes | bytearray) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 > 2 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_ENCODING.match(data)
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith((b"utf", b"us-ascii")):
        return declared[1].decode()
    return None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("truncdim-windows", _as_windows_1252)
