from dataclasses import replace

import pytest

import eigensheet as es
from eigensheet.course.assignment import read_assignment
from eigensheet.lms.students import Student
from eigensheet.sheets import issuing
from eigensheet.sheets.manifest import Manifest, write_manifest
from eigensheet.web.errors import Refused
from eigensheet.web.store import people

POOL = """
[[problem]]
family = "controllability"
level = 1
[[problem]]
pool = ["controllability", "jordan-form"]
level = 1
"""


def on_paper(web, student, name="hw"):
    assignment = read_assignment(web.course / f"{name}.toml")
    return issuing.issue(assignment, issuing.Order(student.id, student))


def test_the_sheet_is_the_one_on_paper_and_survives_an_edit(web):
    ada = web.students[0]
    variant, problems = on_paper(web, ada.student)
    sheet = web.site.shelf.sheet_for(ada, "hw")
    assert sheet.variant == variant
    assert [one.key for one in web.site.shelf.problems(sheet)] == [one.key for one in problems]
    assert list(web.site.shelf.outdated()) == []
    path = web.course / "hw.toml"
    path.write_text(path.read_text().replace("[2 -3;", "[1 -3;"))
    web.restart()
    assert web.site.shelf.sheet_for(ada, "hw").variant == variant
    assert "hw has changed since 1 " in next(web.site.shelf.outdated())


def test_a_build_in_the_course_folder_wins(web):
    ada, bo = web.students
    homework = read_assignment(web.course / "hw.toml")
    other, problems = on_paper(web, Student("someone else"))
    replaced = replace(other, id="s001", student=ada.student)
    cover, conventions = issuing.cover(homework, "students"), homework.course.conventions.as_dict()
    (web.course / "out" / "hw").mkdir(parents=True)
    manifest = Manifest(cover, homework.rules, conventions, homework.slots, (replaced,))
    write_manifest(manifest, web.course / "out" / "hw" / "manifest.json")
    web.restart()
    assert web.site.shelf.is_graded(problems[0])
    assert web.site.shelf.sheet_for(ada, "hw").variant == replaced != on_paper(web, ada.student)[0]
    assert web.site.shelf.sheet_for(bo, "hw").variant == on_paper(web, bo.student)[0]


def test_exams_and_broken_files_are_left_out(web):
    (web.course / "exam.toml").write_text(f'layout = "exam"\n{POOL}')
    (web.course / "quiz.toml").write_text(f'layout = "exam"\n[web]\n{POOL}')
    (web.course / "broken.toml").write_text('[[problem]]\nfamily = "jordan"\n')
    (web.course / "twin.toml").write_text(f'id = "hw"\n{POOL}')
    web.restart()
    shelf = web.site.shelf
    assert list(shelf.assignments()) == ["hw", "quiz"]
    broken, twin = shelf.contents.warnings
    assert "broken.toml, line 2" in broken and "twin.toml is not served" in twin
    with pytest.raises(Refused):
        shelf.sheet_for(web.students[0], "exam")


def test_graded_problems_are_known_before_anyone_opens_them(web):
    (web.course / "exam.toml").write_text(f'layout = "exam"\n{POOL}')
    web.restart()
    for name in ("hw", "exam"):
        for person in web.students:
            assert all(map(web.site.shelf.is_graded, on_paper(web, person.student, name)[1]))
    assert not web.site.shelf.is_graded(es.problem("jordan-form", seed=1, level=3))


def test_a_sheet_of_someone_on_no_roster_is_graded_once_issued(web):
    guest = Student("guest")
    problem = on_paper(web, guest)[1][0]
    assert not web.site.shelf.is_graded(problem)
    with web.site.db.transaction() as tx:
        person = people.enrol(tx, web.instructor.group_id, "guest", guest, "student")
    web.site.shelf.sheet_for(person, "hw")
    assert web.site.shelf.is_graded(problem)


def test_an_lms_user_is_matched_by_email_or_institutional_id_only(web):
    student_for = web.site.shelf.student_for
    assert student_for(email="ADA@example.edu", subject="7").id == "s001"
    assert student_for(sourced_id="S002", subject="8").id == "s002"
    assert student_for(subject="s001", name="Ada Sample").id != "s001"
    assert student_for(email="cy@example.edu", subject="9").id == "cy@example.edu"


def test_an_open_sheet_keeps_its_working_and_takes_a_new_method(web):
    path, ada = web.course / "gains.toml", web.students[0]
    path.write_text('[[problem]]\nfamily = "pole-placement"\nlevel = 1\nworking = true\n')
    web.restart()
    web.site.shelf.sheet_for(ada, "gains")
    path.write_text(path.read_text() + 'method = "coefficients"\n')
    web.restart()
    (problem,) = web.site.shelf.problems(web.site.shelf.sheet_for(ada, "gains"))
    assert "rank" in problem.key
    assert problem.selection.methods == ("coefficients",)
    assert list(web.site.shelf.outdated()) == []
