"""A problem file as a family: its draws, its words and its mistakes."""

import doctest
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import eigensheet as es
from eigensheet import question_banks
from eigensheet.generator.problem_files.reading import for_grading
from eigensheet.typeset.html.problems import solution_html, statement_html
from eigensheet.typeset.mathematics import latex
from eigensheet.typeset.rendering import render

SAMPLES = ["tank", "realize-and-place"]
PART = '[[part]]\nname = "x"\ntext = "Find it."\n'


def status(problem, name, text):
    return es.grade(problem, {name: text})[name].status


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("feedback", ["u=-Kx", "u=Fx"])
def test_stored_givens_and_pickles_pose_the_same_problem(course, name, feedback):
    conventions = {"feedback": feedback}
    for seed in range(4):
        drawn = es.problem(name, seed, conventions=conventions)
        again = es.problem(name, given=drawn.givens, conventions=conventions)
        for other in (again, pickle.loads(pickle.dumps(drawn))):
            assert (other.key, render(other, "problem")) == (drawn.key, render(drawn, "problem"))
        assert "answers" in statement_html(drawn, 1)
        assert "<math" in solution_html(drawn, 1)


def test_the_tank_has_its_physics_its_weights_and_its_choices(course):
    letters = set()
    for seed in range(12):
        tank = es.problem("tank", seed)
        a, S = int(tank.givens["a"]), int(tank.givens["S"])
        assert a != S
        own = {"flow": 2 * a, "A": f"-{a}/{4 * S}", "B": f"1/{S}", "K": f"{2 * S} - {a}/4"}
        letter = re.search(r"\[(.)\.\] It settles", render(tank, "problem"))[1]
        result = es.grade(tank, {**own, "leak": letter})
        assert (result.points, result.max_points) == (5, 6)
        assert result["part5"].undecided
        letters.add(letter)
    assert letters == set("ABC")


@pytest.mark.slow
@pytest.mark.parametrize("family", [family.id for family in es.families() if not family.source])
def test_a_part_that_draws_is_posed_again_from_its_givens(own, family):
    drawn = own(f'[[part]]\nfamily = "{family}"\nlevel = 1')
    again = es.problem("own", given=drawn.givens)
    assert again.key == drawn.key
    assert {mark.status for mark in es.grade(again, drawn.key).values()} == {"correct"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "family", [f.id for f in es.families() if "A" in [g.name for g in f.givens] and not f.source]
)
def test_no_statement_prints_a_matrix_that_was_asked_for(own, family):
    model = es.problem(family, 2, level=2)
    letters = "k" if family.startswith("parameter-") else ""
    others = ", ".join(f'{name} = "{x}"' for name, x in model.givens.items() if name != "A")
    problem = own(f"""
        symbols = "{letters}"
        [[part]]
        name = "A"
        text = "Find it."
        kind = "matrix"
        answer = "{model.givens["A"]}"
        [[part]]
        family = "{family}"
        given = {{ {others} }}
    """)
    statement = render(problem, "problem")
    assert latex(model.values["A"]) not in statement
    assert "from part (a)" in statement
    assert all(f"1.{name}".replace("_", r"\_") in statement for name in model.key)


def test_an_asked_value_prints_as_its_name_in_a_question(own):
    problem = own(
        f'{PART}answer = 77\n[[part]]\ntext = "Is $<< x >>$ odd?"\nsolution = "<< x >> is"'
    )
    assert "77" not in render(problem, "problem")
    assert "$77$ is" in render(problem, "solution")


def test_asking_for_some_parts_letters_them_anew_and_states_what_is_left_out(course):
    tank = es.problem("tank", given={"a": 2, "S": 5}, ask=["K", "leak"])
    statement = render(tank, "problem")
    assert (statement.count("\\item "), "from part" in statement) == (2, False)
    assert r"A = -\frac{1}{10}" in statement
    assert status(tank, "K", "19/2") == "correct"


def test_a_built_in_topic_may_hold_a_problem_file(course, monkeypatch):
    modules = {**question_banks._modules(), "pump": course / "families" / "tank.toml"}
    monkeypatch.setattr(question_banks, "_modules", lambda: modules)
    es.use_course(None)
    assert "centredfigure" in render(es.problem("pump"), "problem")


def test_texts_are_no_templates(own):
    problem = own(f'text = "<% for x in y %> {{{{ 7*7 }}}}"\n{PART}answer = 1')
    assert "for x in y" in render(problem, "problem")
    assert "49" not in render(problem, "problem")


def test_the_eigenvalues_are_found_once(own):
    starter = Path(es.__file__).parent / "course" / "starter" / "families"
    text = (starter / "controllability_tests.toml").read_text()
    problem = own(text, given={"A": "[2 -3; 4 -5]", "B": "[0 0; 2 2]"})
    assert render(problem, "solution").count(r"\det(\lambda I - A)") == 1


@pytest.mark.parametrize(
    ("keys", "right", "wrong"),
    [
        ('answer = "[1; a]"\nkind = "vector"\nup_to = "scale"', "[-2; -4]", "[2; 1]"),
        ('answer = "null([1 a 0])"\nup_to = "span"', "[0;0;3], [2;-1;1]", "[1;0;0], [0;1;0]"),
        ('answer = "[1 1; 0 a]"\nup_to = "similarity"', "[2 0; 0 1]", "[2 0; 0 2]"),
        ('answer = "sqrt(50a) + pi"\ntolerance = 0.02', "13", "13.5"),
        ('answer = "eig([1 1; 0 a])"\nkind = "multiset"', "2, 1", "1, 1"),
        ('answer = "charpoly([1 1; 0 a])"\nkind = "polynomial"', "(s-1)(s-2)", "s^2"),
        ('answer = "1/(z - a)"\nkind = "rational"', "2/(2z-4)", "1/z"),
        ('answer = "ilaplace(1/(s + a))"\nkind = "time"', "e^(-2t)", "e^(2t)"),
        ('answer = "0 < k < 3a"\nkind = "range"', "(0, 6)", "k < 6"),
        ('answer = "a > 1"\nkind = "boolean"', "yes", "no"),
        ('answer = "stability([-a 0; 0 0])"\nkind = "stability"', "marginally stable", "unstable"),
        ('answer = "a/m"\nkind = "number"', "2 m^-1", "2m"),
        ('choices = ["p", "q", "r"]\nanswer = [1, 3]\nshuffle = false', "C, A", "B"),
    ],
)
def test_each_kind_of_answer(own, keys, right, wrong):
    letters = 'symbols = "m > 0"' if "/m" in keys else ""
    problem = own(f"{letters}\ndraw = {{ a = [2] }}\n{PART}{keys}")
    assert (status(problem, "x", right), status(problem, "x", wrong)) == ("correct", "incorrect")
    assert status(problem, "x", problem.key["x"]) == "correct"
    assert render(problem, "solution")


def test_a_draw_that_is_refused_or_ugly_is_tried_again(own):
    text = f'draw = {{ a = [0, 3, 7919] }}\n{PART}answer = "1/a"'
    assert {own(text, seed).key["x"] for seed in range(8)} == {"1/3"}


@pytest.mark.parametrize(
    ("text", "line", "remedy"),
    [
        (f'titel = "T"\n{PART}', 1, "title"),
        (f'draw = {{ a = "4..1" }}\n{PART}', 1, "smaller end"),
        (f"draw = {{ a = 4 }}\n{PART}", 1, "goes in 'let'"),
        (f'\nlet = {{ a = "b", b = "a" }}\n{PART}', 2, "not known"),
        (f'draw = {{ a = [1] }}\nrequire = ["a > 1"]\n{PART}', 2, "Loosen"),
        (f'figure = "../../x.png"\n{PART}', 1, "outside the course"),
        (f'text = "\\sqrt"\n{PART}', 1, "single quotes"),
        (f'text = "<< nothing >>"\n{PART}', 1, "Define it"),
        (f'{PART}answer = "2*q"', 4, "'q' is not known"),
        (f'{PART}answer = 1\nkind = "nubmer"', 5, "number"),
        (f'{PART}answer = "[1 2]"\nkind = "number"', 4, "One value"),
        (f'{PART}choices = ["a", "b"]\nanswer = 3', 5, "from 1 to 2"),
        (f"{PART}draw = {{}}", 4, "top of the file"),
        (f"{PART}{PART}", 5, "another name"),
        ('[[part]]\nfamily = "lqrr"', 2, "lqr"),
        ('[[part]]\nfamily = "own"', 2, "problem file itself"),
        ('[[part]]\nfamily = "lqr"', 2, "needs A"),
        ('[[part]]\nfamily = "lqr"\nlevel = 1\nask = ["Z"]', 4, "poles"),
        ('[[part]]\nfamily = "routh"\ngiven = { p = "s^2 + c" }', 3, '"c"'),
    ],
)
def test_a_mistake_gets_its_file_line_and_remedy(own, text, line, remedy):
    with pytest.raises(es.ProblemError, match=rf"own\.toml, line {line}: .*{remedy}"):
        own(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_reads_as_an_editor_saved_it(course, encoding):
    text = f'title = "Régulateur"\n{PART}answer = 3'.replace("\n", "\r\n")
    (course / "families" / "My-Problem.toml").write_bytes(text.encode(encoding))
    es.use_course(course)
    assert es.problem("my-problem").title == "Régulateur"


def test_the_autograders_copy_has_no_solution_and_needs_no_toml_reader(course):
    tank, file = es.problem("tank"), course / "families" / "tank.toml"
    file.write_bytes(for_grading(file))
    assert "integrator" not in file.read_text()
    script = (
        "import sys; sys.modules.update(tomllib=None, pydantic=None, jinja2=None)\n"
        f"import eigensheet as es; es.use_course({str(course)!r})\n"
        f"print(es.grade(es.problem('tank', given={tank.givens}), {tank.key}).points)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "5.0\n"


def test_the_example_of_the_manual(course, monkeypatch):
    guide = Path(__file__).parents[3] / "docs" / "authoring.md"
    example = re.search(r"```toml\n(.*?)```", guide.read_text(encoding="utf-8"), re.DOTALL)[1]
    (course / "families" / "spring.toml").write_text(example, encoding="utf-8")
    monkeypatch.chdir(course)
    result = doctest.testfile(str(guide), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


def test_an_own_name_before_a_bracket_is_a_factor_though_a_newer_function_has_it(own):
    part = '[[part]]\nname = "x"\ntext = "Find it."\nkind = "number"\n'
    problem = own(f'let = {{ damping = 2 }}\n{part}answer = "damping(1 + 5)"\nsolution = "So."')
    assert problem.key == {"x": "12"}
