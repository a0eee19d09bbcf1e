import pytest

from eigensheet.lms.errors import FileError
from eigensheet.lms.roster import read_roster
from eigensheet.lms.students import Student


def read(tmp_path, text):
    (tmp_path / "roster.csv").write_text(text, encoding="utf-8")
    return read_roster(tmp_path / "roster.csv")


@pytest.mark.parametrize(
    "text",
    [
        "id,name,email\n007,Åse Lee,a@example.edu",
        "sep=;\nID; Name; E-mail\n\n;;\n007; Åse  Lee ;a@example.edu;\n",
        "Class list, autumn\n\nEmail\tStudent ID\tName\tGroup\na@example.edu\t007\tÅse Lee\tB",
        "student,name,email\n007,Åse Lee,a@example.edu",
        "Email,head@example.edu\nName,SID,Email\nÅse Lee,007,a@example.edu",
        'id,First name,Last name,email\n"=""007""",Åse,Lee,a@example.edu\n',
    ],
)
def test_rosters_as_people_save_them(tmp_path, text):
    roster = read(tmp_path, text)
    assert roster.students == (Student("007", "Åse Lee", "a@example.edu"),)
    assert not roster.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name\nAda", "no column called id"),
        ("Email,head@example.edu\nwho,what\n007,Ada", "no column called id"),
        ("id,name\n", "no students"),
        ("id,name\na1,Ada\n\nA1,Bo", "lines 2 and 4"),
        ("id,name\n,Ada", "line 2: the id is empty"),
        ("id,name\n1,Lee, Ada", "line 2: the row has more cells"),
        ('id,name,email\n1,"Ada,a\n2,Bo,b', "line 2: .* Close its quotes"),
        ('id,name\n1,"Ada\n2,Bo\n', "line 2: .* Close its quotes"),
        ("id,name\n1.23E+11,Ada", "line 2: a spreadsheet has rounded"),
        ("id,ID\n1,2", "two columns"),
    ],
)
def test_a_doubtful_roster_is_refused(tmp_path, text, message):
    with pytest.raises(FileError, match=message):
        read(tmp_path, text)


def test_email_addresses_alone_are_a_class_list(tmp_path):
    roster = read(tmp_path, "Email address,HW1,HW1 feedback\na@example.edu,7.5,Check B")
    assert roster.students == (Student("a@example.edu", "", "a@example.edu"),)


@pytest.mark.parametrize(
    ("text", "identifier", "aliases"),
    [
        (
            "identifier,github_username,name\na@example.edu,ada,Ada Sample",
            "a@example.edu",
            ("ada",),
        ),
        ("registration;name;id\n0123456;Ada Sample;asample", "asample", ("0123456",)),
        ("registration;name\n0123456;Ada Sample", "0123456", ()),
        ("identifier,name,email\nx1,Ada Sample,a@example.edu", "a@example.edu", ("x1",)),
        ("id,name,registration\ns1,Ada Sample,full\ns2,Bo Sample,full", "s1", ()),
        ('id,name\ns1,"Ada\nSample"', "s1", ()),
    ],
)
def test_other_columns_that_identify_a_student(tmp_path, text, identifier, aliases):
    (tmp_path / "list.csv").write_text(text)
    first = read_roster(tmp_path / "list.csv").students[0]
    assert (first.id, first.name, first.aliases) == (identifier, "Ada Sample", aliases)
