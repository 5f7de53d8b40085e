"""An xlsx workbook's one sheet as comma-separated text, so that it is read as any table is."""

import io
import re
import warnings
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ...errors import InputError
from .limits import MAX_BYTES, MAX_CELLS

_MERGED_ROWS = re.compile(rb'mergeCell ref="([A-Z]+(\d+):[A-Z]+(?!\2")\d+)"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_NEEDS_QUOTES = re.compile(r'[,"\n#]|^(?:%|//)')
_LAST_ROW = 2**20


def is_workbook(data: bytearray) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_as_csv(data: bytearray) -> str:
    """Line i of the text is row i of the sheet."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            has_formulas = _inspect_parts(data)
            sheets = _filled_sheets(data, computed=True)
            written = _filled_sheets(data, computed=False) if has_formulas else sheets
    except (InputError, MemoryError):
        raise
    # openpyxl has no error of its own: damage shows as whatever its parts raise.
    except Exception as error:
        raise InputError(f"the workbook is damaged or cut off ({error})") from None
    if len(written) > 1:
        raise InputError(
            f"the workbook has several sheets with data ({', '.join(written)}); "
            "save the one with the graph by itself"
        )
    for title, rows in written.items():
        _require_results(rows, sheets.get(title, [[] for _ in rows]))
    rows = next(iter(sheets.values()), [])
    margin = min((next(i for i, c in enumerate(row) if c) for row in rows if any(row)), default=0)
    return "".join(",".join(map(_quoted, row[margin:])) + "\n" for row in rows)


def _inspect_parts(data: bytearray) -> bool:
    """Refuse what would be too large or misread. True if there are formulas."""
    import zipfile

    has_formulas = False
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
            if "worksheets/" in part.filename:
                if merged := _MERGED_ROWS.search(content):
                    raise InputError(
                        f"the cells {merged[1].decode()} are merged; give each row its own value",
                        line=int(merged[2]),
                    )
                has_formulas |= bool(_FORMULA.search(content))
    return has_formulas


def _filled_sheets(data: bytearray, computed: bool) -> dict[str, list[list[str]]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
    sheets = {sheet.title: list(_rows(sheet)) for sheet in book.worksheets}
    return {title: rows for title, rows in sheets.items() if any(map(any, rows))}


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
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else re.sub(r"\s*[\r\n]\s*", " ", str(value).strip())


def _quoted(cell: str) -> str:
    is_comment = cell.startswith(("# ", "% "))
    return (
        '"' + cell.replace('"', '""') + '"'
        if _NEEDS_QUOTES.search(cell) and not is_comment
        else cell
    )
