"""What practice keeps: each student's record, and the problems that a class will draw."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from sqlalchemy import select

from eigensheet.web.store import tables
from eigensheet.web.store.database import Transaction, upsert


def record(tx: Transaction, person_id: int, family: str, problem: str, *, unaided: bool) -> None:
    """A problem ends once: what is stored first stays."""
    new = upsert(tx, tables.practised).values(
        person_id=person_id, family=family, problem=problem, unaided=unaided
    )
    tx.execute(new.on_conflict_do_nothing())


def was_helped(tx: Transaction, person_id: int, family: str, problem: str) -> bool:
    ending = select(tables.practised.c.unaided)
    return tx.scalar(ending.filter_by(person_id=person_id, family=family, problem=problem)) is False


def solved(tx: Transaction, person_id: int) -> Counter[str]:
    """For each family, how many problems they have solved unaided."""
    families = select(tables.practised.c.family).filter_by(person_id=person_id, unaided=True)
    return Counter(tx.scalars(families))


def foreseen(tx: Transaction, family: str) -> dict[str, str]:
    rows = tx.execute(select(tables.foreseen).filter_by(family=family))
    return {row.draw: row.problem for row in rows}


def foresee(tx: Transaction, family: str, problems: Mapping[str, str]) -> None:
    """In the order of the keys, so that two workers cannot wait for each other."""
    rows = [{"family": family, "draw": x, "problem": problems[x]} for x in sorted(problems)]
    if rows:
        tx.execute(upsert(tx, tables.foreseen).on_conflict_do_nothing(), rows)
