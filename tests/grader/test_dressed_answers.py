"""However an answer to any field is dressed, it may be refused but is never misread."""

import random
from functools import cache
from typing import NamedTuple

import pytest
from dresses import DRESSES, Value, slips

import eigensheet as es

pytestmark = pytest.mark.slow

SEED = 1
WRONG = ("incorrect", "partial")
LEAST_SHARE_READ = 0.8
every_dress = pytest.mark.parametrize("dress", DRESSES)


class Trial(NamedTuple):
    place: str
    text: str
    status: str


def status(problem, field, text):
    """The field's status, beside the keys of the fields that are judged with it."""
    partners = {name: problem.key[name] for name in getattr(field.check, "names", ())}
    return es.grade(problem, {**partners, field.name: text})[field.name].status


def keys(family, seed, rng):
    """Each field's key once, and once more if in another case it is `none` or another choice."""
    found = {}
    for case in rng.sample(family.cases, len(family.cases)):
        problem = es.problem(family.id, seed=seed, level=rng.choice(family.levels), case=case)
        for key in map(Value.key_of, problem.fields):
            found.setdefault((key.field.name, key.words), (problem, key))
    return found.values()


@cache
def answers(seed):
    """For each field of each family, its key and a value that is wrong when typed plainly."""
    found = []
    for family in es.families():
        rng = random.Random(f"{seed} {family.id}")
        for problem, right in keys(family, seed, rng):
            field = right.field
            assert status(problem, field, right.text()) == "correct", (family.id, field.name)
            others = slips(right, rng)
            wrong = next((v for v in others if status(problem, field, v.text()) in WRONG), None)
            assert wrong, (family.id, field.name)
            found.append((problem, {"right": right, "wrong": wrong}))
    return found


@cache
def trials(dress, which, seed=SEED):
    found = []
    for problem, values in answers(seed):
        value = values[which]
        place = f"{problem.family.id} {value.field.name} ({problem.case})"
        if text := DRESSES[dress](value, random.Random(f"{seed} {place} {dress}")):
            found.append(Trial(place, text, status(problem, value.field, text)))
    assert found, "the dress suits no field"
    return found


@every_dress
def test_a_right_answer_is_never_marked_wrong(dress):
    assert [t for t in trials(dress, "right") if t.status not in ("correct", "invalid")] == []


@every_dress
def test_a_wrong_answer_is_never_marked_right(dress):
    assert [t for t in trials(dress, "wrong") if t.status not in (*WRONG, "invalid")] == []


@every_dress
def test_most_right_answers_are_accepted(dress):
    tried = trials(dress, "right")
    refused = [trial for trial in tried if trial.status != "correct"]
    assert len(refused) <= (1 - LEAST_SHARE_READ) * len(tried), refused
