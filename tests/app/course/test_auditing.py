"""The audit passes a sound family, and finds each kind of fault in a broken one."""

import json
from dataclasses import replace

import pytest

from eigensheet import question_banks
from eigensheet.generator.audit.survey import survey
from eigensheet.grader import ask
from eigensheet.grader.fields import RIGHT

SOUND = question_banks.family("lyapunov")


def with_first_field(change):
    """The family with its field P changed. It keeps its template and its second opinion."""

    def solve(conventions, **givens):
        solution = SOUND.solve(conventions, **givens)
        return replace(solution, fields=[change(solution.fields[0]), *solution.fields[1:]])

    solve.__code__ = solve.__code__.replace(co_filename=SOUND.solve.__code__.co_filename)
    return replace(SOUND, solve=solve)


def test_a_sound_family(eigensheet):
    said = eigensheet("audit", "lyapunov", "--seeds", 4, "--level", 1, "--engine", "embedded")
    assert said.out.count(": yes") == 5 and "4 of 4" in said.out


@pytest.mark.parametrize(
    ("check", "change"),
    [
        ("key", lambda field: replace(field, key=field.key * 2)),
        ("opinion", lambda field: ask.matrix("P", field.key * 2, "")),
        ("near misses", lambda field: replace(field, check=lambda answer: RIGHT)),
        ("draw", lambda field: field.no_such_attribute),
    ],
)
def test_a_fault_is_found_with_its_seed(eigensheet, monkeypatch, check, change):
    monkeypatch.setattr(question_banks, "family", lambda name: with_first_field(change))
    monkeypatch.setattr("eigensheet.course.auditing.preview", lambda *arguments: [])
    arguments = ("audit", "lyapunov", "--first", 17, "--seeds", 1)
    (found,) = json.loads(eigensheet(*arguments, "--json", code=1).out)
    assert (check, 17) in [(fault["check"], fault["seed"]) for fault in found["faults"]]
    assert "--level 1 --seed 17" in eigensheet(*arguments, code=1).out


def test_uneven_effort_and_broken_documents_are_faults():
    uneven = replace(
        SOUND, effort={}, draw=lambda rng, level, case: SOUND.draw(rng, rng.integer(1, 2), case)
    )
    found = survey(uneven, 1, range(40), lambda problem: ["no PDF"] * (problem.seed == 5))
    assert [(f.check, f.seed) for f in found.faults] == [("documents", 5), ("effort", None)]
