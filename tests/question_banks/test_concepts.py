"""The bank of true-or-false statements, its draws, and what guessing earns."""

import itertools
from collections import Counter

import numpy as np
import pytest
import scipy.linalg

import eigensheet as es
from eigensheet.course.assignment import read_assignment
from eigensheet.lms.students import Student
from eigensheet.question_banks.concepts import bank
from eigensheet.question_banks.concepts.second_opinions import bench
from eigensheet.question_banks.concepts.second_opinions.concepts import SYSTEMS, TRIALS
from eigensheet.sheets import issuing

OTHER = {"yes": "false", "no": "true"}


def names(problem):
    return problem.values["statements"]


def check_bank(systems):
    for name, (_, statement) in bank.statements().items():
        tried = map(TRIALS[name], systems if statement.holds else systems[:1])
        assert {bool(found) for found in tried if found is not None} == {statement.holds}, name


def test_true_statements_hold_on_drawn_systems_and_counterexamples_refute():
    check_bank(SYSTEMS)


@pytest.mark.slow
def test_true_statements_hold_on_many_systems():
    check_bank([bench.drawn(seed) for seed in range(100, 300)])


def test_the_bench_agrees_with_scipy():
    for d in SYSTEMS[:5]:
        assert bench.close(bench.expm(d.A), scipy.linalg.expm(d.A))
        assert bench.close(bench.lyapunov(d.S, d.P), scipy.linalg.solve_lyapunov(d.S.T, -d.P))
        riccati = scipy.linalg.solve_continuous_are(d.S, d.B, d.P, np.eye(1))
        assert bench.close(bench.regulator(d.S, d.B, d.P, 1), d.B.T @ riccati)


def test_every_topic_fills_a_problem_with_pairs_of_a_true_and_a_false_statement():
    pairs = [bank.pairs(topic) for topic in bank.TOPICS]
    assert min(map(len, pairs)) >= 5
    assert all(pair.a.holds != pair.b.holds for pair in itertools.chain(*pairs))
    assert len(bank.statements()) == 2 * sum(map(len, pairs)) >= 150


@pytest.mark.parametrize(
    ("topic", "expected"),
    [
        ("Root locus", {"root-locus"}),
        (["nyquist", "linear_algebra"], {"nyquist", "linear-algebra"}),
        ("structure", {"controllability", "observability"}),
    ],
)
def test_a_topic_still_gives_each_seed_its_own_draw(topic, expected):
    drawn = [es.problem("concepts", seed, given={"topic": topic}) for seed in range(20)]
    assert len(set(map(names, drawn))) >= 18
    for problem in drawn:
        assert {bank.statements()[name][0] for name in names(problem)} == expected
        assert len({name[:-2] for name in names(problem)}) == 5
        assert es.problem("concepts", 99, given=problem.givens) == problem


def test_an_unknown_topic_is_told_the_nearest():
    with pytest.raises(es.ProblemError, match="stability"):
        es.problem("concepts", given={"topic": "stabilty"})


def test_the_number_of_true_statements_cannot_be_counted_on():
    keys = [list(es.problem("concepts", seed).key.values()) for seed in range(200)]
    assert set(Counter(key.count("yes") for key in keys)) == set(range(6))


def test_a_wrong_answer_cancels_a_right_one_and_a_blank_costs_nothing():
    problem = es.problem("concepts", 3)
    for signs in itertools.combinations_with_replacement((1, 0, -1), 5):
        answers = {
            name: {1: key, 0: "", -1: OTHER[key]}[sign]
            for sign, (name, key) in zip(signs, problem.key.items(), strict=True)
        }
        assert es.grade(problem, answers, points=10).points == 2 * max(0, sum(signs))


def test_only_what_is_asked_and_readable_can_cancel():
    problem = es.problem("concepts", 3, ask=["S1", "S2"])
    answers = {"S1": problem.key["S1"], "S2": "perhaps"}
    assert es.grade(problem, answers).points == 1


@pytest.mark.parametrize("versions", [0, 3])
def test_an_assignment_with_a_topic_gives_each_sheet_its_own_statements(tmp_path, versions):
    (tmp_path / "course.toml").write_text('title = "Sample"\n')
    (tmp_path / "secret.key").write_text("0123456789abcdef" * 4)
    file = tmp_path / "hw.toml"
    file.write_text(
        'title = "Sample"\n[[problem]]\nfamily = "concepts"\ngiven = { topic = "nyquist" }\n'
    )
    assignment = read_assignment(file)
    if versions:
        sheets = issuing.versions(assignment, [issuing.Order(x) for x in "ABC"])
    else:
        sheets = [issuing.issue(assignment, issuing.Order(x, Student(x)))[0] for x in "ABC"]
    drawn = {names(sheet.problems[0].problem()) for sheet in sheets}
    assert len(drawn) == 3
    assert all(name.startswith("nyquist") for name in itertools.chain(*drawn))
