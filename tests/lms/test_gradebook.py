import csv
import io
import random
import re
from dataclasses import replace

import openpyxl
import pytest
from lms_exports import EXPORTS

from eigensheet.lms.errors import FileError
from eigensheet.lms.gradebook import EXCUSED, Marks, Score, fill, fill_all, read_gradebook
from eigensheet.lms.students import Student

CANVAS = EXPORTS["canvas"]


def filled(path, points=(7.5, 0, None), **options):
    book = read_gradebook(path)
    if not isinstance(points, dict):
        points = dict(zip(book.students, points, strict=False))
    options = {"title": "Homework 1", "assignment_id": "hw01", "max_points": 10} | options
    return fill(book, points=points, **options)


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "book.csv").write_bytes(text.encode(encoding))
    return tmp_path / "book.csv"


@pytest.mark.parametrize("lms", EXPORTS)
def test_only_the_assignments_cells_change(tmp_path, lms):
    export = EXPORTS[lms]
    result = filled(export.save(tmp_path, None, None, "3.00"))
    assert result.content == export.content("7.5", "0", "3.00")
    assert (result.name, result.column) == (f"gradebook{export.suffix}", export.column)
    assert len(result.warnings) == 2 * (lms == "moodle")  # It states no maximum, and locks.


@pytest.mark.parametrize("lms", ["canvas", "worksheet", "blackboard", "brightspace"])
def test_points_are_rescaled_to_the_columns_maximum(tmp_path, lms):
    result = filled(EXPORTS[lms].save(tmp_path), (30, 10, None), max_points=40)
    assert result.content == EXPORTS[lms].content("7.5", "2.5", None)
    assert "out of 10 and the assignment out of 40" in result.warnings[0]


@pytest.mark.parametrize(
    ("maximum", "mark"), [("1,000.00", "750"), ("1,000", "750"), ("2.5", "1.875")]
)
def test_how_a_maximum_is_written(tmp_path, maximum, mark):
    text = f'Student,ID,Section,HW1 (1)\nPoints Possible,,,"{maximum}"\nAda,1,A,'
    assert filled(saved(tmp_path, text)).content.decode() == text + mark


def test_an_unreadable_maximum_is_refused(tmp_path):
    with pytest.raises(FileError, match="the maximum of 'HW1' is 'ten'"):
        filled(saved(tmp_path, "Student,ID,Section,HW1\nPoints Possible,,,ten\nAda,1,A,"))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16", "utf-16-be"])
def test_encoding_separator_and_decimal_comma_are_kept(tmp_path, encoding):
    text = "sep=;\r\nAutumn\r\n\r\nid;name;HW 2;HW 1\r\n1;Åse;2,25;{}\r\n;;;\r\n2; Bo {}"
    result = filled(saved(tmp_path, text.format("", ""), encoding))
    assert result.content == text.format("7,5", ";;0").encode(encoding)


def test_cells_land_where_the_csv_module_finds_them(tmp_path):
    draw = random.Random(1)
    for _ in range(60):
        noise = ["".join(draw.choices('a ",;\t\n', k=draw.randrange(6))) for _ in range(6)]
        rows = [["a", "id", "HW1", "b"], *([noise[i], str(i), "", noise[3 + i]] for i in range(3))]
        form = {
            "delimiter": draw.choice(",;\t"),
            "quoting": draw.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
        }
        file = io.StringIO()
        csv.writer(file, **form).writerows(rows)
        result = filled(saved(tmp_path, file.getvalue()), (4, 5, 6))
        for row, mark in zip(rows[1:], "456", strict=True):
            row[2] = mark
        assert list(csv.reader(io.StringIO(result.content.decode(), newline=""), **form)) == rows


def test_excused_and_locked_cells_stay_and_a_replaced_mark_is_told(tmp_path):
    result = filled(CANVAS.save(tmp_path, "EX", "9.00", "2.00"), (1, 1, 2))
    assert result.content == CANVAS.content("EX", "1", "2")
    assert result.warnings[0].endswith("left as it was: Ada Sample (4711).")
    assert result.warnings[1].endswith("was replaced: Bjørn Sample (4712).")
    sheet = EXPORTS["worksheet"]
    sheet = replace(sheet, template=sheet.template.replace("Yes", "No", 1))
    assert filled(sheet.save(tmp_path), (1, 2, 3)).content == sheet.content(None, "2", "3")


@pytest.mark.parametrize(
    ("columns", "options", "expected"),
    [
        ("Homework 10,Homework 1: Models", {"title": "HW1"}, "Homework 1: Models"),
        ("Homework 1: resit,homework #01", {}, "homework #01"),
        ("HW 11,HW 1,HW 1 feedback", {"title": "Homework 1: Models"}, "HW 1"),
        ("hw01,hw02", {"title": "Jordan forms"}, "hw01"),
        ("Homework 10,Homework 1.5,Homework", {"assignment_id": "hw"}, "Homework 1"),
        ("Homework 1,Homework 2", {"title": "Homework 3"}, "Homework 3"),
        ("Homework 1,Lab 4: Motors", {"column": "lab 4"}, "Lab 4: Motors"),
        ("Homework 1", {"column": "Resit"}, "Resit"),
    ],
)
def test_which_column_is_filled(tmp_path, columns, options, expected):
    assert filled(saved(tmp_path, f"id,{columns}\n1"), **options).column == expected


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ("HW1: A,HW1: B", {}, "'HW1: A' or 'HW1: B'.*--column"),
        ("Homework 1,Homework 1", {}, "--column"),
        ("Homework 1 resit", {}, "'Homework 1 resit'.*--column"),
        ("Homework 1: Part B", {"title": "Homework 1: Part A"}, "--column"),
        ("name,HW1", {"column": "Name"}, "does not take points"),
        ("x,Username,HW1 [Total Pts: 10 Letter] |7", {}, "shows Letter"),
    ],
)
def test_a_doubtful_column_is_refused(tmp_path, columns, options, message):
    with pytest.raises(FileError, match=message):
        filled(saved(tmp_path, f"id,{columns}\n1,2"), **options)


@pytest.mark.parametrize(
    ("lms", "header", "place"),
    [
        ("plain", "Lab 2", -1),
        ("canvas", "Lab 2", -3),
        ("moodle", "Lab 2", -1),
        ("blackboard", "Lab 2 [Total Pts: 8 Score]", -1),
        ("brightspace", "Lab 2 Points Grade <Numeric MaxPoints:8>", -2),
    ],
)
def test_an_absent_column_is_added_in_the_form_of_the_lms(tmp_path, lms, header, place):
    def table(content):
        text = io.StringIO(content.decode(export.encoding), newline="")
        return list(csv.reader(text, delimiter="\t" if lms == "blackboard" else ","))

    export, path = EXPORTS[lms], EXPORTS[lms].save(tmp_path)
    lab = {"title": "Lab 2", "assignment_id": "lab2", "max_points": 8}
    result = filled(path, **lab)
    rows = table(result.content)
    added = [row.pop(place) for row in rows]
    assert rows == table(export.content())
    preamble = ["", "8"] if lms == "canvas" else []
    assert added[: 4 + len(preamble)] == [header, *preamble, "7.5", "0", ""]
    assert "one was added" in result.warnings[0]
    path.write_bytes(result.content)
    assert filled(path, **lab).content == result.content


def test_students_are_matched_by_any_identifier_and_never_by_name(tmp_path):
    points = {Student("007", "Ada Sample"): 1, Student("BJORN"): 2, Student("x", "Chen Sample"): 3}
    result = filled(CANVAS.save(tmp_path), points)
    assert result.content == CANVAS.content("1", "2", None)
    assert result.warnings[0].endswith("no mark was entered: Chen Sample (x).")
    assert result.warnings[1].endswith("left as it was: Chen Sample (4713).")


@pytest.mark.parametrize(
    "students",
    [
        [Student("4711", "Dara Sample")],
        [Student("007"), Student("ada")],
        [Student("ada", aliases=("bjorn",))],
    ],
)
def test_a_doubtful_match_enters_no_mark(tmp_path, students):
    result = filled(CANVAS.save(tmp_path), dict.fromkeys(students, 5))
    assert result.content == CANVAS.content()
    assert "do not point to one row" in result.warnings[0]


def test_a_title_never_becomes_a_formula(tmp_path):
    result = filled(saved(tmp_path, "id\n1\n"), title='=SUM(1,"2")')
    assert result.content == b'id,"\'=SUM(1,""2"")"\n1,7.5\n'


def test_xlsx_stays_xlsx(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Autumn"], [], ["id", "HW1", "Total"], [7, None, "=B4*2"]):
        book.active.append(row)
    book.active["A4"].number_format = "000"
    book.create_sheet("Notes")["A1"] = "kept"
    book.save(tmp_path / "book.xlsx")
    result = filled(tmp_path / "book.xlsx", {Student("007"): 7.5})
    copy = openpyxl.load_workbook(io.BytesIO(result.content))
    assert result.name == "gradebook.xlsx"
    assert [cell.value for cell in copy.active[4]] == [7, 7.5, "=B4*2"]
    assert (copy.active["A4"].number_format, copy["Notes"]["A1"].value) == ("000", "kept")
    result = filled(tmp_path / "book.xlsx", column="=1+1")
    header = openpyxl.load_workbook(io.BytesIO(result.content)).active["D3"]
    assert (header.value, header.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("lms", ["canvas", "moodle", "blackboard", "brightspace"])
@pytest.mark.parametrize("subtitle", ["", ": Jordan forms"])
def test_the_exact_header_names_its_column(tmp_path, lms, subtitle):
    def renamed(text):
        return re.sub(r"Homework 1\b(: Models)?", f"Homework 1{subtitle}", text)

    export = replace(EXPORTS[lms], template=renamed(EXPORTS[lms].template))
    result = filled(export.save(tmp_path), title="Other", column=renamed(export.column))
    assert result.content == export.content("7.5", "0", None)


def test_only_a_moodle_activity_is_said_to_be_locked_by_an_import(tmp_path):
    moodle = EXPORTS["moodle"]
    assert "locks the assignment" in filled(moodle.save(tmp_path)).warnings[-1]
    by_hand = replace(moodle, template=moodle.template.replace("Assignment: ", ""))
    assert "locks" not in str(filled(by_hand.save(tmp_path)).warnings)


def test_each_cell_is_scaled_from_its_own_sheet_or_held(tmp_path):
    points = (Score(20, 25), Score(3, 15), Score(0, 0))
    result = filled(CANVAS.save(tmp_path), points, max_points=15)
    assert result.content == CANVAS.content("8", "2", None)
    assert result.warnings[1].endswith("the column's maximum: Ada Sample (4711).")
    assert result.warnings[2].endswith("no mark was entered: Chen Sample (4713).")


@pytest.mark.parametrize("lms", EXPORTS)
def test_excused_work_is_entered_where_the_lms_has_a_word_for_it(tmp_path, lms):
    export, has_word = EXPORTS[lms], lms in ("canvas", "plain")
    result = filled(export.save(tmp_path), (EXCUSED, 1, None))
    assert result.content == export.content("EX" if has_word else None, "1", None)
    assert ("by hand: Ada Sample" in str(result.warnings)) != has_word


@pytest.mark.parametrize("lms", [lms for lms in EXPORTS if lms != "worksheet"])
def test_several_columns_at_once_are_as_one_after_another(tmp_path, lms):
    path = EXPORTS[lms].save(tmp_path)
    book = read_gradebook(path)
    term = [
        Marks(title, f"a{n}", 20, {book.students[0]: n, book.students[2]: n / 2})
        for n, title in enumerate(["Lab 1", "Homework 1", "Exam", "Homework 10"], start=1)
    ]
    for marks in term:
        path.write_bytes(fill_all(read_gradebook(path), [marks]).content)
    together = fill_all(book, term)
    assert (together.content, together.entered) == (path.read_bytes(), 8)


@pytest.mark.parametrize(("lms", "message"), [("canvas", "fits both"), ("worksheet", "no room")])
def test_two_assignments_never_share_a_column(tmp_path, lms, message):
    book = read_gradebook(EXPORTS[lms].save(tmp_path))
    with pytest.raises(FileError, match=message):
        fill_all(book, [Marks("HW1", "a", 5, {}), Marks("Homework 1", "b", 5, {})])


def test_moodles_maximum_is_found_from_a_percentage(tmp_path):
    draw = random.Random(2)
    for maximum in (7.5, 10, 20, 33, 100, 250):
        for earned in (maximum, draw.uniform(0.3, 1) * maximum):
            text = (
                "Email address,Assignment: HW1 (Real),Assignment: HW1 (Percentage)\n"
                f"a@example.edu,-,-\nb@example.edu,{earned:.2f},{100 * earned / maximum:.2f} %\n"
            )
            result = filled(saved(tmp_path, text), (5,))
            assert result.content.decode() == text.replace("-,-", f"{maximum / 2:g},-")


def test_a_moodle_column_with_a_mark_above_the_maximum_is_left_alone(tmp_path):
    moodle = EXPORTS["moodle"]
    result = filled(moodle.save(tmp_path, None, None, "18.00"))
    assert (result.content, result.entered) == (moodle.content(None, None, "18.00"), 0)
    assert "holds a mark of 18" in result.warnings[0]
