import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrolib import tables
from hydrolib.tables import TableError, number, parse_table, read_table

ROWS = [("id", "name"), ("007", "Олена Їжак"), ("b2", "Шевчук, Ігор")]


def has_id(cells):
    return tables.find_column(cells, "id") is not None


def as_text(rows, separator=",", ending="\r\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending).writerows(rows)
    return text.getvalue()


def cells(table):
    return [table.header.cells, *(row.cells for row in table.rows)]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "list.csv").write_bytes(content)
        return read_table(tmp_path / "list.csv", has_id, **options)

    return read


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
def test_encodings_and_separators_give_the_same_cells(read, encoding, separator):
    assert cells(read(as_text(ROWS, separator).encode(encoding))) == ROWS


@pytest.mark.parametrize("ending", ["\n", "\r", "\r\r\n"])
def test_line_endings(read, ending):
    table = read(as_text(ROWS, ending=ending).encode())
    assert cells(table) == ROWS
    assert [row.number for row in table.rows] == [2, 3]


@pytest.mark.parametrize(
    ("page", "name"), [("cp1252", "José Müller"), ("cp1250", "Michał Wałęsa"), ("cp1251", "Олена")]
)
def test_a_guessed_code_page_is_reported(read, page, name):
    table = read(f"id,name\n1,{name}\n".encode(page))
    assert table.rows[0][1] == name
    assert page in table.notes[0]


def test_a_named_encoding_is_no_guess(read):
    table = read("id,name\n1,Νίκος\n".encode("cp1253"), encoding="cp1253")
    assert (table.rows[0][1], table.notes) == ("Νίκος", ())


def test_rows_keep_their_numbers_past_titles_gaps_and_two_line_cells():
    table = parse_table('sep=;\nGroup 12, autumn\n;;\n ID ;note\n1;"two\nlines"\n\n2\n', has_id)
    assert [row.number for row in (*table.title, table.header, *table.rows)] == [1, 2, 4, 5, 8]
    assert table.rows[1][1] == table.rows[1][table.column("absent")] == ""


@pytest.mark.parametrize(
    "text",
    [
        "id;a, mm;b, mm\n1;17,5;2,5\n",
        "id a b\n1 17,5 2,5\n",
        "  id   a (mm)   b (mm)\n  1    17,5     2,5\n",
        'id,a,b\n1,"17,5", "2,5"\n',
    ],
)
def test_a_decimal_comma_is_not_taken_for_the_separator(text):
    assert parse_table(text, has_id).rows[0].cells == ("1", "17,5", "2,5")


def test_a_workbook_reads_as_it_looks(read):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet()
    for row in (["Group 12"], [], ["id", "head"], [7, 0.1 + 0.2], [1001.0, "=1+1"]):
        sheet.append(row)
    sheet["A4"].number_format = "000"
    book.save(content := io.BytesIO())
    table = read(content.getvalue())
    assert [(row.number, *row.cells) for row in table.rows] == [
        (4, "007", "0.3"),
        (5, "1001", "=1+1"),
    ]


def zipped(content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b" \n\n", "is empty"),
        (lambda: b"a,b\n1,2\n", "no header row with an id. Its row 1 reads 'a, b'"),
        (lambda: b'id,name\n1,"Ann\n2,Bob\n3,Cy\n', "row 2: a quote is not closed"),
        (lambda: b"id,name\n1,A\0nn\n", "row 2: a byte there is not text"),
        (lambda: "id,name\n1,Олена\n2,".encode() + b"\xff", "row 3: a byte there is not text"),
        (lambda: b"\xd0\xcf\x11\xe0 and so on", "Save it as .xlsx or CSV"),
        (lambda: zipped("no workbook"), "not a readable workbook"),
        (lambda: zipped(bytes(101_000_000)), "unpacks to over 100 MB"),
        (lambda: b"x" * (tables.MAX_BYTES + 1), "limit of 10 MB"),
        (lambda: b"id,a\n" + b"1,2\n" * 60_000, "limit of 50000 rows"),
        (lambda: b"id" + b",a" * 3000, "2000 columns"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(read, content, message):
    with pytest.raises(TableError, match=message):
        read(content(), wanted="an id")


@pytest.mark.parametrize(
    ("text", "value"),
    [("17,5", 17.5), (" −3 ", -3), ("1\u202f234,5", 1234.5), ("1.234,5", 1234.5), (",5", 0.5)],
)
def test_numbers(text, value):
    assert number(text) == value


@pytest.mark.parametrize("text", ["", "12O", "nan", "inf", "1_000", "1,2,3", "1e999", "1 2", "2²"])
def test_what_is_no_number(text):
    with pytest.raises(ValueError, match="not a number"):
        number(text)


@given(
    st.lists(st.tuples(*[st.text('ab,;|" Ж', min_size=1).map("<{}>".format)] * 2), max_size=5),
    st.sampled_from(",;\t|"),
)
def test_whatever_a_csv_writer_writes_is_read_back(rows, separator):
    rows = [("id", "name"), *rows]
    assert cells(parse_table(as_text(rows, separator), has_id)) == rows
