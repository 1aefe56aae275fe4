"""Tables as people save them: CSV, TSV, aligned text and ``.xlsx``.

The caller says how to know its header row. The reader finds the encoding, the separator and the
sheet, and gives every cell as trimmed text, in rows that keep their numbers for messages.

>>> table = parse_table("Group 12\\n\\nRun;Head, mm\\n1;17,5\\n", lambda cells: "Run" in cells)
>>> table.header.cells, table.rows[0].number, number(table.rows[0][1])
(('Run', 'Head, mm'), 4, 17.5)
"""

import codecs
import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from hydrolib.errors import UserError

MAX_BYTES = 10_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 2_000
_MAX_UNPACKED = 10 * MAX_BYTES
_HEADER_WITHIN = 100

# A comma is also a decimal mark and a part of names, so the rarer marks are tried first.
_MARKS = ("\t", ";", "|", ",")
_GAPS = (r"\s{2,}|\t", r"\s+")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))

IsHeader: TypeAlias = Callable[[Sequence[str]], object]


class TableError(UserError):
    """A file cannot be read as a table."""


@dataclass(frozen=True)
class Row:
    """A row's number as an editor or a spreadsheet shows it, and its cells."""

    number: int
    cells: tuple[str, ...]

    def __getitem__(self, column: int | None) -> str:
        """The cell in a column, which is empty if the row is short or the column is ``None``."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """A header and the rows below it. Empty rows are left out.

    ``title`` holds the rows above the header. ``notes`` tell the user of anything that was guessed.
    """

    name: str
    header: Row
    rows: tuple[Row, ...]
    title: tuple[Row, ...] = ()
    notes: tuple[str, ...] = ()

    def column(self, *headings: str) -> int | None:
        """The column of the first of these headings that the table has, compared by ``key``."""
        return find_column(self.header.cells, *headings)


def key(heading: str) -> str:
    """A heading without its letter case, spaces and punctuation.

    >>> key("E-mail  Address:")
    'emailaddress'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).casefold()))


def find_column(cells: Sequence[str], *headings: str) -> int | None:
    """The place among ``cells`` of the first of these headings that is there."""
    keys = [key(cell) for cell in cells]
    return next((keys.index(key(heading)) for heading in headings if key(heading) in keys), None)


def number(text: str) -> float:
    """A finite number with a decimal point or comma, and perhaps spaces between its thousands.

    >>> number("−1 234,5"), number("1,234.5"), number("1.5e3")
    (-1234.5, 1234.5, 1500.0)
    """
    plain = unicodedata.normalize("NFC", text).strip().replace("−", "-").replace("–", "-")
    if grouped := re.fullmatch(r"[+-]?\d{1,3}([\s'’])\d{3}(\1\d{3})*([.,]\d+)?", plain) or (
        re.fullmatch(r"[+-]?\d{1,3}([.,])\d{3}(\1\d{3})*(?!\1)[.,]\d+", plain)
    ):
        plain = plain.replace(grouped[1], "")
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,2})?", plain[:100], re.ASCII):
        raise ValueError(f"{text!r} is not a number")
    return float(plain.replace(",", "."))


def read_table(
    path: Path, is_header: IsHeader, *, wanted: str = "", encoding: str | None = None
) -> Table:
    """The table in a file, under the first row whose cells ``is_header`` accepts.

    ``wanted`` describes that row for the message if there is none, as in "the columns id and name".
    """
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise TableError(f"{path.name} is over the limit of {MAX_BYTES // 10**6} MB for a table.")
    if content.startswith(b"PK\x03\x04"):
        return _first_table(_sheets(content, path.name), is_header, path.name, wanted)
    text, notes = _decoded(content, path.name, encoding)
    return replace(parse_table(text, is_header, name=path.name, wanted=wanted), notes=notes)


def parse_table(
    text: str, is_header: IsHeader, *, name: str = "the table", wanted: str = ""
) -> Table:
    """As ``read_table``, for a table that is typed as text."""
    text = re.sub(r"\r+\n|\r", "\n", text)
    if len(text) > MAX_BYTES or text.count("\n") > MAX_ROWS:
        raise _too_large(name)
    return _first_table(_splittings(text, is_header, name), is_header, name, wanted)


def _first_table(
    readings: Iterable[list[Row]], is_header: IsHeader, name: str, wanted: str
) -> Table:
    first = None
    for rows in readings:
        first = first or next(iter(rows), None)
        for index, row in enumerate(rows[:_HEADER_WITHIN]):
            if is_header(row.cells):
                return Table(name, row, tuple(rows[index + 1 :]), tuple(rows[:index]))
    if first is None:
        raise TableError(f"{name} is empty.")
    start = ", ".join(filter(None, first.cells))[:80]
    needed = f" with {wanted}" if wanted else ""
    raise TableError(f"{name} has no header row{needed}. Its row {first.number} reads {start!r}.")


def _too_large(name: str) -> TableError:
    return TableError(f"{name} is over the limit of {MAX_ROWS} rows or {MAX_COLUMNS} columns.")


def _decoded(content: bytes, name: str, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    marked = next(
        (code for mark, code in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), ""
    )
    if content.startswith((b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise TableError(f"{name} is an old .xls, a PDF or encrypted. Save it as .xlsx or CSV.")
    if not marked and b"\0" in content:
        if (
            b"\n\0" not in content
            and b"\0\n" not in content
            and 4 * content.count(0) < len(content)
        ):
            raise _stray_byte(content, content.index(0), name)
        marked = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        return content.decode(marked or encoding or "utf-8"), ()
    except LookupError:
        raise TableError(
            f"{encoding!r} is not an encoding. Try cp1250, cp1251 or cp1252."
        ) from None
    except UnicodeDecodeError as error:
        if marked or encoding:
            raise TableError(f"{name} is not {marked or encoding} text. Save it as CSV.") from None
        # Text in a code page is almost never valid UTF-8, so this is UTF-8 with a flaw.
        letters = re.sub(r"[\x00-\x7f]", "", content.decode(errors="replace"))
        if 3 * letters.count("\ufffd") < len(letters):
            raise _stray_byte(content, error.start, name) from None
    page = _code_page(content)
    text = content.decode(page, errors="replace")
    sample = max(re.findall(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:100_000]), key=len, default="")
    return text, (
        f"{name} does not state its encoding and was read as {page}, which gives {sample!r}. "
        "If that is wrong, save it as UTF-8 or name the encoding.",
    )


def _stray_byte(content: bytes, place: int, name: str) -> TableError:
    row = 1 + content.count(b"\n", 0, place)
    return TableError(f"{name}, row {row}: a byte there is not text. Retype the row, and save.")


def _code_page(content: bytes) -> str:
    """Cyrillic fills whole words with high bytes, where Latin scripts have one here and there."""
    cyrillic = len(
        re.findall(rb"(?<![A-Za-z])[\xc0-\xff\xa5\xaa\xaf\xb2-\xb4\xba\xbf]{2,}", content)
    )
    latin = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", content))
    if cyrillic > latin or (b"\xb9" in content and not latin):
        return "cp1251"
    # Inside a word these bytes are Polish, Czech and Slovak letters, and in cp1252 mere signs.
    central = re.search(
        rb"[A-Za-z][\x9c\x9d\x9f\xb3\xb9\xbe\xbf][a-z\xe0-\xff]|[\x8c\x8f\xa3\xaf][a-z]", content
    )
    return "cp1250" if central else "cp1252"


def _splittings(text: str, is_header: IsHeader, name: str) -> Iterator[list[Row]]:
    """The rows by each separator in turn, the likeliest first."""
    lines = re.sub(r'"[^"\n]*"', '""', text[:100_000]).split("\n")
    counts = {mark: sum(mark in line.strip() for line in lines) for mark in _MARKS}
    common = [mark for mark in _MARKS if 2 * counts[mark] > max(counts.values())]
    for mark in [*common, *(mark for mark in _MARKS if counts[mark] and mark not in common)]:
        rows = _rows(_records(text, mark, name), name)
        if any(is_header(row.cells) for row in rows[:_HEADER_WITHIN]):
            _check_quotes(text, mark, rows, name)
        yield rows
    for gap in _GAPS:
        split = (re.split(gap, line.strip(), maxsplit=MAX_COLUMNS) for line in text.split("\n"))
        yield _rows(enumerate(split, start=1), name)


def _records(text: str, mark: str, name: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise TableError(
            f"{name}, row {line}: a cell never ends. Look for a stray quote."
        ) from None


def _check_quotes(text: str, mark: str, rows: list[Row], name: str) -> None:
    """An unclosed quotation mark would swallow the rows below it."""
    lines = text.split("\n")
    for row, end in zip(rows, [*(row.number - 1 for row in rows[1:]), len(lines)], strict=True):
        record = "\n".join(lines[row.number - 1 : end]).strip()
        if "\n" in record and any("\n" in cell for cell in row.cells):
            try:
                list(csv.reader(io.StringIO(record), delimiter=mark, strict=True))
            except csv.Error:
                raise TableError(f"{name}, row {row.number}: a quote is not closed.") from None


def _rows(records: Iterable[tuple[int, Sequence[str]]], name: str) -> list[Row]:
    rows = []
    for line, cells in records:
        if len(cells) > MAX_COLUMNS and any(cells[MAX_COLUMNS:]):
            raise _too_large(name)
        trimmed = tuple(map(_trimmed, cells[:MAX_COLUMNS]))
        if any(trimmed):
            if line > MAX_ROWS:
                raise _too_large(name)
            rows.append(Row(line, trimmed))
    return rows


def _trimmed(cell: str) -> str:
    cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).replace("\xa0", " ").strip()
    # Exports write ="007" to stop a spreadsheet from dropping the zeros.
    return cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else cell


def _sheets(content: bytes, name: str) -> Iterator[list[Row]]:
    import openpyxl  # It takes a third of a second, which a CSV file need not pay.

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED:
                raise TableError(f"{name} unpacks to over {_MAX_UNPACKED // 10**6} MB, the limit.")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            sheets = [
                _rows(enumerate(_sheet_cells(sheet, formulas[sheet.title], name), start=1), name)
                for sheet in values.worksheets
                if sheet.sheet_state == "visible"
            ]
    except TableError:
        raise
    except Exception as error:  # openpyxl lets its parsers' errors through, of many classes.
        raise TableError(f"{name} is not a readable workbook. Save it as .xlsx or CSV.") from error
    yield from sheets


def _sheet_cells(values: Any, formulas: Any, name: str) -> Iterator[list[str]]:
    # Some programs write a wrong size into the sheet, which would cut rows off.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for count, (cells, written) in enumerate(zip(values.rows, formulas.values, strict=True)):
        if count > 2**20:
            raise _too_large(name)
        yield [_cell_text(cell, formula) for cell, formula in zip(cells, written, strict=True)]


def _cell_text(cell: Any, formula: object) -> str:
    value = cell.value
    if value is None:
        # A formula that was never computed must not pass for an empty cell.
        return "" if formula is None or cell.data_type == "str" else str(formula)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    zeros = len(cell.number_format) if set(cell.number_format) == {"0"} else 0
    return str(int(value)).zfill(zeros) if value == int(value) else f"{value:.15g}"
