"""An xlsx workbook's sheet as comma-separated text, so that it is read as any table is."""

import io
import re
import warnings
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ...errors import InputError
from .limits import MAX_BYTES, MAX_CELLS

_MERGED_ROWS = re.compile(rb'mergeCell ref="([A-Z]+(\d+):[A-Z]+(?!\2")\d+)"')
_NEEDS_QUOTES = re.compile(r'[,"\n#]|^(?:%|//)')
_LAST_ROW = 2**20


def is_workbook(data: bytearray) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_as_csv(data: bytearray, wanted: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, whose line i is row i of the sheet, and any remark on the choice of sheet."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            merged = _inspect_parts(data)
            sheets = _sheets(data, computed=False)
            sheet, rows = _choose(sheets, wanted)
            if any(cell.startswith("=") for row in rows for cell in row):
                computed = _sheets(data, computed=True)[sheets.index(sheet)]
                formulas, rows = rows, list(_rows(computed))
                _require_results(formulas, rows)
            # openpyxl tells of merged cells only if it loads the whole workbook.
            cells = merged.get(sheet._worksheet_path)
    except (InputError, MemoryError):
        raise
    # openpyxl has no error of its own: damage shows as whatever its parts raise.
    except Exception as error:
        raise InputError(f"the workbook is damaged or cut off ({error})") from None
    if cells:
        cause = f"the cells {cells[1].decode()} are merged; give each row its own value"
        raise InputError(cause, line=int(cells[2]))
    margin = min((next(i for i, c in enumerate(row) if c) for row in rows if any(row)), default=0)
    text = "".join(",".join(map(_quoted, row[margin:])) + "\n" for row in rows)
    has_hidden = wanted != sheet.title and any(s.sheet_state != "visible" for s in sheets)
    return text, (f"the sheet {sheet.title!r} is read; the workbook has hidden ones",) * has_hidden


def _choose(sheets: list[Any], wanted: str | None) -> tuple[Any, list[list[str]]]:
    """The sheet that is asked for, or else the only one with data. Hidden ones come last."""
    if wanted is not None:
        # Spreadsheets do not tell names apart by letter case. A name wins over a position.
        named = {str(position): sheet for position, sheet in enumerate(sheets, 1)}
        named |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
        if (sheet := named.get(wanted.strip().casefold())) is None:
            raise InputError(f"there is no sheet {wanted!r}; the sheets are {_titles(sheets)}")
        if not any(map(any, rows := list(_rows(sheet)))):
            raise InputError(f"the sheet {sheet.title!r} is empty")
        return sheet, rows
    with_data = [sheet for sheet in sheets if any(map(any, _rows(sheet)))]
    first, *others = [s for s in with_data if s.sheet_state == "visible"] or with_data or sheets[:1]
    if others:
        cause = f"the workbook has several sheets with data ({_titles([first, *others])})"
        raise InputError(f"{cause}; choose one with --sheet")
    return first, list(_rows(first))


def _titles(sheets: list[Any]) -> str:
    return ", ".join(sheet.title for sheet in sheets)


def _inspect_parts(data: bytearray) -> dict[str, re.Match[bytes]]:
    """Refuse what would be too large. The result has each part's first cells that span rows."""
    import zipfile

    merged = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise InputError(f"larger than the limit of {MAX_BYTES >> 20} MB, uncompressed")
        for part in archive.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("the workbook is compressed in a way that xlsx does not allow")
            # Asking for the declared size keeps a part that understates it from unpacking further.
            with archive.open(part) as file:
                content = file.read(part.file_size + 1)
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise InputError("XML entities are not expanded; save the workbook again")
            if cells := _MERGED_ROWS.search(content):
                merged[part.filename] = cells
    return merged


def _sheets(data: bytearray, computed: bool) -> list[Any]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
    return list(book.worksheets)


def _rows(sheet: Any) -> Iterator[list[str]]:
    # Some writers state a size that is too small, which would cut the sheet short.
    sheet.reset_dimensions()
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        if cells > MAX_CELLS or number > _LAST_ROW:
            raise InputError(f"larger than the limit of {MAX_CELLS:,} cells or {_LAST_ROW:,} rows")
        yield list(map(_text, row))


def _require_results(written: list[list[str]], computed: list[list[str]]) -> None:
    """A formula that no spreadsheet has worked out would pass for an empty cell."""
    for number, (formulas, results) in enumerate(zip(written, computed, strict=True), 1):
        for formula, result in zip(formulas, chain(results, [""] * len(formulas)), strict=False):
            if formula and not result and '""' not in formula:
                cause = f"{formula[:40]!r} has no stored result; save the workbook in a spreadsheet"
                raise InputError(cause, line=number)


def _text(value: object) -> str:
    # An array formula is an object that holds its text.
    if type(value).__name__.endswith("Formula"):
        return getattr(value, "text", None) or "="
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else re.sub(r"\s*[\r\n]\s*", " ", str(value).strip())


def _quoted(cell: str) -> str:
    is_comment = cell.startswith(("# ", "% "))
    is_quoted = _NEEDS_QUOTES.search(cell) and not is_comment
    return '"' + cell.replace('"', '""') + '"' if is_quoted else cell
