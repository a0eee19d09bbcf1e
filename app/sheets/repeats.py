"""Telling whether a problem has been set before, under whichever conventions."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from eigensheet.algebra.errors import ProblemError
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.problem import Problem
from eigensheet.generator.selection import EVERYTHING
from eigensheet.sheets.manifest import Issued, Manifest, Variant


class TooFew(ProblemError):
    """Every problem that a family drew has been set already."""

    @classmethod
    def of(cls, family: str, level: int, case: str | tuple[str, ...] | None, draws: int) -> TooFew:
        named = " or ".join(map(repr, (case,) if isinstance(case, str) else case or ()))
        where = f"at level {level}" + (f" in the case {named}" if case else "")
        return cls(
            f"{family} has too few problems {where}: each of {draws} draws repeats one that is "
            "on another sheet or is to be avoided. Ask for fewer versions, avoid fewer builds, "
            "or choose another level, case or family."
        )


def identity(issued: Issued) -> str:
    """A digest of the family and of the givens as the default conventions state them."""
    givens, default = issued.givens, Conventions().as_dict()
    if issued.conventions != default and not issued.is_free_text:
        with suppress(ProblemError):  # Another course's own family may be unknown here.
            givens = replace(issued, conventions=default, selection=EVERYTHING).problem().givens
    text = json.dumps([issued.family, givens], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def identities(variants: Iterable[Variant]) -> frozenset[str]:
    distinct = {issued.content: issued for variant in variants for issued in variant.problems}
    return frozenset(map(identity, distinct.values()))


def repeating(variant: Variant, avoided: Collection[str]) -> set[str]:
    """The slots of a sheet whose problems are among the `avoided` identities."""
    return {issued.slot for issued in variant.problems if avoided and identity(issued) in avoided}


def remarks(manifest: Manifest, avoided: Collection[str]) -> Iterator[str]:
    """A warning for each problem that repeats one, although it should not."""
    repeats = [(variant, repeating(variant, avoided)) for variant in manifest.variants]
    for number, slot in enumerate(manifest.slots, start=1):
        holders = [variant.id for variant, slots in repeats if slot.id in slots]
        if holders and slot.is_fixed:
            yield (
                f"Problem {number} is fixed by the assignment, and repeats one that is to be "
                "avoided. Change it there."
            )
        elif holders:
            yield (
                f"Problem {number} of {', '.join(holders[:5])}{' and others' * (len(holders) > 5)} "
                "was issued before, and repeats one that is to be avoided. Add --reissue to draw "
                "it again."
            )
        if manifest.cover.mode == "versions" and not slot.is_fixed:
            yield from _same_answers(manifest.variants, slot.id, number)


def computed_answers(problem: Problem) -> frozenset[tuple[str, str]]:
    """The key, without verdicts, counts and `none`, which have too few values to differ."""
    key = problem.key
    return frozenset(
        (field.name, key[field.name])
        for field in problem.fields
        if field.kind.shape != "choice" and not isinstance(field.key, int | None)
    )


def _same_answers(versions: Iterable[Variant], slot: str, number: int) -> Iterator[str]:
    letters: dict[object, list[str]] = {}
    for version in versions:
        issued = next(one for one in version.problems if one.slot == slot)
        if answers := computed_answers(issued.problem()):
            letters.setdefault((issued.family, answers), []).append(version.id)
    if alike := [" and ".join(same) for same in letters.values() if len(same) > 1]:
        yield (
            f"Problem {number} has the same answers in versions {'; '.join(alike)}, as its family "
            "has few at this level. Choose another level or family."
        )
