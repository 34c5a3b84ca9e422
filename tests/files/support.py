"""Small files made in memory, and short ways to say how they must be read."""

import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import pytest
import xlwt

import antline

HEADER = ["Task", "Time", "Predecessors"]
ROWS = [[1, 5, None], [2, 7.5, 1], [3, 4, 1], [4, 9, "2; 3"]]
TABLE = [HEADER, *ROWS]
LINE = {"1": (5, []), "2": (7.5, ["1"]), "3": (4, ["1"]), "4": (9, ["2", "3"])}


def inspect(source, **choices):
    return antline.inspect(source.encode() if isinstance(source, str) else source, **choices)


def shape(problem):
    return {task.id: (task.time, sorted(task.predecessors)) for task in problem.tasks}


def line(source, **choices):
    """The times and predecessors of a file that must leave no doubt."""
    reading = inspect(source, **choices)
    assert reading.warnings == (), reading.warnings
    return shape(reading.problem)


def warned(source, words, **choices):
    reading = inspect(source, **choices)
    assert any(words in warning for warning in reading.warnings), reading.warnings
    return shape(reading.problem)


def refused(source, *words, **choices):
    with pytest.raises(antline.InvalidProblem) as refusal:
        inspect(source, **choices)
    for word in words:
        assert word in str(refusal.value), refusal.value
    return refusal.value.mistakes


def text(rows, separator="\t"):
    def field(cell):
        cell = "" if cell is None else str(cell)
        return f'"{cell}"' if separator in cell or "\n" in cell else cell

    return "".join(separator.join(map(field, row)) + "\r\n" for row in rows)


def xlsx(rows=None, *, hidden=(), merge=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in ({"Line": rows, **sheets} if rows else sheets).items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in content:
            sheet.append(row)
    for cells in merge:
        book.worksheets[0].merge_cells(cells)
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Line")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def ods(rows, more=""):
    """A cell that starts with "<" is the XML of that cell, and `more` that of further rows."""

    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if value.startswith("<"):
            return value
        kind = 'office:value-type="string"'
        return f"<table:table-cell {kind}><text:p>{escape(value)}</text:p></table:table-cell>"

    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{urn}:{name}:1.0"' for name in ("office", "table", "text"))
    calc = quoteattr("urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0")
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{urn}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces} xmlns:calcext={calc}><office:body>"
            f'<office:spreadsheet><table:table table:name="Line">{body}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def zipped(entries):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(data, old, new, entry="xl/worksheets/sheet1.xml"):
    entries = unzipped(data)
    assert old in entries[entry]
    return zipped(entries | {entry: entries[entry].replace(old, new)})
