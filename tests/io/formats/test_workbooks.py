"""Excel workbooks: which sheet is read, and which would be misread."""

import io
import zipfile

import openpyxl
import pytest

from tests.support import spelled
from truncdim_verify import InputError
from truncdim_verify.io.formats import workbook


def xlsx(*sheets, merged=None, hidden=False):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if hidden:
        sheet.sheet_state = "hidden"
    if merged:
        sheet.merge_cells(merged)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_a_sheet_is_a_table(read):
    rows = [["Pipes"], [], [None, "from", "to"], [None, 1.0, "a, b"], [None, "1", "#2"]]
    graph = read(xlsx(rows))
    assert (spelled(graph), graph.graph["format"]) == ("#2-1 1-a, b", "xlsx")


def test_a_sheet_is_chosen_by_name_or_position(read):
    book = xlsx([[1, 2]], [[3, 4]], [["x", "=A9"], ["y"]], merged="A1:A2")
    assert spelled(read(book, sheet="sheet1")) == spelled(read(book, sheet=2)) == "1-2"
    assert spelled(read(book, sheet="Sheet2")) == "3-4"
    for sheet, cause in (None, "--sheet"), (1, "is empty"), (5, "the sheets are Sheet, Sheet1"):
        with pytest.raises(InputError, match=cause):
            read(book, sheet=sheet)
    with pytest.raises(InputError, match="--sheet is for xlsx workbooks"):
        read("1 2\n", sheet=1)


def test_a_hidden_sheet_is_read_only_if_there_is_no_other(read):
    graph = read(xlsx([[1, 2]], [[3, 4]], hidden=True))
    assert spelled(graph) == "1-2" and "hidden" in graph.graph["remarks"][0]
    assert spelled(read(xlsx([[3, 4]], hidden=True))) == "3-4"


def test_workbooks_that_would_be_misread(read):
    edges = [[1, 2], [2, 3]]
    for content, cause in (
        (xlsx(edges, edges), "several sheets"),
        (xlsx([*edges, [3, "=A3+1"]]), "line 3: .*no stored result"),
        (xlsx(edges, merged="A1:A2"), "line 1: .*merged"),
        (xlsx([*edges, ["Total", 2]]), "line 3: .*total"),
        (xlsx(edges)[:-30], "damaged"),
    ):
        with pytest.raises(InputError, match=cause):
            read(content, "book.xlsx")


def test_a_workbook_is_measured_unpacked(read, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_BYTES", 2**20)
    file = io.BytesIO(xlsx([[1, 2]]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", b" " * 2**21)
    with pytest.raises(InputError, match="than the limit of 1 MB"):
        read(file.getvalue())
