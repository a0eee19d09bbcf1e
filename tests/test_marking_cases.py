"""Answers to whole problems, each with the status that it must get.

The statuses are model-labelled. A line with `may_refuse` may also be `invalid`.
"""

import json
from pathlib import Path

import pytest

import eigensheet as es

FILES = [
    Path(__file__).parent / "cases" / name
    for name in (
        "marking.jsonl",
        "hurried.jsonl",
        "symbols.jsonl",
        "classical.jsonl",
        "state-space.jsonl",
        "new_families.jsonl",
    )
]
LINES = [line for file in FILES for line in file.read_text(encoding="utf-8").split("\n")]
CASES = [json.loads(line) for line in LINES if line]


def allowed(case, wanted):
    statuses = {"incorrect", "partial"} if wanted == "wrong" else {wanted}
    return statuses | {"invalid"} if case.get("may_refuse") else statuses


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.get("about"))
def test_status(case):
    if "family" not in case:
        mark = es.compare(case["kind"], case["expected"], case["typed"])
        assert mark.status in allowed(case, case["verdict"]), mark
        return
    problem = es.problem(case["family"], given=case["given"])
    marks = es.grade(problem, case["answers"], **case.get("course", {}))
    for name, wanted in case["expect"].items():
        assert marks[name].status in allowed(case, wanted), (name, marks[name])
