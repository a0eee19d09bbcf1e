"""The families that ask for eigenvalues, eigenvectors and Jordan forms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Scalar,
    System,
    approx,
    charpoly,
    half_plane,
    minpoly,
    uncontrollable_polynomial,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Solution
from eigensheet.generator.steps import pole_tests
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.computed import bases, numbers
from eigensheet.question_banks.computed.exercise import exercise
from eigensheet.question_banks.computed.fields import to_four_digits
from eigensheet.question_banks.computed.modal import Modal
from eigensheet.question_banks.structure.stabilizability import CASES

_SAME = 0.01


def eigenvalues(found: Modal) -> Field:
    about, fixed = "the eigenvalues of A, with repeats", Fixed(found.A.nrows)
    return to_four_digits(ask.multiset("eigenvalues", found.values, about, fixed=fixed, weight=2))


def _is_among(x: Scalar, values: Sequence[Scalar]) -> bool:
    return any(abs(approx(x) - approx(y)) <= _SAME * abs(approx(y)) for y in values)


def internal(found: Modal) -> Field:
    def rule(values: Sequence[Scalar]) -> Any:
        """Made-up values earn nothing, and a repeated one on the axis leaves the class open."""
        known = sum(_is_among(x, found.values) or _is_among(-x, found.values) for x in values)
        hopeful = pole_tests.classify(values, lambda *_: True)
        wary = pole_tests.classify(values, lambda *_: False)
        attempt = len(values) == found.A.nrows and 2 * known >= len(values)
        return hopeful if attempt and hopeful == wary else NOTHING

    return common_fields.internal(found.stability, {}, Follows("eigenvalues", rule))


def internal_stability(conventions: Conventions, A: Matrix) -> Solution:
    found = Modal(A)
    fields = [eigenvalues(found), bases.eigenvectors(found), internal(found)]
    return exercise(found.case, fields, {"A": A}, modal=found)


def jordan_form(
    conventions: Conventions, A: Matrix, B: Matrix | None = None, C: Matrix | None = None
) -> Solution:
    found, letter = Modal(A), conventions.transform
    fields = [
        eigenvalues(found),
        bases.eigenvectors(found),
        ask.yes_no(
            "diagonalizable",
            found.is_diagonalizable,
            "whether A is diagonalizable",
            "diagonalizable",
        ),
        *bases.transformation(found, System.of(A, B, C), letter),
    ]
    defective = {"eigenvectors": "kernels", "Q": "chains", "T": "chains-inverted", "J": "jordan"}
    defective |= {"Bhat": "Bhat-chains", "Chat": "Chat-chains"}
    return exercise(
        "diagonalizable" if found.is_diagonalizable else "defective",
        fields,
        {"A": A, "B": B, "C": C},
        together=[("eigenvalues", "eigenvectors"), (letter, "J"), ("Bhat", "Chat")],
        topics={} if found.is_diagonalizable else defective,
        modal=found,
    )


def jordan_structure(conventions: Conventions, A: Matrix) -> Solution:
    found, minimal = Modal(A), minpoly(A)
    whole = Mistake(
        "characteristic polynomial",
        "This is the characteristic polynomial. Each exponent should be a largest block size.",
        charpoly(A),
    )
    about = "the minimal polynomial of A, in s"
    fields = [
        eigenvalues(found),
        *bases.transformation(found, System.of(A), ""),
        ask.polynomial("minpoly", minimal, about, weight=2, mistakes=whole),
    ]
    case = "one-block-each" if minimal.degree == A.nrows else "several-blocks"
    topics = {} if found.is_diagonalizable else {"J": "jordan"}
    return exercise(case, fields, {"A": A}, topics=topics, modal=found)


def _hidden(A: Matrix, B: Matrix, name: str, adjective: str) -> tuple[Field, Field]:
    found = numbers.roots(uncontrollable_polynomial(A, B))

    def all_stable(values: Sequence[Scalar]) -> Any:
        real = Modal(A).values
        genuine = all(_is_among(x, real) for x in values)
        return all(half_plane(x) < 0 for x in values) if genuine else NOTHING

    about = f"the {name} eigenvalues, each once, or none"
    values = ask.distinct(name, [numbers.key(root.value) for root in found], about, weight=3)
    stable = all(root.side < 0 for root in found)
    verdict = common_fields.whether(adjective, stable, follows=Follows(name, all_stable))
    return to_four_digits(values, repeats=False), verdict


def stabilizability(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    uncontrollable, stabilizable = _hidden(A, B, "uncontrollable", "stabilizable")
    unobservable, detectable = _hidden(A.T, C.T, "unobservable", "detectable")
    verdicts = bool(stabilizable.key), bool(detectable.key)
    return exercise(
        next(case for case in CASES if CASES[case] == verdicts),
        [uncontrollable, unobservable, stabilizable, detectable],
        {"A": A, "B": B, "C": C},
        together=[("stabilizable", "detectable")],
    )
