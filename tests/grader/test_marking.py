import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from marking_tools import M, one, statuses, system

from eigensheet.algebra import Poly, charpoly, half_plane, jordan_form, realize
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.marking import mark
from eigensheet.grader.marks import Rules

CHAIN = [
    ask.matrix("ctrb", M("[1 2; 2 4]"), "", weight=2),
    ask.count("rank", 1, "", follows=Follows("ctrb", lambda ctrb: ctrb.rank())),
    ask.yes_no("controllable", False, "", follows=Follows("rank", lambda rank: rank == 2)),
]


@pytest.mark.parametrize(
    ("ctrb", "rank", "controllable", "expected"),
    [
        ("[1 2; 2 4]", "1", "no", "correct correct correct"),
        ("[1 3; 3 4]", "2", "yes", "wrong carried carried"),
        ("[1 3; 3 4]", "1", "no", "wrong correct correct"),
        ("[1 3; 3 4]", "1", "yes", "wrong correct wrong"),
        ("[1 2; 2 4]", "2", "yes", "correct wrong carried"),
        ("[1 2; 2 4]", "5/2", "yes", "correct wrong wrong"),
        ("[1 0; 0 1]", "2", "no", "wrong wrong correct"),
        ("[0 0; 0 0]", "0", "no", "wrong wrong correct"),
        ("[1 2 3; 4 5 7]", "2", "", "wrong wrong blank"),
        ("none", "0", "", "wrong wrong blank"),
        ("[1 2;", "1", "no", "invalid correct correct"),
        ("", "", "yes", "blank blank wrong"),
    ],
)
def test_follow_through(ctrb, rank, controllable, expected):
    found = statuses(CHAIN, ctrb=ctrb, rank=rank, controllable=controllable)
    assert " ".join(found.values()) == expected


def test_points_follow_the_weights_and_the_courses_share():
    answers = {"ctrb": "[1 3; 3 4]", "rank": "2", "controllable": "no"}
    result = mark(CHAIN, answers, points=8, rules=Rules(carried=0.25))
    assert (result.points, result.max_points) == (2.5, 8)
    assert mark(CHAIN, {}).max_points == 4
    assert result["ctrb"].read_as == "[1 3; 3 4]"


def test_the_key_stands_in_for_a_blank_source():
    rule = Follows(("controllable", "observable"), lambda c, o: bool(c and o))
    fields = [ask.yes_no(name, True, "") for name in rule.names]
    fields.append(ask.yes_no("minimal", True, "", follows=rule))
    assert statuses(fields, controllable="no", minimal="no")["minimal"] == "carried"
    assert statuses(fields, minimal="no")["minimal"] == "wrong"


@pytest.mark.parametrize(
    ("rule", "status"),
    [
        (lambda x: x / 3, "carried"),
        (lambda x: lambda y: y < x, "carried"),
        (lambda x: NOTHING, "wrong"),
        (lambda x: x / 0, "wrong"),
    ],
)
def test_what_a_rule_may_do(rule, status):
    fields = [ask.number("x", 3, ""), ask.number("y", 1, "", follows=Follows("x", rule))]
    assert statuses(fields, x="2", y="0.667")["y"] == status


def test_a_kept_pole_carries_but_a_constant_function_does_not():
    stable = Follows("poles", lambda poles: all(half_plane(p) < 0 for p in poles))
    fields = [
        ask.transfer("G", 1 / Poly([1, 1]), ""),
        ask.multiset("poles", [-1], "", follows=Follows("G", lambda G: [])),
        ask.yes_no("bibo", True, "", follows=stable),
    ]
    assert statuses(fields, poles="1, -1", bibo="no")["bibo"] == "carried"
    assert statuses(fields, G="5", poles="none")["poles"] == "wrong"


def test_declared_mistakes():
    mistakes = [
        Mistake("harmless", "It is the key.", value=M("[1/3 1]")),
        Mistake("swapped", "Look at the order.", value=M("[1 1/3]")),
        Mistake("square", "It is a row.", test=lambda K: K[1, 1] != 0),
    ]
    field = ask.matrix("K", M("[1/3 1]"), "", mistakes=mistakes)
    named = [one(field, text).mistake for text in ("[1/3 1]", "[1 0.333]", "eye(2)", "[5 6]")]
    assert named == [None, "swapped", "square", None]
    assert one(field, "[1 1/3]").message == "Look at the order."


def test_a_course_can_demand_exact_answers():
    field, rules = ask.matrix("P", M("[1/3 1/8]"), ""), Rules(exact=True)
    assert one(field, "[1/3 0.125]", rules=rules).status == "correct"
    refused = one(field, "[0.3333 0.125]", rules=rules)
    assert (refused.status, refused.mistake) == ("incorrect", "rounded")


def test_an_answer_that_cannot_be_settled_blocks_no_other():
    fields = ask.transformation(PLANT, M("[3 1; 1 0]"), forms.jordan(PLANT.A), similarity="x=Qz")
    result = mark(fields, {"Q": "[3, 1; 1, atan(1/2) + atan(1/3) - pi/4]", "Ahat": "[-3 1; 0 -3]"})
    assert (result["Q"].undecided, result["Ahat"].status) == (True, "correct")


def test_a_huge_realization_is_refused():
    result = mark(ask.realization(G, realize(G)), {"A": "eye(25)"})
    assert (result["A"].status, result["A"].undecided) == ("invalid", False)


PLANT = system("[0 -9; 1 -6]", "[-2; 1]", "[1 -1]")
G = PLANT.transfer()
EVERYTHING = [
    *CHAIN,
    ask.eigenvectors("V", PLANT.A, ""),
    ask.multiset("poles", [-3, -3], ""),
    ask.scaled("v", [3, 1], ""),
    ask.similar("S", PLANT.A, ""),
    ask.satisfying("K", M("[0 0]"), "", residuals=lambda K: charpoly(PLANT.A - PLANT.B @ K)[0] - 9),
    *ask.transformation(PLANT, jordan_form(PLANT.A)[0], forms.jordan(PLANT.A), similarity="x=Qz"),
    *ask.realization(G, realize(G)),
]
ENTRIES = st.sampled_from(
    ["0", "1", "-3", "3", "0.333", "-3.00", "1e-17", "1.23e80", "j", "sqrt(2)", "pi", "1/(1+pi)"]
)


def texts(field):
    rows, columns = getattr(field.key, "shape", (1, 2))
    row = st.lists(ENTRIES, min_size=columns, max_size=columns).map(", ".join)
    table = st.lists(row, min_size=rows, max_size=rows).map(lambda r: f"[{'; '.join(r)}]")
    return st.one_of(table, table, ENTRIES, st.just("none"), st.text(max_size=8))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.fixed_dictionaries({field.name: texts(field) for field in EVERYTHING}))
def test_any_answers_get_consistent_marks(answers):
    for found in mark(EVERYTHING, answers).values():
        assert (found.status == "correct") == (found.score == 1)
        assert (found.status in ("partial", "carried")) == (0 < found.score < 1)
        assert found.message or found.status == "correct"
