"""What holds for every family, level and case."""

import itertools
import json
import os
import re
from pathlib import Path

import pytest
import sympy

import eigensheet as es
from eigensheet.generator.audit.opinion import faults, judge_of
from eigensheet.generator.conventions import CHOICES

GOLDEN = Path(__file__).parent / "golden"
AWKWARD = Path(__file__).parent / "awkward"
OTHER = {key: values[1] for key, values in CHOICES.items()}
every_family = pytest.mark.parametrize("family", es.families(), ids=lambda family: family.id)


def samples(family, seed, **options):
    for level, case in itertools.product(family.levels, family.cases):
        yield es.problem(family.id, seed=seed, level=level, case=case, **options)


def few_samples(family, seed, **options):
    """Every case and every level, though not in every combination."""
    count = max(len(family.cases), len(family.levels))
    pairs = zip(itertools.cycle(family.levels), itertools.cycle(family.cases))
    for level, case in itertools.islice(pairs, count):
        yield es.problem(family.id, seed=seed, level=level, case=case, **options)


def full_marks(problem, answers):
    return all(mark.status == "correct" for mark in es.grade(problem, answers).values())


@every_family
def test_the_key_earns_full_marks_and_near_misses_do_not(family):
    assert judge_of(family), "a built-in family has a second opinion"
    for problem in few_samples(family, 11):
        assert not list(faults(problem)), problem.givens


@pytest.mark.slow
@every_family
def test_stored_givens_pose_the_same_problem_under_the_other_conventions(family):
    for problem in few_samples(family, 12, conventions=OTHER):
        again = es.problem(family.id, given=problem.givens, conventions=OTHER)
        assert (again.givens, again.key, again.case) == (problem.givens, problem.key, problem.case)
        assert full_marks(again, problem.key), problem.givens
        for text in problem.givens.values():
            assert sympy.sympify(text) is not None


@pytest.mark.slow
@every_family
def test_the_fields_give_no_hint_of_the_case(family):
    forms = {}
    for problem in samples(family, 11):
        form = [(f.name, f.kind, f.about, f.weight) for f in problem.fields]
        assert forms.setdefault(problem.level, form) == form
        assert all(re.fullmatch(r"[A-Za-z]\w*", name) for name, *_ in form)


@every_family
def test_a_seed_keeps_giving_the_same_problem(family):
    """A failure here breaks a promise to users: make a new version of the family instead."""
    drawn = [*samples(family, 1), *(es.problem(family.id, seed=s, level=2) for s in range(2, 6))]
    found = [{"level": p.level, "seed": p.seed, "case": p.case, **p.givens} for p in drawn]
    path = GOLDEN / f"{family.id}-v{family.version}.jsonl"
    if os.environ.get("PIN_NEW_FAMILIES") and not path.exists():
        path.write_text("".join(json.dumps(line) + "\n" for line in found), encoding="utf-8")
    assert found == [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(AWKWARD.glob("*.jsonl")), ids=lambda path: path.stem)
def test_awkward_givens(path):
    for line in path.read_text(encoding="utf-8").splitlines():
        problem = es.problem(path.stem, given=json.loads(line))
        assert not list(faults(problem)), line
        assert es.problem(path.stem, given=problem.givens).key == problem.key
