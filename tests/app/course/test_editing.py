import tomllib

import pytest

from eigensheet.course.editing import Outdated, Placed, edited, version_of, write
from eigensheet.lms.errors import FileError

FIRST = '# about one\n[[problem]]\nfamily = "routh"\nlevel = 1\n# given = {}\n'
SECOND = '[[problem]]\ntext = """\n[[problem]]\n"""\n'
THIRD = '[[problem]]\nfamily = "routh"\n[problem.weights]\nstable = 2\n'
TEXT = f'title = "T"\n\n{FIRST}\n{SECOND}\n{THIRD}\n[web]\nattempts = 2  # few\n'


def order(*origins):
    return [Placed(one, {"family": "routh"} if one is None else {}) for one in origins]


def test_comments_move_with_their_problem():
    moved = edited(TEXT, {}, order(1, 0, 2))
    assert moved == TEXT.replace(f"{FIRST}\n{SECOND}", f"{SECOND}\n{FIRST}")


def test_a_moved_problem_keeps_its_id_and_so_its_numbers():
    tables = tomllib.loads(edited(TEXT, {}, order(2, None, 0)))["problem"]
    assert [one["id"] for one in tables][::2] == ["routh#2", "routh#1"]
    assert len({one["id"] for one in tables}) == 3
    assert tables[0]["weights"] == {"stable": 2}


def test_a_key_goes_where_the_file_keeps_its_like():
    text = edited(TEXT, {"attempts": 3, "feedback": "never", "title": None}, order(0, 1, 2))
    assert "attempts = 3  # few" in text and "title" not in text
    assert tomllib.loads(text)["web"] == {"attempts": 3, "feedback": "never"}


def test_writing_keeps_line_ends_and_refuses_another_version(tmp_path):
    (path := tmp_path / "hw.toml").write_bytes(b"a = 1\r\n")
    write(tmp_path, path, "a = 2\n", version_of("a = 1\n"))
    for version in (version_of("a = 1\n"), None):
        with pytest.raises(Outdated):
            write(tmp_path, path, "a = 3\n", version)
    assert path.read_bytes() == b"a = 2\r\n"


def test_nothing_outside_the_course_is_written(tmp_path):
    (course := tmp_path / "course").mkdir()
    (outside := tmp_path / "hw.toml").write_text("a = 1\n")
    (course / "hw.toml").symlink_to(outside)
    with pytest.raises(FileError, match="out of the course"):
        write(course, course / "hw.toml", "", version_of("a = 1\n"))
    assert outside.read_text() == "a = 1\n"
